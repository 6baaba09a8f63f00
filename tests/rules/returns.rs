//! Statuses in tuples, and shared text and bytes.

use std::rc::Rc;
use std::sync::Arc;

use bytes::{Bytes, BytesMut};
use mint_wasi::testing::Client;
use mint_wasi::{Html, HttpError, Json, Reply, StatusCode, routes};
use serde_json::json;

/// The response of a handler that returns this value.
macro_rules! reply {
    ($value:expr) => {
        Client::new(routes! { "/" => || $value }).get("/").send()
    };
}

#[test]
fn a_tuple_gives_any_value_its_status() {
    reply!((StatusCode::CREATED, Json([1]))).assert_status(201).assert_json(&json!([1]));
    reply!((StatusCode::ACCEPTED, vec![1, 2])).assert_status(202).assert_json(&json!([1, 2]));
    reply!((StatusCode::NOT_FOUND, "no tea")).assert_status(404).assert_text("no tea");
    reply!(Ok::<_, HttpError>((StatusCode::CREATED, Reply::ok("a").header("X-A", 1))))
        .assert_status(201)
        .assert_header("X-A", "1");
    reply!((StatusCode::CREATED, None::<u8>)).assert_status(404);
}

#[test]
fn a_tuple_with_a_plain_number_is_json() {
    reply!((201, "a")).assert_status(200).assert_json(&json!([201, "a"]));
    reply!((201_u16, "a")).assert_status(200).assert_json(&json!([201, "a"]));
}

#[test]
fn a_tuple_gives_an_error_its_status() {
    let gone = |message: &str| json!({ "code": 410, "error": "gone", "message": message });
    reply!(Err::<(), _>((StatusCode::GONE, "not found"))).assert_json(&gone("not found"));
    reply!(Err::<(), _>((StatusCode::GONE, anyhow::anyhow!("sold")))).assert_json(&gone("sold"));
    reply!(Err::<(), _>((StatusCode::GONE, Arc::<str>::from("sold")))).assert_json(&gone("sold"));
    reply!(Err::<(), _>((StatusCode::GONE, Json([1])))).assert_status(410).assert_json(&json!([1]));
    reply!(Err::<(), _>((StatusCode::GONE, HttpError::new(400, "sold")))).assert_status(410);
    reply!(
        Reply::ok(Err::<(), _>((StatusCode::GONE, "sold")))
            .status(201)
            .header("Content-Type", "a/b")
    )
    .assert_header("Content-Type", "application/json; charset=utf-8")
    .assert_json(&gone("sold"));
}

#[test]
fn the_words_of_a_5xx_in_a_tuple_are_hidden() {
    reply!(Err::<(), _>((StatusCode::BAD_GATEWAY, "invalid password")))
        .assert_json(&json!({ "code": 502, "error": "bad_gateway" }));
}

#[test]
fn shared_text_is_text() {
    for response in [reply!(Arc::<str>::from("hi")), reply!(Rc::<str>::from("hi"))] {
        response.assert_text("hi").assert_header("Content-Type", "text/plain; charset=utf-8");
    }
    reply!(Html(Arc::<str>::from("<p>"))).assert_text("<p>");
    reply!(Err::<(), _>(Rc::<str>::from("user not found"))).assert_status(404);
}

#[test]
fn shared_bytes_are_bytes() {
    for response in [
        reply!(Bytes::from_static(b"PNG")),
        reply!(BytesMut::from("PNG")),
        reply!(Arc::<[u8]>::from(*b"PNG")),
        reply!(Some(Rc::<[u8]>::from(*b"PNG"))),
    ] {
        response.assert_text("PNG").assert_header("Content-Type", "application/octet-stream");
    }
}

#[test]
fn other_things_made_of_bytes_are_json() {
    reply!([1_u8, 2]).assert_json(&json!([1, 2]));
    reply!(arrayvec::ArrayVec::from([1_u8, 2])).assert_json(&json!([1, 2]));
    reply!(uuid::Uuid::nil()).assert_json(&json!("00000000-0000-0000-0000-000000000000"));
}

#[cfg(feature = "http")]
#[test]
fn the_http_crate_s_status_and_response_do_too() {
    reply!((http::StatusCode::CREATED, "a")).assert_status(201).assert_text("a");
    reply!(Err::<(), _>((http::StatusCode::GONE, String::from("sold")))).assert_status(410);
    reply!(http::Response::builder().status(201).body(Bytes::from("x")))
        .assert_status(201)
        .assert_text("x");
}
