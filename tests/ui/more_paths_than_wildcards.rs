use mint_wasi::Path;

mint_wasi::h! {
    "GET /users/{id}" => get_post,
    "GET /users/:id/posts" => |_: Option<Path<u32>>| (),
}

fn get_post(_: Path<u32>, _: Path<u32>) {}

fn main() {}
