//! Any urlencoded text is read as WHATWG reads it, and fills a type or gets a 4xx.

#![allow(dead_code, reason = "the fields are there to be filled")]

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Form, routes};
use serde::Deserialize;
use serde_json::Value;

type Pairs = Vec<(String, String)>;

#[derive(Deserialize)]
struct Everything {
    #[serde(alias = "nick")]
    name: Option<String>,
    #[serde(default)]
    age: u8,
    ratio: Option<f32>,
    on: bool,
    letter: Option<char>,
    tags: Vec<Option<i64>>,
    pair: Option<(u8, String)>,
    next: Option<Box<Everything>>,
    kids: Vec<Everything>,
    #[serde(default)]
    by: BTreeMap<u8, Strict>,
    shape: Option<Shape>,
    data: Option<Tagged>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    age: u8,
    on: bool,
    tags: Vec<Vec<u8>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Dot,
    Circle(f64),
    Line(u8, u8),
    Next { shape: Box<Shape> },
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Tagged {
    Dot,
    Line { age: i16, on: bool, tags: Vec<u8>, ratio: Option<f64> },
}

#[derive(Deserialize)]
struct Flattened {
    name: Option<String>,
    next: Option<Box<Flattened>>,
    #[serde(flatten)]
    rest: Everything,
}

pub fn check(bytes: &[u8]) {
    let client = Client::new(routes! {
        "/pairs" => |Form(pairs): Form<Pairs>| pairs,
        "/struct" => |_: Form<Everything>| (),
        "/strict" => |_: Option<Form<Strict>>| (),
        "/flattened" => |_: Form<Flattened>| (),
        "/tagged" => |_: Form<Tagged>| (),
        "/map" => |_: Form<BTreeMap<String, BTreeMap<String, Vec<u8>>>>| (),
        "/any" => |_: Form<Value>| (),
    });
    let send = |path| client.post(path).body(bytes.to_vec()).send();

    let expected: Pairs = serde_urlencoded::from_bytes(bytes).unwrap();
    let is_wide = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..]);
    let names_a_charset = is_wide || expected.iter().any(|(name, _)| name == "_charset_");
    let response = send("/pairs");
    if response.status() == 200 && !names_a_charset {
        response.assert_json(&expected);
    } else if !names_a_charset {
        let replaced = |(name, value): &(String, String)| {
            [name, value].iter().any(|text| text.contains('\u{FFFD}'))
        };
        assert!(expected.iter().any(replaced) || expected.len() > 10_000, "{response:?}");
    }

    for path in ["/struct", "/strict", "/flattened", "/tagged", "/map", "/any"] {
        let response = send(path);
        match response.status().as_u16() {
            200 => {}
            400 => assert!(response.json::<Value>()["message"].is_string(), "{response:?}"),
            status => assert!(status == 415 && names_a_charset, "{response:?}"),
        }
    }
}
