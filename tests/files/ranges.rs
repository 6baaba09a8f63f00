//! Ranges, of bytes and of readers.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

use mint_wasi::Content;
use mint_wasi::testing::{Client, TestResponse};

use crate::send::{TEXT, assert_mentions, chunked, log, send, serving};

fn both_sources() -> [Client; 2] {
    [
        serving(|| Content::new(TEXT).name("a.txt")),
        serving(|| Content::from_reader(Cursor::new(TEXT)).name("a.txt")),
    ]
}

fn ask(client: &Client, ranges: &str) -> TestResponse {
    client.get("/").header("Range", ranges).send()
}

fn boundary(response: &TestResponse) -> &str {
    let media_type = response.assert_status(206).header("Content-Type").unwrap();
    media_type.strip_prefix("multipart/byteranges; boundary=").unwrap()
}

#[test]
fn one_range_is_cut_to_the_content() {
    for client in both_sources() {
        for (ranges, first, last) in [
            ("bytes=0-0", 0, 0),
            ("bytes=10-12", 10, 12),
            ("bytes=30-", 30, 35),
            ("bytes=30-36", 30, 35),
            ("bytes=-2", 34, 35),
            ("bytes=-99", 0, 35),
            ("Bytes= 1 - 2 ,", 1, 2),
            ("bytes=36-, 4-5", 4, 5),
            ("bytes=1-4294967297", 1, 35),
            ("bytes=1-99999999999999999999999", 1, 35),
        ] {
            ask(&client, ranges)
                .assert_status(206)
                .assert_header("Content-Range", &format!("bytes {first}-{last}/36"))
                .assert_header("Content-Length", &(last - first + 1).to_string())
                .assert_header("Content-Type", "text/plain; charset=utf-8")
                .assert_text(&TEXT[first..=last]);
        }
    }
}

#[test]
fn a_range_that_is_bad_or_past_the_end_is_a_416() {
    let past = ["36-", "-0", "40-50, 60-", "4294967296-", "99999999999999999999999-"];
    let bad = ["5-4", "-", "a-b", "1", "+1-2", "--1", "0-1-2", "0-1, x"];
    for client in both_sources() {
        for (list, words) in [(&past[..], "none of the 36 bytes"), (&bad, "is not a list")] {
            for ranges in list {
                let response = ask(&client, &format!("bytes={ranges}"));
                response.assert_error(416, "range_not_satisfiable");
                assert_mentions(response.assert_header("Content-Range", "bytes */36"), words);
            }
        }
    }
}

#[test]
fn another_unit_another_method_and_empty_content_ignore_the_range() {
    let [client, _] = both_sources();
    ask(&client, "items=0-1").assert_status(200).assert_text(TEXT);
    send(&client, "POST /", &["Range: bytes=0-1"]).assert_status(200).assert_text(TEXT);
    for empty in [|| Content::new(""), || Content::from_reader(io::empty())] {
        ask(&serving(empty), "bytes=0-").assert_status(200).assert_text("");
        send(&serving(empty), "HEAD /", &[]).assert_header("Content-Length", "0");
    }
}

#[test]
fn several_ranges_come_as_parts_in_the_order_asked() {
    for client in both_sources() {
        let response = ask(&client, "bytes=-2, 99-, 0-2");
        let boundary = boundary(&response);
        let head = format!("--{boundary}\r\nContent-Type: text/plain; charset=utf-8\r\n");
        let body = format!(
            "{head}Content-Range: bytes 34-35/36\r\n\r\nyz\r\n\
             {head}Content-Range: bytes 0-2/36\r\n\r\n012\r\n--{boundary}--\r\n"
        );
        let length = body.len().to_string();
        response.assert_text(&body).assert_header("Content-Length", &length);
        assert_eq!(response.header("Content-Range"), None);
        let head = send(&client, "HEAD /", &["Range: bytes=-2, 99-, 0-2"]);
        head.assert_header("Content-Length", &length).assert_text("");
    }
}

#[test]
fn a_stored_reply_does_not_hold_the_boundary_of_its_own_ranges() {
    let earlier = ask(&both_sources()[0], "bytes=0-0, 1-");
    let stored = earlier.text();
    let later = ask(&serving(move || Content::new(stored.clone())), "bytes=0-0, 1-");
    assert_ne!(boundary(&earlier), boundary(&later));
}

#[test]
fn ranges_that_would_multiply_the_body_get_it_once() {
    let singles = |count: usize| {
        let items: Vec<String> = (0..count).map(|at| format!("{at}-{at}")).collect();
        format!("bytes={}", items.join(","))
    };
    for client in both_sources() {
        assert_eq!(ask(&client, &singles(32)).text().matches("Content-Range").count(), 32);
        for ranges in [&singles(33), "bytes=0-, 0-", "bytes=0-20, 10-30"] {
            ask(&client, ranges).assert_status(200).assert_text(TEXT);
        }
    }
}

/// It claims `size` bytes, has those before `end`, and counts the ones that are read.
#[derive(Clone, Default)]
struct Zeros {
    size: u64,
    end: u64,
    at: u64,
    read: Rc<Cell<usize>>,
}

impl Read for Zeros {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = io::repeat(0).take(self.end.saturating_sub(self.at)).read(buffer)?;
        self.at += count as u64;
        self.read.set(self.read.get() + count);
        Ok(count)
    }
}

impl Seek for Zeros {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.at = if let SeekFrom::Start(at) = place { at } else { self.size };
        Ok(self.at)
    }
}

#[test]
fn a_reader_is_read_only_as_the_client_takes_it() {
    let zeros = Zeros { size: 1 << 40, end: 1 << 40, ..Zeros::default() };
    let read = zeros.read.clone();
    let client = serving(move || Content::from_reader(zeros.clone()).etag(1));
    send(&client, "HEAD /", &[]).assert_header("Content-Length", "1099511627776");
    send(&client, "GET /", &["If-None-Match: *"]).assert_status(304);
    let response = ask(&client, "bytes=0-5000000000, -5000000000");
    assert_eq!(read.get(), 0);

    let _head = response.chunk().unwrap();
    assert_eq!(response.chunk().unwrap().unwrap().len(), read.get());
    assert_eq!(read.get(), 64 << 10);
}

#[test]
fn a_reader_that_ends_early_aborts_the_reply() {
    let log = log();
    let client = serving(|| Content::from_reader(Zeros { size: 9, end: 5, ..Zeros::default() }));
    assert!(client.get("/").send().chunk().is_err());
    assert!(log.borrow().contains("the content became shorter"), "{log:?}");
}

#[test]
fn a_stream_is_sent_whole_and_offers_no_ranges() {
    let client = serving(|| Content::new(chunked(TEXT.into(), vec![5])).etag(1));
    let response = ask(&client, "bytes=1-2");
    assert_eq!(response.assert_status(200).assert_text(TEXT).header("Accept-Ranges"), None);
    send(&client, "GET /", &[r#"If-None-Match: "1""#]).assert_status(304);
}
