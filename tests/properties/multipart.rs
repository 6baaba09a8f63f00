//! Our multipart agrees with `multer`.

use std::collections::BTreeMap;
use std::convert::Infallible;

use futures_util::{FutureExt, stream};
use mint_wasi::testing::Client;
use mint_wasi::{FilePart, Form, routes};
use proptest::collection::vec;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use crate::seeded::{cases, spelled, text};

/// A file's name, its type and its content.
type File = (String, String, Vec<u8>);

#[derive(Default, Serialize)]
struct Fields {
    texts: BTreeMap<String, Vec<String>>,
    files: Vec<File>,
}

#[derive(Deserialize)]
struct Upload {
    texts: BTreeMap<String, Vec<String>>,
    files: Vec<FilePart>,
}

fn ours(Form(Upload { texts, files }): Form<Upload>) -> Fields {
    let file =
        |file: FilePart| (file.file_name().into(), file.content_type().into(), file.into_bytes());
    Fields { texts, files: files.into_iter().map(file).collect() }
}

async fn theirs(content_type: &str, body: Vec<u8>) -> multer::Result<Fields> {
    let body = stream::iter([Ok::<_, Infallible>(body)]);
    let mut form = multer::Multipart::new(body, multer::parse_boundary(content_type)?);
    let mut fields = Fields::default();
    while let Some(field) = form.next_field().await? {
        if let Some(name) = field.file_name().map(String::from) {
            let content_type = field.content_type().unwrap().to_string();
            fields.files.push((name, content_type, field.bytes().await?.into()));
        } else {
            let name = field.name().unwrap().strip_prefix("texts.").unwrap().into();
            let text = String::from_utf8(field.bytes().await?.into()).unwrap();
            fields.texts.entry(name).or_default().push(text);
        }
    }
    Ok(fields)
}

/// A part's headers and content, in the spellings that both crates take.
fn part() -> impl Strategy<Value = Vec<u8>> {
    let disposition = || "(Content-Disposition|content-disposition): ?form-data; ?name=";
    let near_misses = || spelled(&["\r\n", "\n", "\r", "--", "-", "B", "a"], 8);
    let content = prop_oneof![any::<Vec<u8>>(), near_misses().prop_map(String::into_bytes)];
    let name = prop_oneof![r#"texts\.[a-c]"#, r#""texts\.[a-cé ;=]{1,3}""#];
    let text = (
        disposition(),
        name,
        "(\r\nContent-Type: text/plain)?",
        prop_oneof![text(), near_misses()],
    )
        .prop_map(|(start, name, kind, text)| {
            format!("{start}{name}{kind}\r\n\r\n{text}").into_bytes()
        });
    let file = (disposition(), "[a-z]([a-zé ;=.]|\\\\\"){0,6}", "image/png|text/plain", content)
        .prop_map(|(start, name, kind, content)| {
            let head =
                format!("{start}\"files\"; filename=\"{name}\"\r\nContent-Type: {kind}\r\n\r\n");
            [head.into_bytes(), content].concat()
        });
    prop_oneof![text, file]
}

proptest! {
    #![proptest_config(cases(256))]

    #[test]
    fn on_every_form_and_on_every_cut_of_it(
        boundary in "-{0,4}B[A-Z0-9'_+.-]{1,30}[A-Z]",
        quote in "\"?",
        (preamble, padding, epilogue) in ("(note\r\n|\r\n)?", "[ \t]{0,2}", "(\r\n(thanks)?)?"),
        parts in vec(part(), 1..5),
        cut in any::<prop::sample::Index>(),
    ) {
        let content_type = format!("multipart/form-data; boundary={quote}{boundary}{quote}");
        let mut body = preamble.into_bytes();
        for part in parts {
            body.extend([format!("--{boundary}{padding}\r\n").as_bytes(), &part, b"\r\n"].concat());
        }
        body.extend(format!("--{boundary}--").bytes());
        let short = body[..1 + cut.index(body.len() - 1)].to_vec();
        body.extend(epilogue.bytes());

        let client = Client::new(routes! { "/" => ours });
        let send = |body: &[u8]| client.post("/").header("Content-Type", &content_type).body(body.to_vec()).send();
        send(&body).assert_json(&theirs(&content_type, body).now_or_never().unwrap().unwrap());
        send(&short).assert_error(400, "invalid_form");
        prop_assert!(!matches!(theirs(&content_type, short).now_or_never(), Some(Ok(_))));
    }
}
