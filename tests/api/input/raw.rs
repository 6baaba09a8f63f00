//! `Request`, `Body` and `http::Request` as arguments.

use mint_wasi::testing::Client;
use mint_wasi::{Body, Error, Json, Request, routes};
use serde_json::json;

use crate::fixtures::{Log, Refusal, chunks, serving, unread};

#[test]
fn a_request_shows_its_head() {
    let client = Client::new(routes! {
        "/users/{id}" => |request: Request| json!([
            request.method(), request.authority(), request.path(), request.query(),
            request.path_value("id"), request.path_value("other"),
            request.header("X-TAG"), Vec::from_iter(request.headers().get_all("x-tag")),
        ]),
    });
    let request = client.put("http://example.com:8080/users/a%20b?c=%20?").body(unread());
    request.header("X-Tag", 1).header("X-Tag", 2).send().assert_json(&json!([
        "PUT",
        "example.com:8080",
        "/users/a%20b",
        "c=%20?",
        "a b",
        null,
        "1",
        ["1", "2"],
    ]));
}

#[test]
fn a_request_mixes_with_the_body_on_either_side() {
    serving!(|_: Request, Json(n): Json<u8>, _: Request| n)
        .post("/")
        .json(&1)
        .send()
        .assert_text("1");
}

#[test]
fn a_request_takes_the_body_when_asked() {
    serving!(|mut request: Request| request.take_body())
        .post("/")
        .body("a")
        .send()
        .assert_text("a");
}

#[test]
fn a_body_that_was_taken_is_an_error_and_not_empty() {
    let log = Log::capture();
    let client =
        serving!(async |mut request: Request, _: Json<u8>| request.take_body().bytes().await);
    client.post("/").json(&1).send().assert_hidden();
    log.assert_failure("already taken");
}

#[test]
fn a_body_comes_chunk_by_chunk() {
    let client = serving!(async |mut body: Body| Ok::<_, Error>((
        body.size(),
        body.chunk().await?,
        body.size()
    )));
    client.post("/").body(chunks(["", "a", "b"])).send().assert_json(&json!([null, [97], null]));
    client.post("/").body("ab").send().assert_json(&json!([2, [97, 98], 0]));
}

#[test]
fn a_body_that_is_cut_short_never_passes_for_whole() {
    let client = serving!(|Json(number): Json<u32>| number);
    let request = client.post("/").header("Content-Length", 4).body(chunks(["12"]));
    request.send().assert_error(400, "incomplete_body");
}

#[cfg(feature = "http")]
#[test]
fn an_http_request_has_the_head_and_the_whole_body() {
    let client = serving!(|request: http::Request<Vec<u8>>| {
        let header = |name| request.headers()[name].to_str().unwrap();
        json!([
            request.method().as_str(),
            request.uri().to_string(),
            header("x-tag"),
            header("host"),
            request.body()
        ])
    });
    let request = client.patch("/a?b=c").header("X-Tag", 1).body(chunks(["a", "b"]));
    request.send().assert_json(&json!(["PATCH", "/a?b=c", "1", "localhost", [97, 98]]));
    client.post("/").body(vec![0; (5 << 20) + 1]).send().assert_error(413, "body_too_large");
}
