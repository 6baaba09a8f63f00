use mint_wasi::Validate;

#[derive(Validate)]
#[validate(email)]
struct OnType(String);

#[derive(Validate)]
struct OnField(#[validate(schema(function = check))] String);

#[derive(Validate)]
enum OnVariant {
    #[validate(email)]
    Email(String),
}

#[derive(Validate)]
union Union {
    number: u8,
}

fn main() {}
