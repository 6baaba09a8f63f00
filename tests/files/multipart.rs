//! `Multipart`: streaming, limits and refusals. `agreement.rs` holds its grammar.

use std::cell::Cell;
use std::rc::Rc;

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Body, Error, Multipart, routes};

use crate::send::{assert_mentions, chunked, log};

const TYPE: &str = "multipart/form-data; boundary=B";

fn part(name: &str, content: &str) -> String {
    format!("--B\r\nContent-Disposition: form-data; name={name}\r\n\r\n{content}\r\n")
}

fn form(parts: &[String]) -> String {
    parts.concat() + "--B--\r\n"
}

async fn names(mut form: Multipart) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    while let Some(part) = form.next_part().await? {
        names.push(part.name().into());
    }
    assert!(form.next_part().await?.is_none());
    Ok(names)
}

async fn first_text(mut form: Multipart) -> Result<String, Error> {
    form.next_part().await?.unwrap().text().await
}

fn client() -> Client {
    Client::new(routes! {
        "/names" => names,
        "/text" => first_text,
        "/small" => |form: Multipart| names(form.max_size(100)),
        "/maybe" => async |form: Option<Multipart>| match form {
            Some(form) => names(form).await,
            None => Ok(vec!["no form".into()]),
        },
    })
}

fn post(path: &str, body: impl Into<Body>) -> TestResponse {
    client().post(path).header("Content-Type", TYPE).body(body).send()
}

/// The body is refused with these words, whole and a byte at a time.
#[track_caller]
fn assert_invalid(body: String, words: &str) {
    for size in [1, body.len()] {
        let response = post("/names", chunked(body.clone().into(), vec![size]));
        assert_mentions(response.assert_error(400, "invalid_form"), words);
    }
}

#[test]
fn a_part_has_its_names_and_its_type() {
    let client = Client::new(routes! {
        "/" => async |mut form: Multipart| {
            let mut heads = Vec::new();
            while let Some(part) = form.next_part().await? {
                heads.push(format!("{} {:?} {}", part.name(), part.file_name(), part.content_type()));
            }
            Ok::<_, Error>(heads)
        },
    });
    let request = client.post("/").part("title", "Tea");
    let request = request.file("photo", r"..\../é.png", "image/png", "bytes");
    let request = request.file("unused", "", "application/octet-stream", "");
    request.file("dots", "..", "", "bytes").send().assert_json(&[
        "title None text/plain",
        r#"photo Some("é.png") image/png"#,
        "dots None application/octet-stream",
    ]);
}

#[test]
fn content_reaches_the_handler_before_the_upload_ends() {
    let sent = Rc::new(Cell::new(0));
    let counted = sent.clone();
    let endless = Body::from_fn(async move || {
        counted.set(counted.get() + 1);
        Ok(Some(if counted.get() == 1 { part("a", "").into() } else { vec![b'\n'; 1000] }))
    });
    let client = Client::new(routes! {
        "/" => async |mut form: Multipart| Ok::<_, Error>(form.next_part().await?.unwrap().into_body()),
    });
    let response = client.post("/").header("Content-Type", TYPE).body(endless).send();
    let received: usize = (0..50).map(|_| response.chunk().unwrap().unwrap().len()).sum();
    assert!(received > 45_000 && sent.get() <= 52, "{received} bytes of {sent:?} chunks");
}

#[test]
fn only_what_is_collected_is_capped() {
    mint_wasi::configure(|config| config.max_body_size(10));
    post("/names", form(&[part("a", "eleven byte"), part("b", "")])).assert_json(&["a", "b"]);
    post("/text", form(&[part("a", "ten bytes.")])).assert_text("ten bytes.");
    post("/text", form(&[part("a", "eleven byte")])).assert_error(413, "body_too_large");
}

#[test]
fn max_size_holds_whether_or_not_the_length_is_declared() {
    let overhead = form(&[part("a", "")]).len();
    for (size, status) in [(100, 200), (101, 413)] {
        let body = form(&[part("a", &"x".repeat(size - overhead))]);
        post("/small", chunked(body.clone().into(), vec![7])).assert_status(status);
        post("/small", body).assert_status(status);
    }
}

#[test]
fn parts_heads_and_boundaries_have_limits() {
    post("/names", form(&vec![part("a", ""); 1000])).assert_json(&vec!["a"; 1000]);
    assert_invalid(form(&vec![part("a", ""); 1001]), "more parts than the limit of 1000");
    assert_invalid("--B\r\n".repeat(1002), "more parts than the limit of 1000");

    let longest = (16 << 10) - "Content-Disposition: form-data; name=\r\n\r\n".len();
    post("/names", form(&[part(&"n".repeat(longest), "x")])).assert_status(200);
    assert_invalid(form(&[part(&"n".repeat(longest + 1), "x")]), "limit of 16384 bytes");
    assert_invalid(format!("--B\r\n{}", "a: b\r\n".repeat(3000)), "limit of 16384 bytes");

    assert_invalid(format!("--B{:300}\r\n", ""), "more blanks than the limit of 256");
    let long = client().post("/names").header("Content-Type", format!("{TYPE}{:B<256}", "")).send();
    assert_mentions(long.assert_error(400, "invalid_form"), "limit of 256 bytes");
}

#[test]
fn an_upload_that_is_cut_short_is_an_error_and_never_an_end() {
    assert_invalid(part("a", "text"), "cut short");
    assert_invalid("--C\r\n\r\n--C--\r\n".into(), "does not hold the boundary");
    assert_mentions(post("/text", part("a", "some longer text")).assert_status(400), "cut short");
}

#[test]
fn another_type_or_no_boundary_is_refused() {
    let json = client().post("/names").json(&1).send();
    assert_mentions(json.assert_error(415, "unsupported_media_type"), "send multipart/form-data");
    let bare = client().post("/names").header("Content-Type", "multipart/form-data").send();
    assert_mentions(bare.assert_error(400, "invalid_form"), "no boundary");
    let packed = client().post("/names").header("Content-Encoding", "br").part("a", 1).send();
    packed.assert_error(415, "unsupported_media_type");
}

#[test]
fn an_option_is_none_only_without_a_body() {
    client().post("/maybe").send().assert_json(&["no form"]);
    client().post("/maybe").part("a", 1).send().assert_json(&["a"]);
    client().post("/maybe").json(&1).send().assert_status(415);
}

#[test]
fn text_is_read_in_its_charset() {
    let body = |head: &str| {
        let start = format!("--B\r\nContent-Disposition: form-data; name=city{head}\r\n\r\n");
        [start.as_bytes(), b"K\xF6ln\r\n--B--"].concat()
    };
    let latin = "\r\nContent-Type: text/plain; charset=latin1";
    post("/text", body(latin)).assert_text("Köln");
    post("/text", body(&format!("; filename=a.txt{latin}"))).assert_text("Köln");
    let declared = client().post("/text").header("Content-Type", format!("{TYPE}; charset=latin1"));
    declared.body(body("")).send().assert_text("Köln");
    assert_mentions(post("/text", body("")).assert_status(400), "city is not valid UTF-8");
}

#[test]
fn the_body_of_an_earlier_part_never_gives_a_later_one() {
    let log = log();
    let client = Client::new(routes! {
        "/" => async |mut form: Multipart| {
            let earlier = form.next_part().await?.unwrap().into_body();
            form.next_part().await?;
            earlier.bytes().await
        },
    });
    client.post("/").part("a", "one").part("b", "two").send().assert_error(500, "internal_error");
    assert!(log.take().contains("after the next one was asked for"));
}
