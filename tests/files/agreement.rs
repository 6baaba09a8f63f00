//! `Multipart` reads what `Form` reads, however the body is cut into chunks.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Error, FilePart, Form, Multipart, routes};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde::{Deserialize, Serialize};

use crate::seeded::{cases, spelled};
use crate::send::chunked;

#[derive(Default, Serialize)]
struct Fields {
    texts: BTreeMap<String, Vec<String>>,
    /// Each file's name, type and content.
    files: Vec<(String, String, Vec<u8>)>,
}

#[derive(Deserialize)]
struct Upload {
    #[serde(default)]
    texts: BTreeMap<String, Vec<String>>,
    files: Vec<FilePart>,
}

fn collected(Form(Upload { texts, files }): Form<Upload>) -> Fields {
    let file =
        |file: FilePart| (file.file_name().into(), file.content_type().into(), file.into_bytes());
    Fields { texts, files: files.into_iter().map(file).collect() }
}

async fn streamed(mut form: Multipart) -> Result<Fields, Error> {
    let mut fields = Fields::default();
    while let Some(part) = form.next_part().await? {
        if let Some(name) = part.name().strip_prefix("texts.").map(String::from) {
            fields.texts.entry(name).or_default().push(part.text().await?);
        } else if part.name() == "files" {
            let (name, media_type) = (part.file_name().unwrap_or_default(), part.content_type());
            fields.files.push((name.into(), media_type.into(), part.bytes().await?));
        }
    }
    Ok(fields)
}

/// Heads with `\n` for the end of a line.
const HEADS: &[&str] = &[
    "Content-Disposition: form-data; name=\"texts.a\"\n",
    "content-disposition:form-data;\n name=texts.b\nContent-Type: text/plain; charset=latin1\n",
    "Content-Disposition: form-data; name*=UTF-8''texts.%C3%A9\n",
    "Content-Disposition: form-data; name=files; filename=\"C:\\a%22.png\"\nContent-Type: image/png\n",
    "Content-Disposition: form-data; name=files; filename=a; filename*=UTF-8''%E2%82%AC\n",
    "Content-Disposition: form-data; name=files; filename=\"\"\n",
    "Content-Type: application/octet-stream\nContent-Disposition: form-data; name=files\n",
    "Content-Disposition: form-data; name=ignored\n",
];
const BAD_HEADS: &[&str] =
    &["", "Content-Disposition: form-data; name=a\nContent-Transfer-Encoding: base64\n"];
/// Pieces of content, most of them near a boundary.
const WORDS: &[&str] =
    &["\r\n", "\n", "\r", "-", "--", "B", "\n--B", "\r\n--B", "\r\n--Bx", " ", "é", "some text"];

fn body() -> impl Strategy<Value = Vec<u8>> {
    let head = prop_oneof![30 => select(HEADS), 1 => select(BAD_HEADS)];
    // A part may lack its blank line and its content, or be empty altogether.
    let part = prop::option::weighted(0.9, (head, prop::option::weighted(0.9, spelled(WORDS, 6))));
    let preamble = select(&["", "", "\u{FEFF}", "\r\n", "note\n", "--Bx\r\n", "-"][..]);
    let (newline, epilogue) = ("\r\n|\n", "(\r\n|\n| \t|\r\nthanks\r\n--B\r\n|x)?");
    (preamble, newline, vec(("[ \t]{0,2}", part), 0..5), epilogue).prop_map(
        |(preamble, newline, parts, epilogue)| {
            let mut body = String::from(preamble);
            for (padding, part) in parts {
                body += &format!("--B{padding}{newline}");
                if let Some((head, content)) = part {
                    body += &head.replace('\n', &newline);
                    body.extend(content.map(|content| format!("{newline}{content}{newline}")));
                }
            }
            format!("{body}--B--{epilogue}").into_bytes()
        },
    )
}

/// Gives the status that both have.
fn assert_agreement(body: &[u8], sizes: &[usize]) -> u16 {
    let client = Client::new(routes! { "/collected" => collected, "/streamed" => streamed });
    let post = |path| client.post(path).header("Content-Type", "multipart/form-data; boundary=B");
    let expected = post("/collected").body(body.to_vec()).send();
    for sizes in [sizes, &[1], &[usize::MAX]] {
        let response = post("/streamed").body(chunked(body.into(), sizes.into())).send();
        if expected.status() == 200 {
            response.assert_text(&expected.text());
        } else {
            expected.assert_error(400, "invalid_form");
            response.assert_error(400, "invalid_form");
        }
    }
    expected.status().as_u16()
}

#[test]
fn each_head_is_one_that_both_take() {
    for head in HEADS {
        assert_eq!(assert_agreement(format!("--B\n{head}\ntea\n--B--").as_bytes(), &[2]), 200);
    }
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn on_every_form_and_on_every_cut_of_it(
        body in body(),
        sizes in vec(1..40_usize, 1..5),
        cut in any::<Index>(),
    ) {
        assert_agreement(&body, &sizes);
        assert_agreement(&body[..cut.index(body.len())], &sizes);
    }
}
