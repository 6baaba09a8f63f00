//! Files beside the feature `compression`.

use mint_wasi::middleware::Compress;
use mint_wasi::testing::Client;
use mint_wasi::{Content, Error, Multipart, Preconditions, embed, routes};

use crate::send::send;

const GZIP: &str = "Accept-Encoding: gzip";

fn long() -> Content {
    Content::json(&"tea ".repeat(1000))
}

async fn size(mut form: Multipart) -> Result<usize, Error> {
    let (mut part, mut size) = (form.next_part().await?.unwrap(), 0);
    while let Some(chunk) = part.chunk().await? {
        size += chunk.len();
    }
    Ok(size)
}

fn client() -> Client {
    Client::new(routes! {
        wrap = Compress::new();
        "GET /long" => long,
        "PUT /long" => |expected: Preconditions| expected.check(long()),
        "GET /form" => || {
            let head = "--B\r\nContent-Disposition: form-data; name=a\r\n\r\n";
            format!("{head}{}\r\n--B--\r\n", "x".repeat(50_000))
        },
        "POST /default" => size,
        "POST /raised" => |form: Multipart| size(form.max_size(60_000)),
        mount "/static" => embed!("tests/files/site"),
    })
}

#[test]
fn the_tag_of_a_packed_reply_still_meets_its_conditions() {
    let client = client();
    let tag_of = |line| {
        let response = send(&client, line, &[GZIP]);
        response.assert_header("Content-Encoding", "gzip").header("ETag").unwrap().to_owned()
    };
    for line in ["GET /long", "GET /static/app.mjs"] {
        send(&client, line, &[GZIP, &format!("If-None-Match: {}", tag_of(line))])
            .assert_status(304);
    }
    send(&client, "PUT /long", &[&format!("If-Match: {}", tag_of("GET /long"))]).assert_status(200);
}

#[test]
fn a_packed_upload_has_the_configured_cap_unless_it_is_given_another() {
    mint_wasi::configure(|config| config.max_body_size(10_000));
    let packed = send(&client(), "GET /form", &[GZIP]).bytes();
    let post = |path| {
        let request = client().post(path).header("Content-Type", "multipart/form-data; boundary=B");
        request.header("Content-Encoding", "gzip").body(packed.clone()).send()
    };
    post("/default").assert_error(413, "body_too_large");
    post("/raised").assert_json(&50_000);
}
