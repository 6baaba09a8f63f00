use mint_wasi::Request as R;

mint_wasi::h! { "GET /" => home }

fn home(_: R, _: R, _: R, _: R, _: R, _: R, _: R, _: R, _: R) {}

fn main() {}
