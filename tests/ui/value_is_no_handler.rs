mint_wasi::h! { "GET /" => "home" }

fn main() {}
