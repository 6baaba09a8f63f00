use mint_wasi::Validate;

#[derive(Validate)]
struct Unknown(#[validate(phone(region = "DE"))] String);

#[derive(Validate)]
struct NoLimit(#[validate(length)] String);

#[derive(Validate)]
struct WrongKey(#[validate(length(min = 1, maximum = 2))] String);

#[derive(Validate)]
struct NoChoices(#[validate(one_of)] String);

#[derive(Validate)]
struct NoFunction(#[validate(custom)] String);

#[derive(Validate)]
struct LooseMessage(#[validate(email, message = "no")] String);

#[derive(Validate)]
struct NoOther {
    #[validate(must_match(other = "pasword"))]
    password: String,
}

fn main() {}
