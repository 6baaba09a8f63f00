//! Request bodies.

use std::io::Write;

use flate2::write::GzEncoder;
use flate2::{Compression, GzBuilder};
use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Body, Error, Form, Handler, Json, Request, Response, configure, routes};
use serde::Deserialize;
use serde_json::Value;

use crate::{gzip, in_pieces, prose};

#[derive(Deserialize)]
struct Note {
    text: String,
}

fn post(path: &str, coding: &str, body: impl Into<Body>) -> TestResponse {
    let client = Client::new(routes! {
        "POST /json" => |Json(value): Json<Value>| value,
        "POST /maybe" => |value: Option<Json<Value>>| value.is_some(),
        "POST /form" => |Form(note): Form<Note>| note.text,
        "POST /raw" => |body: Body| body,
        "POST /unpacked" => |body: Body| body.gunzip().bytes(),
        mount "/signed" => routes! { wrap = read_and_put_back; "POST /" => |_: Json<Value>| () },
    });
    client.post(path).header("Content-Encoding", coding).body(body).send()
}

async fn read_and_put_back(mut request: Request, next: impl Handler) -> Result<Response, Error> {
    let bytes = request.take_body().bytes().await?;
    Ok(next.handle(request.with_body(bytes)).await)
}

#[track_caller]
fn assert_refused(response: TestResponse, status: u16, tag: &str, words: &str) {
    let text = response.assert_error(status, tag).text();
    assert!(text.contains(words), "no {words:?} in {text}");
}

#[test]
fn json_and_forms_are_unpacked_and_a_raw_body_is_not() {
    for coding in ["gzip", "GZip", "x-gzip", "identity, gzip"] {
        post("/json", coding, gzip("[1]")).assert_text("[1]");
    }
    post("/form", "gzip", gzip("text=tea")).assert_text("tea");
    post("/maybe", "gzip", "").assert_text("false");
    assert_eq!(post("/raw", "gzip", gzip("tea")).bytes(), gzip("tea"));
}

#[test]
fn any_size_is_unpacked_wherever_its_chunks_end() {
    for size in [0, 1, 32_767, 32_768, 32_769, 65_536, 200_000] {
        for level in [0, 1, 9] {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::new(level));
            encoder.write_all(&prose(size)).unwrap();
            let packed = encoder.finish().unwrap();
            for piece in [1, 7, 4096, usize::MAX] {
                let unpacked = post("/unpacked", "gzip", in_pieces(&packed, piece)).bytes();
                assert!(unpacked == prose(size), "{size} bytes, level {level}, pieces of {piece}");
            }
        }
    }
}

#[test]
fn every_member_is_read_whatever_its_header_holds() {
    let builder = GzBuilder::new().filename("a.json").comment("a note").extra([1, 0, 2]);
    let mut named = builder.write(Vec::new(), Compression::fast());
    named.write_all(b"2,").unwrap();
    let mut with_header_crc = gzip("3]");
    with_header_crc[3] |= 2;
    let crc = crc32fast::hash(&with_header_crc[..10]).to_le_bytes();
    with_header_crc.splice(10..10, [crc[0], crc[1]]);

    let packed = [gzip("[1,"), gzip(""), named.finish().unwrap(), with_header_crc].concat();
    for piece in 1..=packed.len() {
        post("/json", "gzip", in_pieces(&packed, piece)).assert_text("[1,2,3]");
    }
}

#[test]
fn data_that_is_cut_anywhere_is_refused() {
    let (first, packed) = (gzip("12").len(), [gzip("12"), gzip("345")].concat());
    for end in (1..packed.len()).filter(|&end| end != first) {
        let response = post("/json", "gzip", packed[..end].to_vec());
        assert_refused(response, 400, "incomplete_body", "the gzip data is cut short");
    }
}

#[test]
fn damage_is_never_read_as_other_bytes() {
    let (plain, packed) = (prose(300), gzip(prose(300)));
    for bit in 0..packed.len() * 8 {
        let mut damaged = packed.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let response = post("/unpacked", "gzip", damaged);
        match response.status().as_u16() {
            200 => assert_eq!(response.bytes(), plain, "bit {bit}"),
            status => assert!(matches!(status, 400 | 415), "bit {bit}: {status}"),
        }
    }
    let followed = [gzip("1"), b"2".into()].concat();
    assert_refused(post("/json", "gzip", followed), 400, "invalid_body", "followed by");
}

#[test]
fn what_is_not_gzip_once_is_a_415() {
    let unsupported = "unsupported_media_type";
    assert_refused(post("/json", "gzip", "[1]"), 415, unsupported, "not gzip");
    assert_refused(post("/json", "gzip, br", gzip("1")), 415, unsupported, "Content-Encoding br");
    assert_refused(post("/json", "gzip, gzip", gzip(gzip("1"))), 415, unsupported, "packed once");
}

#[test]
fn the_limit_holds_for_the_unpacked_size() {
    configure(|config| config.max_body_size(1000));
    let number = |size: usize| gzip(" ".repeat(size - 1) + "1");
    post("/json", "gzip", number(1000)).assert_text("1");
    for (path, body) in [
        ("/json", number(1001)),
        ("/json", [gzip(" ".repeat(500)), number(501)].concat()),
        ("/form", number(1001)),
        ("/unpacked", number(1001)),
        ("/signed/", number(1001)),
    ] {
        assert_refused(post(path, "gzip", body), 413, "body_too_large", "limit of 1000 bytes");
    }
}

#[test]
fn data_that_unpacks_to_nothing_does_not_go_on_for_ever() {
    let header = &gzip("")[..10];
    let named = [&header[..3], &[8], &header[4..]].concat();
    // The first are four empty blocks of ten bits each.
    for (start, again) in [(header, &[2, 8, 32, 128, 0][..]), (&[], &gzip("")), (&named, b"a")] {
        let (mut next, again) = (start.to_vec(), again.repeat(1000));
        let endless =
            Body::from_fn(async move || Ok(Some(std::mem::replace(&mut next, again.clone()))));
        assert_refused(post("/json", "gzip", endless), 400, "invalid_body", "hold nothing");
    }
}

#[test]
fn a_client_may_flush_after_each_line() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    let plain = prose(500_000);
    for line in plain.chunks(200) {
        encoder.write_all(line).and_then(|()| encoder.flush()).unwrap();
    }
    assert!(post("/unpacked", "gzip", encoder.finish().unwrap()).bytes() == plain);
}
