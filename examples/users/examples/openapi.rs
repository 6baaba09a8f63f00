//! Prints the document: `cargo run -p users --example openapi > openapi.json`.

// A `cdylib` cannot be linked to, and making it an `rlib` too would turn LTO off.
#[path = "../src/lib.rs"]
mod app;

fn main() {
    println!("{:#}", mint_wasi::openapi::document(&app::mint_app()));
}
