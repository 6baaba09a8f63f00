//! Every kind of return value.

use std::borrow::Cow;
use std::collections::BTreeMap;

use mint_wasi::testing::TestResponse;
use mint_wasi::{
    Body, Error, Html, HttpError, Json, Path, Reply, Request, Responder, Response, SetCookie,
    StatusCode, routes,
};
use serde::Serialize;
use serde_json::json;

use crate::fixtures::{Log, Refusal, answer, chunks, serving};

const TEXT: &str = "text/plain; charset=utf-8";
const BYTES: &str = "application/octet-stream";
const JSON: &str = "application/json; charset=utf-8";

#[derive(Serialize)]
struct User {
    id: u8,
}

#[track_caller]
fn assert_sent(response: TestResponse, content_type: &str, body: &str) {
    response.assert_status(200).assert_text(body);
    assert_eq!(Vec::from_iter(response.headers().get_all("Content-Type")), [content_type]);
    response.assert_header("Content-Length", &body.len().to_string());
}

#[test]
fn nothing_is_an_empty_200() {
    let response = answer!(|| ());
    response.assert_status(200).assert_text("").assert_header("Content-Length", "0");
    assert_eq!(response.header("Content-Type"), None);
}

#[test]
fn a_status_has_no_body() {
    answer!(|| StatusCode::ACCEPTED).assert_status(202).assert_text("");
    answer!(|| StatusCode::from(404)).assert_status(404).assert_text("");
}

#[test]
fn every_kind_of_string_is_plain_text() {
    assert_sent(answer!(|| "é"), TEXT, "é");
    assert_sent(answer!(|| String::from("é")), TEXT, "é");
    assert_sent(answer!(|| Cow::from("é")), TEXT, "é");
    assert_sent(answer!(|| Box::<str>::from("é")), TEXT, "é");
    assert_sent(answer!(|| ""), TEXT, "");
}

#[test]
fn html_is_html() {
    assert_sent(answer!(|| Html("<b>")), "text/html; charset=utf-8", "<b>");
    assert_sent(answer!(|| Html(String::from("<b>"))), "text/html; charset=utf-8", "<b>");
}

#[test]
fn every_kind_of_bytes_is_an_octet_stream() {
    assert_sent(answer!(|| b"ab".to_vec()), BYTES, "ab");
    assert_sent(answer!(|| b"ab".as_slice()), BYTES, "ab");
    assert_sent(answer!(|| b"ab"), BYTES, "ab");
    assert_sent(answer!(|| Box::<[u8]>::from(*b"ab")), BYTES, "ab");
    assert_sent(answer!(|| Body::from("ab")), BYTES, "ab");
}

#[test]
fn any_other_value_is_json() {
    assert_sent(answer!(|| User { id: 1 }), JSON, r#"{"id":1}"#);
    assert_sent(answer!(|| &User { id: 1 }), JSON, r#"{"id":1}"#);
    assert_sent(answer!(|| vec![User { id: 1 }]), JSON, r#"[{"id":1}]"#);
    assert_sent(answer!(|| vec![1, 2]), JSON, "[1,2]");
    assert_sent(answer!(|| vec![1_u16, 2]), JSON, "[1,2]");
    assert_sent(answer!(|| vec![1.5]), JSON, "[1.5]");
    assert_sent(answer!(|| vec!["a"]), JSON, r#"["a"]"#);
    assert_sent(answer!(|| [1, 2]), JSON, "[1,2]");
    assert_sent(answer!(|| (1, "a", None::<u8>)), JSON, r#"[1,"a",null]"#);
    assert_sent(answer!(|| 7), JSON, "7");
    assert_sent(answer!(|| u128::MAX), JSON, &u128::MAX.to_string());
    assert_sent(answer!(|| true), JSON, "true");
    assert_sent(answer!(|| BTreeMap::from([(1, 'a')])), JSON, r#"{"1":"a"}"#);
    assert_sent(answer!(|| json!("a")), JSON, r#""a""#);
}

#[test]
fn an_opaque_serialize_is_json() {
    fn user() -> impl Serialize {
        User { id: 1 }
    }
    assert_sent(answer!(user), JSON, r#"{"id":1}"#);
}

#[test]
fn json_forces_json() {
    assert_sent(answer!(|| Json("a")), JSON, r#""a""#);
    assert_sent(answer!(|| Json(b"a".to_vec())), JSON, "[97]");
    assert_sent(answer!(|| Json(None::<u8>)), JSON, "null");
}

#[test]
fn json_leaves_html_characters_unescaped() {
    assert_sent(answer!(|| ["<a>&é\n"]), JSON, r#"["<a>&é\n"]"#);
}

#[test]
fn a_value_that_json_cannot_hold_is_a_logged_500() {
    #[derive(Serialize)]
    enum Deep {
        Inside { numbers: Vec<Option<f32>> },
    }
    let log = Log::capture();
    answer!(|| BTreeMap::from([((1, 2), 3)])).assert_hidden();
    log.assert_failure("JSON");
    answer!(|| f64::NAN).assert_hidden();
    log.assert_failure("NaN");
    answer!(|| Deep::Inside { numbers: vec![Some(f32::INFINITY)] }).assert_hidden();
    log.assert_failure("infinity");
}

#[test]
fn a_body_is_streamed_chunk_by_chunk() {
    let response = answer!(|| chunks(["a", "", "b"]));
    assert_eq!(response.header("Content-Length"), None);
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
    assert_eq!(response.chunk().unwrap().unwrap(), b"b");
    assert_eq!(response.chunk().unwrap(), None);
}

#[test]
fn a_handler_is_delegated_to() {
    let client = serving!(|| routes! { "GET /users/{id}" => |Path(id): Path<u8>| User { id } });
    client.get("/users/7").send().assert_json(&json!({"id": 7}));
    client.get("/other").send().assert_error(404, "not_found");
}

#[test]
fn a_responder_outranks_serialize() {
    #[derive(Serialize)]
    struct Csv;
    impl Responder for Csv {
        fn respond(self, request: &Request) -> Result<Response, Error> {
            match request.query() {
                "" => Ok(Response::new("a,b").with_header("Content-Type", "text/csv")),
                _ => Err("invalid format".into()),
            }
        }
    }
    assert_sent(answer!(|| Csv), "text/csv", "a,b");
    serving!(|| Csv).get("/?xml").send().assert_error(400, "bad_request");
}

#[test]
fn a_response_is_sent_as_it_is() {
    let response =
        answer!(|| Response::new("a").with_status(404).with_header("X", 1).with_header("x", 2));
    response.assert_status(404).assert_text("a");
    assert_eq!(Vec::from_iter(response.headers().get_all("X")), ["2"]);
    assert_eq!(response.header("Content-Type"), None);
}

#[test]
fn none_is_404_and_some_is_its_value() {
    assert_sent(answer!(|| Some("a")), TEXT, "a");
    assert_sent(answer!(|| Some(User { id: 1 })), JSON, r#"{"id":1}"#);
    answer!(|| None::<User>).assert_json(&json!({"code": 404, "error": "not_found"}));
    answer!(|| Some(None::<String>)).assert_status(404);
}

#[test]
fn results_options_and_replies_nest_in_any_order() {
    assert_sent(answer!(|| Ok::<_, Error>("a")), TEXT, "a");
    assert_sent(answer!(|| Ok::<_, String>(Some(Html("a")))), "text/html; charset=utf-8", "a");
    assert_sent(answer!(|| Some(Ok::<_, HttpError>(b"a".to_vec()))), BYTES, "a");
    answer!(async || Ok::<_, Error>(Some(Reply::ok(Ok::<_, Error>("a")).status(201))))
        .assert_status(201)
        .assert_text("a");
    answer!(|| Ok::<_, Error>(None::<User>)).assert_status(404);
    answer!(|| Ok::<_, Error>(Err::<User, _>("forbidden"))).assert_status(403);
    answer!(|| Ok::<_, std::convert::Infallible>(StatusCode::CREATED)).assert_status(201);
}

#[test]
fn a_reply_adds_status_headers_and_cookies() {
    let response = answer!(|| {
        let reply = Reply::ok(User { id: 3 }).status(201).header("Link", "a").header("Link", "b");
        reply.cookie(SetCookie::new("a", "1")).cookie(SetCookie::new("b", "2"))
    });
    response.assert_status(201).assert_header("Content-Type", JSON).assert_json(&json!({"id": 3}));
    assert_eq!(Vec::from_iter(response.headers().get_all("Link")), ["a", "b"]);
    assert_eq!(response.headers().get_all("Set-Cookie").count(), 2);
}

#[test]
fn a_content_type_is_set_only_if_the_handler_set_none() {
    assert_sent(answer!(|| Reply::ok([1]).header("CONTENT-TYPE", "a/b")), "a/b", "[1]");
    assert_sent(answer!(|| Reply::ok("a").header("content-type", "a/b")), "a/b", "a");
}

#[test]
fn a_reply_keeps_the_cookies_of_its_value() {
    let response = answer!(|| {
        Reply::ok(Response::new(()).with_header("Set-Cookie", "a=1")).header("Set-Cookie", "b=2")
    });
    response.assert_header("Set-Cookie", "a=1").assert_header("Set-Cookie", "b=2");
}

#[test]
fn a_failed_reply_keeps_its_headers() {
    answer!(|| Reply::<User>::err(401, "sign in").header("WWW-Authenticate", "Bearer"))
        .assert_error(401, "unauthorized")
        .assert_header("WWW-Authenticate", "Bearer");
}

#[test]
fn a_failure_inside_a_reply_loses_what_was_meant_for_the_value() {
    answer!(|| Reply::ok(None::<Vec<u8>>).status(201).header("Content-Type", "image/png"))
        .assert_error(404, "not_found")
        .assert_header("Content-Type", JSON);
}

#[cfg(feature = "std")]
mod readers {
    use std::io::{self, Cursor, Read};

    use super::*;

    /// Gives each of its results in turn.
    struct Script(std::vec::IntoIter<io::Result<u8>>);

    impl Read for Script {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let Some(byte) = self.0.next() else { return Ok(0) };
            buffer[0] = byte?;
            Ok(1)
        }
    }

    #[test]
    fn a_reader_is_streamed() {
        fn opaque() -> io::Result<impl Read> {
            Ok(Cursor::new("abc"))
        }
        answer!(opaque).assert_header("Content-Type", BYTES).assert_text("abc");
        answer!(|| Box::new(Cursor::new("abc")) as Box<dyn Read>).assert_text("abc");
        assert_eq!(answer!(|| io::repeat(7).take(100_000)).bytes(), [7; 100_000]);
    }

    #[test]
    fn an_endless_reader_is_read_only_as_far_as_the_client_goes() {
        assert!(answer!(|| io::repeat(7)).chunk().unwrap().unwrap().starts_with(&[7]));
    }

    #[test]
    fn an_interrupted_read_is_tried_again() {
        answer!(|| Script(vec![Err(io::ErrorKind::Interrupted.into()), Ok(b'a')].into_iter()))
            .assert_text("a");
    }

    #[test]
    fn a_reader_that_fails_aborts_the_stream_and_is_logged() {
        let log = Log::capture();
        let response =
            answer!(|| Script(vec![Ok(b'a'), Err(io::Error::other("bad sector"))].into_iter()));
        assert_eq!(response.chunk().unwrap().unwrap(), b"a");
        assert!(response.chunk().is_err());
        log.assert_failure("bad sector");
    }
}

#[cfg(feature = "http")]
#[test]
fn the_http_crates_response_and_status_are_sent_as_they_are() {
    let response = answer!(|| {
        http::Response::builder().status(201).header("x", "1").header("x", "2").body("a")
    });
    response.assert_status(201).assert_text("a");
    assert_eq!(Vec::from_iter(response.headers().get_all("X")), ["1", "2"]);
    answer!(|| http::Response::new(vec![b'a'])).assert_text("a");
    answer!(|| http::Response::new(())).assert_text("");
    answer!(|| http::StatusCode::GONE).assert_status(410);
}
