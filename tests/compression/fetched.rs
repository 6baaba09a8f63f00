//! The replies of other services.

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Error, Request, Response, fetch, routes};

use crate::{gzip, in_pieces};

const URL: &str = "https://api.example/";

fn asking_for_gzip() -> Request {
    Request::from(URL).with_header("Accept-Encoding", "gzip")
}

/// Has the app fetch a reply that says it is gzip, and that `change` has altered.
fn get(path: &str, packed: Vec<u8>, change: fn(Response) -> Response) -> TestResponse {
    let app = routes! {
        "GET /json" => async || fetch(asking_for_gzip()).await?.json::<Vec<u8>>().await.map(|list| list.len()),
        "GET /text" => async || fetch(asking_for_gzip()).await?.text().await,
        "GET /bytes" => async || fetch(asking_for_gzip()).max_body_size(1000).await?.bytes().await,
        "GET /asked" => || fetch(asking_for_gzip()),
        "GET /unasked" => || fetch(URL),
        "GET /stream" => async || Ok::<_, Error>(fetch(URL).await?.take_body()),
    };
    let api = routes! {
        "GET /" => move || {
            let response = Response::new(in_pieces(&packed, 5)).with_header("ETag", "\"v1\"");
            change(response.with_header("Content-Encoding", "gzip").with_header("Content-Length", packed.len()))
        },
    };
    Client::new(app).upstream(URL, api).get(path).send()
}

#[test]
fn a_reply_that_is_collected_is_unpacked() {
    get("/json", gzip("[1, 2]"), |same| same).assert_text("2");
    get("/text", [gzip("te"), gzip("a")].concat(), |same| same).assert_text("tea");
    get("/bytes", gzip("tea"), |same| same).assert_text("tea");
}

#[test]
fn one_that_is_too_large_unpacked_or_is_cut_is_a_502() {
    get("/bytes", gzip([0; 1000]), |same| same).assert_status(200);
    get("/bytes", gzip([0; 1001]), |same| same).assert_status(502);
    get("/text", gzip(vec![b' '; (5 << 20) + 1]), |same| same).assert_status(502);
    get("/text", gzip("tea")[..20].into(), |same| same).assert_status(502);
}

#[test]
fn gzip_that_was_asked_for_is_passed_on_as_it_is() {
    let response = get("/asked", gzip("tea"), |same| same);
    response.assert_header("Content-Encoding", "gzip").assert_header("ETag", "\"v1\"");
    assert_eq!(response.bytes(), gzip("tea"));
}

#[test]
fn gzip_that_was_not_asked_for_is_unpacked_with_its_headers() {
    get("/stream", gzip("tea"), |same| same).assert_text("tea");
    let response = get("/unasked", gzip("tea"), |same| same);
    response.assert_text("tea").assert_header("ETag", "W/\"v1\"");
    assert_eq!(
        (response.header("Content-Encoding"), response.header("Content-Length")),
        (None, None)
    );
}

#[test]
fn a_range_and_what_must_not_be_transformed_stay_packed() {
    let range: fn(Response) -> Response = |response| response.with_status(206);
    for change in [range, |response| response.with_header("Cache-Control", "no-transform")] {
        let response = get("/unasked", gzip("tea"), change);
        assert_eq!(response.assert_header("Content-Encoding", "gzip").bytes(), gzip("tea"));
    }
}
