//! Any `Content-Type` gets a body read or a 4xx, and only a JSON one lets another site through.

use mint_wasi::testing::Client;
use mint_wasi::{Form, Json, routes};
use serde_json::Value;

const MULTIPART: &str = "--X\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--X--\r\n";

pub fn check(bytes: &[u8]) {
    let client = Client::new(routes! {
        "/json" => |Json(value): Json<Value>| value,
        "/form" => |Form(pairs): Form<Vec<(String, String)>>| pairs,
    });
    let text = String::from_utf8_lossy(bytes);
    let post = |path, content_type: &str| client.post(path).header("Content-Type", content_type);

    for (path, start, body) in [
        ("/json", "", "[1]"),
        ("/json", "application/json;", "[1]"),
        ("/form", "", "a=1"),
        ("/form", "application/x-www-form-urlencoded;", "a=%E9"),
        ("/form", "multipart/form-data;", MULTIPART),
    ] {
        let response = post(path, &format!("{start}{text}")).body(body).send();
        match response.status().as_u16() {
            200 => {}
            400 | 415 => assert!(response.text().len() < 1000, "{response:?}"),
            _ => panic!("{response:?}"),
        }
    }

    let response = post("/json", &text).header("Sec-Fetch-Site", "cross-site").body("[1]").send();
    let kind = text.split(';').next().unwrap().trim_ascii().to_ascii_lowercase();
    let is_json =
        (kind.ends_with("/json") || kind.ends_with("+json")) && !kind.contains([',', ' ']);
    // With no type at all, the body is read to see whether it is blank.
    let is_unreadable = kind.is_empty() && response.status() == 400;
    assert!(response.status() == 415 || is_unreadable || is_json, "{response:?}");

    // What a quoted value holds is no parameter.
    let quoted = text.replace('\\', "\\\\").replace('"', "\\\"");
    let content_type = format!("multipart/form-data; note=\"{quoted}\"; boundary=X");
    post("/form", &content_type).body(MULTIPART).send().assert_json(&[["a", "1"]]);
}
