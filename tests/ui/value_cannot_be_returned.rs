mint_wasi::h! {
    "GET /a" => plain,
    "GET /b" => wrapped,
}

struct User;

fn plain() -> User {
    User
}

struct Post;

async fn wrapped() -> Result<Option<Post>, mint_wasi::Error> {
    Ok(None)
}

fn main() {}
