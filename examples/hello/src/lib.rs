//! The smallest useful component.

use mint_wasi::{Path, h};

h! {
    "GET /{$}" => || "Hello, world!",
    "GET /hello/{name}" => |Path(name): Path<String>| format!("Hello, {name}!"),
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

    use super::mint_app;

    #[test]
    fn greets_the_world_or_a_name() {
        let client = Client::new(mint_app()).check_document();
        client.get("/").send().assert_text("Hello, world!");
        client.get("/hello/Zo%C3%AB").send().assert_text("Hello, Zoë!");
    }
}
