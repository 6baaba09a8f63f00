use mint_wasi::{Json, Valid};

mint_wasi::h! { "POST /" => create }

#[derive(serde::Deserialize)]
struct User;

fn create(_: Valid<Json<User>>) {}

fn main() {}
