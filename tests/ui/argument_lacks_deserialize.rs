use mint_wasi::Json;

mint_wasi::h! { "POST /users" => create_user }

struct User;

fn create_user(_: Json<User>) {}

fn main() {}
