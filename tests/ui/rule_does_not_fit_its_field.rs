use mint_wasi::Validate;

struct Address;

#[derive(Validate)]
struct User {
    #[validate(email)]
    id: u32,
    #[validate(length(min = 1))]
    age: u8,
    #[validate(required)]
    admin: bool,
    #[validate(nested)]
    address: Address,
}

#[derive(Validate)]
struct Name(#[validate(range(min = 2))] Option<String>);

fn main() {}
