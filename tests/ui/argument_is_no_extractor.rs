mint_wasi::h! { "GET /users/{id}" => get_user }

fn get_user(id: u32) -> u32 {
    id
}

fn main() {}
