//! `Form`, with a urlencoded body.

use mint_wasi::testing::TestResponse;
use mint_wasi::{Body, Form};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fixtures::{Refusal, serving};

const URLENCODED: &str = "application/x-www-form-urlencoded";

#[derive(Deserialize, Serialize)]
struct Note {
    name: String,
    tags: Vec<u8>,
}

fn post(url: &str, content_type: &str, body: impl Into<Body>) -> TestResponse {
    serving!(|Form(note): Form<Note>| note)
        .post(url)
        .header("Content-Type", content_type)
        .body(body)
        .send()
}

#[track_caller]
fn assert_name(content_type: &str, body: impl Into<Body>, name: &str) {
    post("/", content_type, body).assert_json(&json!({"name": name, "tags": []}));
}

#[test]
fn the_body_comes_before_the_query() {
    post("/?name=query&tags=2", URLENCODED, "name=body&tags=1")
        .assert_json(&json!({"name": "body", "tags": [1, 2]}));
    post("/?name=query", URLENCODED, "tags=1").assert_json(&json!({"name": "query", "tags": [1]}));
    post("/?name=a&name=b", "", "").assert_json(&json!({"name": "b", "tags": []}));
}

#[test]
fn the_media_type_may_be_in_any_case_or_absent() {
    assert_name("Application/X-WWW-Form-URLEncoded ;charset=UTF-8", "name=é", "é");
    assert_name("", "name=a", "a");
}

#[test]
fn any_other_media_type_is_refused_by_name() {
    for media_type in ["application/json", "text/plain", "multipart/mixed"] {
        post("/", media_type, "name=a")
            .assert_error(415, "unsupported_media_type")
            .assert_mentions(media_type);
    }
}

#[test]
fn a_declared_latin_charset_is_read_as_windows_1252() {
    for label in ["ISO-8859-1", "windows-1252", "\"latin1\""] {
        assert_name(&format!("{URLENCODED}; charset={label}"), b"name=%E9%80\xE9", "é€é");
    }
    assert_name(URLENCODED, "name=%E9&_charset_=windows-1252", "é");
}

#[test]
fn the_charset_of_the_body_is_not_that_of_the_query() {
    post("/?name=%C3%A9", &format!("{URLENCODED}; charset=latin1"), "tags=1")
        .assert_json(&json!({"name": "é", "tags": [1]}));
}

#[test]
fn an_undeclared_or_unknown_charset_is_named() {
    post("/", URLENCODED, "name=%E9")
        .assert_error(400, "invalid_form")
        .assert_mentions("name is not valid UTF-8");
    for label in ["koi8-r", "UTF-16"] {
        post("/", &format!("{URLENCODED}; charset={label}"), "name=a")
            .assert_status(415)
            .assert_mentions(label);
    }
}

#[test]
fn a_browser_that_names_utf16_as_its_charset_has_sent_utf8() {
    assert_name(URLENCODED, "name=%C3%A9&_charset_=UTF-16", "é");
}

#[test]
fn a_content_encoding_is_refused_by_name() {
    let request = serving!(|_: Form<Note>| ()).post("/").form(&[("name", "a")]);
    request.header("Content-Encoding", "gzip").send().assert_status(415).assert_mentions("gzip");
}

#[test]
fn a_bad_or_missing_field_fails_validation() {
    post("/", URLENCODED, "").assert_invalid("name is required");
    post("/", URLENCODED, "name=a&tags=x")
        .assert_invalid("tags must be a whole number from 0 to 255");
}
