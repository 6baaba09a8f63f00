//! `Compress`.

use std::io::Write;

use flate2::write::GzDecoder;
use mint_wasi::middleware::Compress;
use mint_wasi::testing::{Client, TestRequest, TestResponse};
use mint_wasi::{Body, Error, Request, Response, ResponseWriter, routes};

use crate::{gunzip, in_pieces, prose};

fn text(body: impl Into<Body>) -> Response {
    Response::new(body).with_header("Content-Type", "text/plain")
}

fn long() -> Response {
    text(prose(5000))
}

fn serving(respond: impl Fn() -> Response + Clone + 'static) -> Client {
    Client::new(routes! { wrap = Compress::new(); "/" => move || respond() })
}

fn accepting(request: TestRequest) -> TestRequest {
    request.header("Accept-Encoding", "gzip")
}

fn answer(respond: impl Fn() -> Response + Clone + 'static) -> TestResponse {
    accepting(serving(respond).get("/")).send()
}

fn is_packed(response: &TestResponse) -> bool {
    response.header("Content-Encoding") == Some("gzip")
}

#[test]
fn a_body_of_any_size_unpacks_to_itself() {
    for size in [1024, 32_768, 65_537, 400_000] {
        let response = answer(move || text(prose(size)));
        let packed = response.assert_header("Content-Encoding", "gzip").bytes();
        response.assert_header("Content-Length", &packed.len().to_string());
        assert!(packed.len() < size && gunzip(&packed) == prose(size), "{size}");
    }
    for (size, piece) in [(0, 1), (100, 1), (400_000, 70_000)] {
        let response = answer(move || text(in_pieces(&prose(size), piece)));
        assert_eq!(response.header("Content-Length"), None);
        assert!(gunzip(&response.bytes()) == prose(size), "{size} in pieces of {piece}");
    }
}

#[test]
fn accept_encoding_is_weighed() {
    let client = serving(long);
    let packs = |accepted| {
        let response = client.get("/").header("Accept-Encoding", accepted).send();
        is_packed(response.assert_header("Vary", "Accept-Encoding"))
    };
    for accepted in [
        "gzip",
        "GZIP",
        "x-gzip",
        "br, gzip ,zstd",
        "*",
        "gzip;q=0.001",
        "gzip ; Q=1.0",
        "*;q=0, gzip",
        "br;q=1, gzip;q=0.5",
        "identity;q=0.5, gzip;q=0.5",
        "identity;q=0, *",
    ] {
        assert!(packs(accepted), "{accepted}");
    }
    for accepted in [
        "",
        "identity",
        "br",
        "gzipped",
        "gzip;q=0",
        "gzip;q=0.000",
        "gzip;q=",
        "gzip;q=high",
        "*, gzip;q=0",
        "*;q=0",
        "identity, gzip;q=0.9",
        "gzip;q=0.25, *;q=0.3",
    ] {
        assert!(!packs(accepted), "{accepted}");
    }
    assert!(!is_packed(client.get("/").send().assert_header("Vary", "Accept-Encoding")));
}

#[test]
fn only_types_that_shrink_are_packed() {
    let packs =
        |kind: &'static str| is_packed(&answer(move || long().with_header("Content-Type", kind)));
    for kind in [
        "Text/HTML; charset=utf-8",
        "application/json",
        "application/problem+json",
        "image/svg+xml",
        "application/javascript",
        "application/x-ndjson",
        "application/wasm",
    ] {
        assert!(packs(kind), "{kind}");
    }
    for kind in [
        "text/event-stream; charset=utf-8",
        "image/png",
        "video/mp4",
        "font/woff2",
        "application/gzip",
        "application/epub+zip",
        "application/octet-stream",
        "",
    ] {
        assert!(!packs(kind), "{kind}");
    }
}

#[test]
fn what_is_never_packed_is_left_as_it_is() {
    for (name, value) in [
        ("Content-Encoding", "br"),
        ("Cache-Control", "max-age=5, No-Transform"),
        ("Content-Digest", "sha-256=:AA==:"),
    ] {
        let response = answer(move || long().with_header(name, value));
        assert_eq!((response.header("Vary"), response.bytes()), (None, prose(5000)), "{name}");
    }
    let small = || text(in_pieces(&prose(1023), 100)).with_header("Content-Length", 1023);
    for response in [answer(|| text(prose(1023))), answer(small)] {
        assert_eq!((response.header("Vary"), response.bytes()), (None, prose(1023)));
    }
    for status in [204, 205] {
        assert!(!is_packed(&answer(move || long().with_status(status))));
    }
    let request = accepting(serving(long).get("/")).header("Cache-Control", "no-transform");
    assert!(!is_packed(&request.send()));
}

#[test]
fn the_size_and_the_level_can_be_set() {
    let size = |compress: Compress, plain: usize| {
        let client = Client::new(routes! { wrap = compress; "/" => move || text(prose(plain)) });
        let packed = accepting(client.get("/")).send().bytes();
        assert_eq!(gunzip(&packed), prose(plain));
        packed.len()
    };
    size(Compress::new().min_size(3), 3);
    let at_level = |level| size(Compress::new().level(level), 50_000);
    assert!(at_level(9) < at_level(1));
    assert_eq!((at_level(0), at_level(255)), (at_level(1), at_level(9)));
}

#[test]
fn ranges_are_of_the_plain_bytes() {
    let ranged = || long().with_header("Accept-Ranges", "bytes");
    assert_eq!(answer(ranged).header("Accept-Ranges"), None);
    serving(ranged).get("/").send().assert_header("Accept-Ranges", "bytes");

    let part = answer(|| long().with_status(206).with_header("Content-Range", "bytes 0-4999/9000"));
    assert_eq!(part.assert_header("Vary", "Accept-Encoding").bytes(), prose(5000));
}

#[test]
fn head_has_the_headers_of_get_but_for_the_length() {
    let unread = || text(Body::from_fn(async || panic!("the body was read")));
    let declared = || text(()).with_header("Content-Length", 5000);
    for respond in [long, unread, declared] {
        let client = serving(move || respond().with_header("ETag", "\"v1\""));
        let head = accepting(client.request("HEAD", "/")).send();
        head.assert_header("Vary", "Accept-Encoding").assert_header("ETag", "\"v1--gzip\"");
        assert_eq!((is_packed(&head), head.header("Content-Length")), (true, None));
    }
    let head = accepting(serving(|| text("tea")).request("HEAD", "/")).send();
    assert!(!is_packed(head.assert_header("Content-Length", "3")));
}

/// It compares tags as plain text, as an app's own code might.
fn versioned() -> Client {
    fn page(request: Request) -> Response {
        let has = |name| request.header(name).map(|tags| tags.contains("\"v1\""));
        let response = match (has("If-Match"), has("If-None-Match")) {
            (Some(false), _) => Response::new(()).with_status(412),
            (_, Some(true)) => Response::new(()).with_status(304),
            _ => long(),
        };
        response.with_header("ETag", "\"v1\"")
    }
    Client::new(routes! { wrap = Compress::new(); "/" => page })
}

#[test]
fn each_form_has_its_own_tag_and_gets_a_304_for_it() {
    let client = versioned();
    let (plain, packed) = ("\"v1\"", "\"v1--gzip\"");
    client.get("/").send().assert_header("ETag", plain);
    accepting(client.get("/")).send().assert_header("ETag", packed);

    for (sent, tag) in [(plain, plain), (packed, packed), ("\"v0\", W/\"v1--gzip\"", packed)] {
        let response = accepting(client.get("/")).header("If-None-Match", sent).send();
        response.assert_status(304).assert_header("ETag", tag);
        assert!(!is_packed(response.assert_header("Vary", "Accept-Encoding")));
    }
    accepting(client.get("/")).header("If-None-Match", "\"v0--gzip\"").send().assert_status(200);
    // A cache that holds the packed form asks for a client that cannot unpack it.
    client.get("/").header("If-None-Match", packed).send().assert_status(200);
}

#[test]
fn a_write_can_be_conditional_on_the_packed_tag() {
    versioned().put("/").header("If-Match", "\"v1--gzip\"").send().assert_status(200);
    versioned().put("/").header("If-Match", "\"v0--gzip\"").send().assert_status(412);
}

#[test]
fn each_write_can_be_unpacked_before_the_next_is_made() {
    async fn count(mut writer: ResponseWriter) -> Result<(), Error> {
        for number in 0.. {
            writer.write(format!("{number},")).await?;
        }
        Ok(())
    }
    let client = Client::new(routes! { wrap = Compress::new(); "/" => count });
    let response = accepting(client.get("/")).send();
    let mut decoder = GzDecoder::new(Vec::new());
    for expected in ["0,", "0,1,", "0,1,2,"] {
        decoder
            .write_all(&response.chunk().unwrap().unwrap())
            .and_then(|()| decoder.flush())
            .unwrap();
        assert_eq!(decoder.get_ref(), expected.as_bytes());
    }
}

#[test]
fn a_stream_that_breaks_its_promise_still_fails() {
    let response =
        answer(|| text(in_pieces(&prose(2000), 500)).with_header("Content-Length", 2001));
    assert!(is_packed(&response));
    assert!(std::iter::from_fn(|| response.chunk().transpose()).any(|chunk| chunk.is_err()));
}
