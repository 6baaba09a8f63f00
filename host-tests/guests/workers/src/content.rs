//! Ranges, embedded files and compression.

use mint_wasi::middleware::Compress;
use mint_wasi::{Content, Handler, embed, routes};

pub fn table() -> impl Handler {
    routes! {
        wrap = Compress::new();

        "GET /letters" => || Content::new("abcdefghijklmnopqrstuvwxyz").name("a.txt").etag(r#""v1""#),
        "GET /long" => || "tea ".repeat(1000),
        mount "/site" => embed!("site"),
    }
}
