mint_wasi::h! {
    "GET /users/{id}" => || (),
    "GET /users/{name}" => || (),
    "GET /{kind}/latest" => || (),
    mount "/admin" => mint_wasi::routes! {},
    "/admin/" => || (),
}

fn main() {}
