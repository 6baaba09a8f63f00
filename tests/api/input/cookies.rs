//! `Cookie`.

use mint_wasi::testing::TestResponse;
use mint_wasi::{Cookie, Json};
use serde_json::json;

use crate::fixtures::{Echo, One, Refusal, serving};

fn send<T: Echo>(lines: &[&str]) -> TestResponse {
    let request = serving!(|Cookie(value): Cookie<T>| Json(value)).get("/");
    lines.iter().fold(request, |request, line| request.header("Cookie", line)).send()
}

#[track_caller]
fn assert_text(line: &str, text: &str) {
    send::<One<String>>(&[line]).assert_json(&json!({"a": text}));
}

#[test]
fn every_cookie_header_is_read_in_order() {
    send::<One<Vec<u8>>>(&["a=1;b=0;a=2", "a=3"]).assert_json(&json!({"a": [1, 2, 3]}));
}

#[test]
fn the_first_wins() {
    assert_text("a=1; a=2", "1");
    send::<One<Option<u8>>>(&["a=", "a=2"]).assert_json(&json!({"a": null}));
}

#[test]
fn a_name_keeps_its_case_and_its_escapes() {
    send::<One<String>>(&["A=1; %61=2"]).assert_invalid("a is required");
}

#[test]
fn a_broken_pair_is_skipped() {
    assert_text("a; =x;; \"; b={\"c\":\"d e\"}; c=%FF; é=é; a=1;", "1");
}

#[test]
fn a_neighbour_whose_name_starts_with_ours_does_no_harm() {
    assert_text("a.sig=x; a[0]=y; a=1", "1");
    send::<One<Option<String>>>(&["a.sig=x"]).assert_json(&json!({"a": null}));
}

#[test]
fn quotes_and_the_spaces_around_a_value_go() {
    assert_text(" a = \" b \" ", " b ");
    assert_text("a=\"", "\"");
    assert_text("a=\"b", "\"b");
}

#[test]
fn valid_escapes_are_decoded_and_a_plus_stays() {
    assert_text("a=%C3%A9%3B+100%+%zz==", "é;+100%+%zz==");
}

#[test]
fn a_bad_value_is_a_conversion_error() {
    send::<One<u8>>(&["a=s3cr3t"])
        .assert_error(400, "cookie_conversion_error")
        .assert_omits("s3cr3t");
    send::<One<String>>(&["a=%FF"])
        .assert_error(400, "cookie_conversion_error")
        .assert_mentions("a is not valid UTF-8");
}
