//! What a `Content` says of itself: its type, its name and its tag.

use std::collections::BTreeMap;
use std::fs::File;

use mint_wasi::Content;

use crate::send::{TEXT, log, send, serving};

fn header(name: &str, content: impl Fn() -> Content + Clone + 'static) -> String {
    serving(content).get("/").send().assert_status(200).header(name).unwrap().into()
}

#[test]
fn the_type_comes_from_the_extension_and_never_from_the_bytes() {
    for (name, media_type) in [
        ("a.html", "text/html; charset=utf-8"),
        ("a.min.JS", "text/javascript; charset=utf-8"),
        ("a.mjs", "text/javascript; charset=utf-8"),
        ("a.wasm", "application/wasm"),
        ("a.svg", "image/svg+xml"),
        ("a.woff", "font/woff"),
        ("a.tar.gz", "application/gzip"),
        ("a.unheard-of", "application/octet-stream"),
        ("a.html/b", "application/octet-stream"),
        ("html", "application/octet-stream"),
    ] {
        assert_eq!(header("Content-Type", move || Content::new("<html>").name(name)), media_type);
    }
    assert_eq!(header("X-Content-Type-Options", || Content::new("<html>")), "nosniff");
}

#[test]
fn a_type_that_is_given_outranks_the_name() {
    let typed = |content: Content| content.content_type("a/b");
    assert_eq!(header("Content-Type", move || typed(Content::new("").name("a.txt"))), "a/b");
    assert_eq!(header("Content-Type", move || typed(Content::new("")).download("a.txt")), "a/b");
}

#[test]
fn a_type_with_a_line_break_is_never_sent() {
    let log = log();
    let client = serving(|| Content::new(TEXT).content_type("a/b\r\nSet-Cookie: a=b"));
    for headers in [&[][..], &["Range: bytes=0-0,2-2"]] {
        send(&client, "GET /", headers).assert_error(500, "internal_error");
        assert!(log.take().contains("control character"));
    }
}

#[test]
fn the_name_of_a_download_stays_text() {
    for (name, parameters) in [
        ("tea menu; v2.csv", r#"; filename="tea menu; v2.csv""#),
        ("€ rates.csv", r#"; filename="_ rates.csv"; filename*=UTF-8''%E2%82%AC%20rates.csv"#),
        (r#"a"; b='c'"#, r#"; filename="a_; b='c'"; filename*=UTF-8''a%22%3B%20b%3D%27c%27"#),
        ("50%25", r#"; filename="50_25"; filename*=UTF-8''50%2525"#),
        ("a\r\nb\0.txt", r#"; filename="ab.txt""#),
        (r"../up\a.txt", r#"; filename="a.txt""#),
        ("..", ""),
    ] {
        let sent = header("Content-Disposition", move || Content::new("").download(name));
        assert_eq!(sent, format!("attachment{parameters}"));
    }
}

#[test]
fn any_text_makes_a_tag_that_matches_itself() {
    for (text, tag) in [
        (r#""v1""#, r#""v1""#),
        (r#"W/"v1""#, r#"W/"v1""#),
        ("v1", r#""v1""#),
        ("", r#""""#),
        ("a \"b\"\n%", r#""a%20%22b%22%0A%25""#),
        (r#""a", "b""#, r#""%22a%22,%20%22b%22""#),
    ] {
        let client = serving(move || Content::new(TEXT).etag(text));
        client.get("/").send().assert_header("ETag", tag);
        client.get("/").header("If-None-Match", tag).send().assert_status(304);
    }
}

#[test]
fn json_is_tagged_by_the_text_that_is_sent() {
    let client = serving(|| Content::json(&[1, 2]));
    let response = client.get("/").send();
    response.assert_text("[1,2]").assert_header("Content-Type", "application/json; charset=utf-8");
    let tag = response.header("ETag").unwrap();
    client.get("/").header("If-None-Match", tag).send().assert_status(304);
    assert_ne!(header("ETag", || Content::json(&[2, 1])), tag);

    mint_wasi::configure(mint_wasi::Config::pretty_json);
    client.get("/").header("If-None-Match", tag).send().assert_text("[\n  1,\n  2\n]");
}

#[test]
fn content_that_cannot_be_had_is_a_logged_500() {
    let log = log();
    let unfit = serving(|| Content::json(&BTreeMap::from([([1], 2)])));
    send(&unfit, "GET /", &["If-None-Match: *"]).assert_error(500, "internal_error");
    assert!(log.take().contains("cannot be written as JSON"));

    if let Ok(folder) = File::open(env!("CARGO_MANIFEST_DIR")) {
        let folder = std::rc::Rc::new(folder);
        let client = serving(move || Content::from_file(folder.try_clone().unwrap()));
        client.get("/").send().assert_error(500, "internal_error");
        assert!(log.take().contains("not a regular file"));
    }
}
