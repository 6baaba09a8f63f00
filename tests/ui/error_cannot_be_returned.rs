mint_wasi::h! { "GET /" => home }

struct Oops;

fn home() -> Result<(), Oops> {
    Err(Oops)
}

fn main() {}
