//! Parts of a multipart form that are JSON, or a file for a list of bytes.

use std::collections::BTreeMap;

use mint_wasi::testing::TestResponse;
use mint_wasi::{FilePart, Form, Json};
use serde_json::{Value, json};

use crate::fixtures::{Echo, One, Refusal, serving};
use crate::types;

types! {
    struct Meta { n: u8, tags: Vec<String>, note: Option<String> }
    struct Flat<T> { #[serde(flatten)] inner: T }
}

fn part<T: Echo>(content_type: &str, content: impl Into<Vec<u8>>) -> TestResponse {
    let client = serving!(|Form(form): Form<T>| Json(form));
    client.post("/").file("a", "blob", content_type, content.into()).send()
}

#[test]
fn a_json_part_fills_a_struct_a_map_or_a_list() {
    let meta = json!({ "n": 1, "tags": ["a.b"], "note": "" });
    for content_type in ["application/json", "application/ld+json; charset=utf-8"] {
        part::<One<Meta>>(content_type, meta.to_string()).assert_json(&json!({ "a": meta }));
    }
    let json = "application/json";
    part::<One<Option<Meta>>>(json, format!("\u{FEFF}{meta}")).assert_json(&json!({ "a": meta }));
    part::<One<BTreeMap<String, Value>>>(json, meta.to_string()).assert_json(&json!({ "a": meta }));
    part::<One<Vec<Meta>>>(json, meta.to_string()).assert_json(&json!({ "a": [meta] }));
    part::<One<Vec<Meta>>>(json, json!([meta, meta]).to_string())
        .assert_json(&json!({ "a": [meta, meta] }));
    part::<Flat<One<Meta>>>(json, meta.to_string()).assert_json(&json!({ "a": meta }));
}

#[test]
fn a_fault_in_a_json_part_is_named() {
    let json = "application/json";
    part::<One<Meta>>(json, r#"{"n": 1, "tags": [1]}"#)
        .assert_invalid("a.tags[0] must be a string");
    part::<One<Meta>>(json, r#"{"n": 1}"#).assert_invalid("a.tags is required");
    part::<One<Meta>>(json, r#"{"n": 1,}"#).assert_mentions("is not valid JSON: a trailing comma");
    part::<One<Meta>>("text/csv", "{}").assert_mentions("a has fields");
}

#[test]
fn a_json_file_is_still_a_file() {
    let client = serving!(|Form(form): Form<One<Vec<FilePart>>>| form.a[0].bytes().to_vec());
    client.post("/").file("a", "a.json", "application/json", "[1]").send().assert_text("[1]");
}

#[test]
fn a_file_fills_a_list_of_bytes() {
    for content in [&b"123"[..], b"", b"1,2", &[0xFF; 5000]] {
        part::<One<Vec<u8>>>("text/plain", content).assert_json(&json!({ "a": content }));
    }
    part::<One<Option<Vec<u8>>>>("application/json", "[1]").assert_json(&json!({ "a": b"[1]" }));
    let request = serving!(|_: Form<One<Vec<u8>>>| ()).post("/").file("a", "1", "a/b", "1");
    request.file("a", "2", "a/b", "2").send().assert_invalid("a must be one file");
}
