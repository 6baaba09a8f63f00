//! No neighbour spoils a cookie, and any text that is set as a cookie is read back.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Cookie, SetCookie, routes};
use serde::Deserialize;

#[derive(Deserialize)]
struct Session {
    sid: String,
}

#[derive(Deserialize)]
#[allow(dead_code, reason = "the fields are there to be filled")]
struct Jar {
    name: Option<String>,
    age: Option<u8>,
    on: bool,
    tags: Vec<i32>,
    next: Option<Box<Jar>>,
}

pub fn check(bytes: &[u8]) {
    let client = Client::new(routes! {
        "/sid" => |Cookie(session): Cookie<Session>| session.sid,
        "/jar" => |_: Cookie<Jar>| (),
        "/map" => |_: Cookie<BTreeMap<String, String>>| (),
        "/pairs" => |_: Cookie<Vec<(String, String)>>| (),
    });
    let text = String::from_utf8_lossy(bytes);
    let send = |path, line: &str| client.get(path).header("Cookie", line).send();

    for path in ["/jar", "/map", "/pairs"] {
        let response = send(path, &text);
        assert!(matches!(response.status().as_u16(), 200 | 400), "{response:?}");
    }

    send("/sid", &format!("sid=ours; {text}")).assert_text("ours");
    if !text.contains("sid") {
        send("/sid", &format!("{text}; sid=ours")).assert_text("ours");
    }

    let line = SetCookie::new("sid", &text).to_string();
    let (pair, attributes) = line.split_once(';').unwrap();
    assert_eq!(attributes, " Path=/; HttpOnly; SameSite=Lax");
    assert!(pair.bytes().all(|byte| byte.is_ascii_graphic()), "{pair:?}");
    send("/sid", pair).assert_text(&text);
}
