//! `Option` of an extractor: `None` for absent input, and an error for bad input.

use mint_wasi::testing::TestRequest;
use mint_wasi::{Body, Cookie, Form, Header, Json, Query, Validate};
use serde::Deserialize;

use crate::fixtures::{Refusal, chunks, serving};

#[derive(Deserialize, Validate)]
struct Page {
    #[validate(range(min = 1))]
    page: u8,
    all: bool,
}

/// `send` puts a name and a value into a request.
#[track_caller]
fn assert_optional(bad: &str, send: impl Fn(&str, &str) -> TestRequest) {
    send("other", "1").send().assert_text("false");
    send("page", "").send().assert_text("false");
    send("page", "1").send().assert_text("true");
    send("page", "x").send().assert_error(400, bad);
    send("page", "0").send().assert_invalid("page must be at least 1");
    send("all", "1").send().assert_invalid("page is required");
}

#[test]
fn a_query_is_optional() {
    let client = serving!(|page: Option<Query<Page>>| page.is_some());
    client.get("/").send().assert_text("false");
    assert_optional("validation_failed", |name, value| client.get(format!("/?{name}={value}")));
}

#[test]
fn a_form_is_optional() {
    let client = serving!(|page: Option<Form<Page>>| page.is_some());
    client.post("/").send().assert_text("false");
    assert_optional("validation_failed", |name, value| client.post("/").form(&[(name, value)]));
    assert_optional("validation_failed", |name, value| client.post("/").part(name, value));
    client.post("/").json(&1).send().assert_status(415);
}

#[test]
fn headers_are_optional() {
    let client = serving!(|page: Option<Header<Page>>| page.is_some());
    assert_optional("header_conversion_error", |name, value| client.get("/").header(name, value));
}

#[test]
fn cookies_are_optional() {
    let client = serving!(|page: Option<Cookie<Page>>| page.is_some());
    client.get("/").send().assert_text("false");
    assert_optional("cookie_conversion_error", |name, value| client.get("/").cookie(name, value));
}

#[test]
fn json_is_optional() {
    let client = serving!(|page: Option<Json<Page>>| page.is_some_and(|page| page.all));
    let post = |body: &'static str| client.post("/").body(body).send();
    post("").assert_text("false");
    post(" \r\n").assert_text("false");
    post(r#"{"page":1,"all":true}"#).assert_text("true");
    post("{").assert_error(400, "json_decode_error");
    post(r#"{"all":true}"#).assert_invalid("page is required");
    post(r#"{"page":0,"all":true}"#).assert_invalid("page must be at least 1");
}

#[test]
fn a_body_is_optional_and_loses_nothing_to_the_look() {
    let client = serving!(|body: Option<Body>| body);
    client.post("/").send().assert_status(404);
    client.post("/").body(chunks([""])).send().assert_status(404);
    client.post("/").body(chunks(["a", "b"])).send().assert_text("ab");
    client.post("/").body("ab").send().assert_header("Content-Length", "2").assert_text("ab");
}
