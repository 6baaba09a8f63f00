//! `Header`.

use std::collections::BTreeMap;

use mint_wasi::testing::TestResponse;
use mint_wasi::{Header, Json};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fixtures::{Echo, One, Refusal, serving};

fn send<T: Echo>(headers: &[(&str, &str)]) -> TestResponse {
    let request = serving!(|Header(value): Header<T>| Json(value)).get("/");
    headers.iter().fold(request, |request, (name, value)| request.header(name, value)).send()
}

#[derive(Deserialize, Serialize)]
struct Hints {
    x_count: u8,
    #[serde(rename(deserialize = "X-Tag"))]
    tags: Vec<String>,
    dnt: bool,
}

#[test]
fn names_match_in_any_case_and_an_underscore_matches_a_dash() {
    send::<Hints>(&[("X-COUNT", "1"), ("x-tag", "a"), ("DNT", "1")])
        .assert_json(&json!({"x_count": 1, "tags": ["a"], "dnt": true}));
}

#[test]
fn an_underscore_on_the_wire_matches_nothing() {
    send::<Hints>(&[("x_count", "1")]).assert_invalid("x-count is required");
    send::<Hints>(&[("x_count", "1"), ("x-count", "2")])
        .assert_json(&json!({"x_count": 2, "tags": [], "dnt": false}));
}

#[test]
fn the_first_wins_and_a_list_takes_all() {
    send::<Hints>(&[("X-Count", "1"), ("X-Tag", "a, b"), ("X-Count", "x"), ("X-Tag", "c")])
        .assert_json(&json!({"x_count": 1, "tags": ["a, b", "c"], "dnt": false}));
}

#[test]
fn a_value_is_not_percent_decoded() {
    send::<One<String>>(&[("a", "\"a+b%20é\"")]).assert_json(&json!({"a": "\"a+b%20é\""}));
}

#[test]
fn a_bad_value_is_a_conversion_error() {
    send::<Hints>(&[("X-Count", "s3cr3t")])
        .assert_error(400, "header_conversion_error")
        .assert_message("x-count must be a whole number from 0 to 255");
}

#[test]
fn host_is_a_header_like_any_other() {
    #[derive(Deserialize, Serialize)]
    struct Site {
        host: String,
    }
    send::<Site>(&[]).assert_json(&json!({"host": "localhost"}));
}

#[test]
fn a_map_has_its_names_in_lower_case() {
    send::<BTreeMap<String, String>>(&[("X-A.B", "1")])
        .assert_json(&json!({"x-a.b": "1", "host": "localhost"}));
}
