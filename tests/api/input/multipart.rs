//! `Form`, with a multipart body.

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Body, FilePart, Form};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::fixtures::{One, Refusal, chunks, serving};

const TYPE: &str = "multipart/form-data; boundary=X";
const NAMED: &str = "Content-Disposition: form-data; name=";

#[derive(Deserialize)]
struct Upload {
    title: Option<String>,
    file: Option<FilePart>,
    files: Vec<FilePart>,
}

fn uploads() -> Client {
    serving!(|Form(upload): Form<Upload>| {
        let describe =
            |file: &FilePart| json!([file.file_name(), file.content_type(), file.bytes()]);
        let files: Vec<_> = upload.file.iter().chain(&upload.files).map(describe).collect();
        json!({"title": upload.title, "files": files})
    })
}

fn post(content_type: &str, body: impl Into<Body>) -> TestResponse {
    uploads().post("/").header("Content-Type", content_type).body(body).send()
}

/// A form of one part, whose head goes on from `name=`.
fn part(head: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> TestResponse {
    let pieces = [
        b"--X\r\n",
        NAMED.as_bytes(),
        head.as_ref(),
        b"\r\n\r\n",
        content.as_ref(),
        b"\r\n--X--\r\n",
    ];
    post(TYPE, pieces.concat())
}

#[track_caller]
fn assert_title(response: TestResponse, title: &str) {
    response.assert_json(&json!({"title": title, "files": []}));
}

#[track_caller]
fn file_name(parameters: &str) -> Value {
    part(format!("file; {parameters}"), "a").assert_status(200).json::<Value>()["files"][0][0]
        .take()
}

#[test]
fn text_and_files_are_fields() {
    let request = uploads().post("/").part("title", "é").file(
        "file",
        "a.png",
        "image/png",
        [0xFF, 0, 13, 10],
    );
    request.file("files", "b", "a/b", "b").file("files[]", "c", "", "c").send().assert_json(&json!({
        "title": "é",
        "files": [["a.png", "image/png", [255, 0, 13, 10]], ["b", "a/b", [98]], ["c", "application/octet-stream", [99]]],
    }));
}

#[test]
fn parts_follow_the_rules_of_pairs() {
    #[derive(Deserialize, serde::Serialize)]
    struct Order {
        age: Option<u8>,
        on: bool,
        items: Vec<One<u8>>,
        page: u8,
    }
    let request = serving!(|Form(order): Form<Order>| order).post("/?page=2").part("age", "");
    request
        .part("items[0][a]", " 1 ")
        .send()
        .assert_json(&json!({"age": null, "on": false, "items": [{"a": 1}], "page": 2}));
}

#[test]
fn a_file_can_be_nested() {
    let client = serving!(|Form(form): Form<One<Vec<One<FilePart>>>>| form.a[0].a.bytes().to_vec());
    client.post("/").file("a.0.a", "f", "a/b", "content").send().assert_text("content");
}

#[test]
fn a_boundary_may_be_quoted_and_stand_among_other_parameters() {
    let body = format!("--a b;c\r\n{NAMED}title\r\n\r\nT\r\n--a b;c--");
    assert_title(post("Multipart/Form-Data; charset=utf-8;BOUNDARY=\"a b;c\"; x=y", body), "T");
}

#[test]
fn a_preamble_an_epilogue_padding_and_bare_line_feeds_are_taken() {
    for body in [
        format!("note\r\n--X\r\n{NAMED}title\r\n\r\nT\r\n--X--\r\nthanks\r\n--X\r\n"),
        format!("\r\n--X \t\r\n{NAMED}title\r\n\r\nT\r\n--X-- "),
        format!("--X\n{NAMED}title\n\nT\n--X--\n"),
        format!("\u{FEFF}--X\r\n{NAMED}title\r\n\r\nT\r\n--X--"),
    ] {
        assert_title(post(TYPE, body.clone()), "T");
        assert_title(post(TYPE, chunks(body.into_bytes().into_iter().map(|byte| [byte]))), "T");
    }
}

#[test]
fn a_form_may_have_no_parts() {
    for body in ["--X--\r\n", "--X\r\n\r\n--X--\r\n", "--X\r\n--X--\r\n", ""] {
        post(TYPE, body).assert_json(&json!({"title": null, "files": []}));
    }
}

#[test]
fn what_only_looks_like_a_boundary_is_content() {
    for content in [
        "a--X\r\n",
        "a\r\n--Xy\r\nb",
        "a\r\n--X--y",
        "a\n--X\r\nb",
        "a\r\n--x\r\n",
        "\r\n\r\na\r\n",
    ] {
        assert_title(part("title", content), content);
    }
}

#[test]
fn a_parts_headers_may_be_in_any_case_order_and_folding() {
    for head in [
        "content-disposition:form-data;NAME=\"title\"",
        "Content-Type: text/plain\r\nContent-Length: 1\r\nContent-Disposition: form-data; name = title",
        "Content-Disposition: form-data;\r\n\tname=\"title\"\r\nContent-Transfer-Encoding: 8BIT",
        "Content-Disposition: form-data; x=\"; name=other\"; name=title",
    ] {
        assert_title(post(TYPE, format!("--X\r\n{head}\r\n\r\nT\r\n--X--")), "T");
    }
}

#[test]
fn a_file_name_loses_its_folders() {
    for path in [
        "/etc/a.png",
        "../../a.png",
        r"C:\Users\me\a.png",
        r"C:\\Users\\a.png",
        r"x/y\a.png",
        "a\x07.png",
    ] {
        assert_eq!(file_name(&format!("filename=\"{path}\"")), "a.png");
    }
    for path in ["..", "a/.", "a/", "a/.\x07."] {
        assert_eq!(file_name(&format!("filename=\"{path}\"")), "");
    }
    assert_eq!(file_name("filename*=UTF-8''..%2F..%5Ca.png"), "a.png");
}

#[test]
fn a_file_name_is_read_as_each_client_writes_it() {
    assert_eq!(file_name("filename=a.png"), "a.png");
    assert_eq!(file_name("filename=\"é; 100%25.png\""), "é; 100%25.png");
    assert_eq!(file_name("filename=\"a%22b\""), "a\"b");
    assert_eq!(file_name(r#"filename="a\"b""#), "a\"b");
    assert_eq!(file_name("filename=e; filename*=utf-8'en'%C3%A9"), "é");
    assert_eq!(file_name("filename*=ISO-8859-1''%E9; filename=e"), "é");
    assert_eq!(file_name("filename=e; filename*=koi8-r''%E9"), "e");
}

#[test]
fn an_empty_file_input_is_no_file() {
    for name in ["file", "files"] {
        for rest in
            ["; filename=\"\"\r\nContent-Type: application/octet-stream", "; filename=\"\"", ""]
        {
            part(format!("{name}{rest}"), "").assert_json(&json!({"title": null, "files": []}));
        }
    }
    let client = serving!(|_: Form<One<FilePart>>| ());
    client
        .post("/")
        .file("a", "", "application/octet-stream", "")
        .send()
        .assert_invalid("a is required");
}

#[test]
fn a_blank_among_files_takes_none_of_them_with_it() {
    let request =
        uploads().post("/").part("files", "").file("files", "a", "a/b", "a").part("files", "");
    request.send().assert_json(&json!({"title": null, "files": [["a", "a/b", [97]]]}));
    uploads()
        .post("/")
        .form(&[("file", ""), ("files", "")])
        .send()
        .assert_json(&json!({"title": null, "files": []}));
}

#[test]
fn an_empty_file_is_a_file() {
    part("file; filename=a", "")
        .assert_json(&json!({"title": null, "files": [["a", "application/octet-stream", []]]}));
}

#[test]
fn text_where_a_file_belongs_is_named() {
    part("file", "a.png")
        .assert_error(400, "validation_failed")
        .assert_mentions("file must be a file");
    uploads().post("/").form(&[("file", "a.png")]).send().assert_mentions("multipart/form-data");
}

#[test]
fn a_file_or_a_typed_part_can_fill_a_text_field() {
    assert_title(part("title; filename=a.txt", "T"), "T");
    assert_title(part("title\r\nContent-Type: application/json", "{}"), "{}");
}

#[test]
fn a_charset_comes_from_the_part_the_form_or_its_field() {
    assert_title(part("title\r\nContent-Type: text/plain; charset=ISO-8859-1", [0xE9]), "é");
    assert_title(part("title\r\nContent-Type: text/html; charset=ISO-8859-1", [0xE9]), "é");
    let title = [b"--X\r\n", NAMED.as_bytes(), b"title\r\n\r\n\xE9\r\n--X"].concat();
    assert_title(post(&format!("{TYPE}; charset=latin1"), [&title, &b"--"[..]].concat()), "é");
    let field = format!("\r\n{NAMED}_charset_\r\n\r\nwindows-1252\r\n--X--");
    assert_title(post(TYPE, [&title, field.as_bytes()].concat()), "é");
    part("title", [0xE9])
        .assert_error(400, "invalid_form")
        .assert_mentions("title is not valid UTF-8");
}

#[test]
fn a_files_bytes_are_never_transcoded() {
    part("file; filename=a\r\nContent-Type: text/plain; charset=latin1", [0xE9]).assert_json(
        &json!({"title": null, "files": [["a", "text/plain; charset=latin1", [0xE9]]]}),
    );
}

#[test]
fn an_unknown_charset_is_named_unless_it_is_a_files() {
    part("file; filename=a\r\nContent-Type: text/plain; charset=koi8-r", [0xE9]).assert_status(200);
    part("title\r\nContent-Type: text/plain; charset=koi8-r", [0xE9])
        .assert_status(415)
        .assert_mentions("koi8-r");
}

#[test]
fn a_form_that_is_cut_anywhere_is_refused() {
    let body =
        format!("--X\r\n{NAMED}title\r\n\r\nT\r\n--X\r\n{NAMED}file; filename=a\r\n\r\nA\r\n--X--");
    for end in 1..body.len() {
        post(TYPE, body[..end].to_owned()).assert_error(400, "invalid_form");
    }
}

#[test]
fn a_form_that_cannot_be_read_names_its_fault() {
    for (response, words) in [
        (post("multipart/form-data", "--X--"), "no boundary"),
        (post(TYPE, "--Y--"), "does not hold the boundary"),
        (post(TYPE, "--X\r\nContent-Type: a/b\r\n\r\nT\r\n--X--"), "no name"),
        (part("title\r\nContent-Transfer-Encoding: base64", "VA=="), "base64"),
    ] {
        response.assert_error(400, "invalid_form").assert_mentions(words);
    }
}
