use mint_wasi::Request;

mint_wasi::h! { wrap = guard; }

async fn guard(_: Request) {}

fn main() {}
