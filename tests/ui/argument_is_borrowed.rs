use mint_wasi::Request;

mint_wasi::h! { "GET /" => home }

fn home(_: &Request) {}

fn main() {}
