//! The smallest useful component.

use mint_wasi::{Path, h};

h! {
    "GET /{$}" => || "Hello, world!",
    "GET /hello/{name}" => |Path(name): Path<String>| format!("Hello, {name}!"),
}
