//! Ranges, embedded files and compression.

use host_tests::Request;

use crate::worker::{Worker, own_guest};

#[test]
fn ranges_conditions_and_embedded_files_are_served() {
    let Some(worker) = Worker::start(&own_guest()) else { return };
    let with = |header| Request::get("/content/letters").header(header).send(worker.port());
    let part = with("Range: bytes=1-3");
    assert_eq!((part.status, &*part.text()), (206, "bcd"));
    assert_eq!(part.header("content-range"), Some("bytes 1-3/26"));
    let parts = with("Range: bytes=0-1,-2");
    assert!(parts.text().contains("\r\n\r\nab\r\n") && parts.text().contains("\r\n\r\nyz\r\n"));
    assert_eq!(parts.header("content-length"), Some(&*parts.body.len().to_string()));
    assert_eq!(with("Range: bytes=26-").status, 416);
    assert_eq!(with(r#"If-None-Match: "v1""#).status, 304);
    assert_eq!(with(r#"If-Match: "v0""#).status, 412);
    let head = Request::new("HEAD /content/letters").send(worker.port());
    assert_eq!((head.status, head.header("content-length")), (200, Some("26")));

    assert_eq!(worker.get("/content/site/").ok(), "<!doctype html>\n<title>Tea</title>\n");
}

#[test]
fn a_reply_is_packed_only_once() {
    let Some(worker) = Worker::start(&own_guest()) else { return };
    let reply = Request::get("/content/long").header("Accept-Encoding: gzip").send(worker.port());
    assert_eq!(reply.values("content-encoding"), ["gzip"]);
    // gzip ends with the size of what it has packed.
    assert_eq!(reply.body.last_chunk(), Some(&4000_u32.to_le_bytes()));
}
