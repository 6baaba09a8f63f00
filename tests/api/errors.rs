//! The one pipeline from an error to a response.

use std::error::Error as StdError;
use std::rc::Rc;
use std::{fmt, io};

use anyhow::Context;
use mint_wasi::testing::TestResponse;
use mint_wasi::{Error, ExtractError, HttpError, Reply, Request, Responder, Response, configure};
use serde_json::json;

use crate::fixtures::{Log, Refusal, answer, serving};

fn failing(message: &str) -> TestResponse {
    let message = message.to_owned();
    answer!(move || Err::<(), _>(message))
}

fn teapot() -> HttpError {
    HttpError::new(418, "teapot").message("short and stout").header("Retry-After", 60)
}

#[track_caller]
fn assert_teapot(response: TestResponse) {
    response.assert_status(418).assert_header("Retry-After", "60");
    response.assert_json(&json!({"code": 418, "error": "teapot", "message": "short and stout"}));
}

#[derive(Debug, thiserror::Error)]
enum AppError {
    #[error("user not found")]
    Caused(#[source] HttpError),
    #[error(transparent)]
    Transparent(HttpError),
    #[error("cannot save")]
    Save(#[source] io::Error),
    #[error("cannot read the token")]
    Token(#[source] ExtractError),
}

/// An error that is not `Send`.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Local(Rc<str>, #[source] Option<HttpError>);

#[test]
fn the_envelope_is_code_error_and_message() {
    answer!(|| HttpError::new(404, "not_found").message("no such user"))
        .assert_status(404)
        .assert_header("Content-Type", "application/json; charset=utf-8")
        .assert_text(r#"{"code":404,"error":"not_found","message":"no such user"}"#);
}

#[test]
fn an_empty_message_is_left_out() {
    answer!(|| HttpError::new(410, "gone")).assert_text(r#"{"code":410,"error":"gone"}"#);
}

#[test]
fn any_text_stays_text_in_the_envelope() {
    let text: String = ('\0'..='\u{a0}').chain("\u{2028}\u{2029}é😀".chars()).collect();
    let error = HttpError::new(400, &text).message(&text);
    answer!(move || error).assert_json(&json!({"code": 400, "error": text, "message": text}));
}

#[test]
fn an_http_error_is_verbatim_in_every_wrapping() {
    assert_teapot(answer!(teapot));
    assert_teapot(answer!(|| Err::<u8, _>(teapot())));
    assert_teapot(answer!(|| Error::from(teapot())));
    assert_teapot(answer!(|| Err::<(), _>(Box::<dyn StdError>::from(teapot()))));
    assert_teapot(answer!(|| Err::<(), _>(Box::<dyn StdError + Send + Sync>::from(teapot()))));
    assert_teapot(answer!(|| Err::<(), _>(Box::<dyn StdError>::from(Error::from(teapot())))));
    assert_teapot(answer!(|| Err::<(), _>(anyhow::Error::from(teapot()))));
    assert_teapot(answer!(|| Err::<(), _>(AppError::Transparent(teapot()))));
    assert_teapot(answer!(|| Err::<(), _>(io::Error::other(teapot()))));
}

#[test]
fn an_http_error_in_the_chain_outranks_the_words_above_it() {
    assert_teapot(answer!(|| Err::<(), _>(AppError::Caused(teapot()))));
    assert_teapot(answer!(|| Err::<(), _>(teapot()).context("invalid").context("forbidden")));
    assert_teapot(answer!(|| Err::<(), _>(Local("not found".into(), Some(teapot())))));
    assert_teapot(answer!(|| Error::capture(&Local("not found".into(), Some(teapot())))));
}

#[test]
fn a_5xx_http_error_is_shown_and_logged() {
    let log = Log::capture();
    answer!(|| HttpError::new(503, "busy").message("back at noon"))
        .assert_error(503, "busy")
        .assert_message("back at noon");
    log.assert_failure("back at noon");
}

#[test]
fn an_http_error_with_an_impossible_status_is_a_logged_500() {
    let log = Log::capture();
    for status in [0, 101, 600] {
        answer!(move || HttpError::new(status, "odd")).assert_hidden();
        assert!(log.take().iter().any(|line| line.contains(&format!("status {status}"))));
    }
}

#[test]
fn an_extract_errors_kind_is_the_tag_and_picks_the_status() {
    for (kind, status) in [("body_too_large", 413), ("unsupported_media_type", 415), ("mine", 400)]
    {
        answer!(move || ExtractError::new(kind, "not found"))
            .assert_error(status, kind)
            .assert_message("not found");
    }
    answer!(|| Err::<(), _>(AppError::Token(ExtractError::new("no_token", "send one"))))
        .assert_error(400, "no_token")
        .assert_message("send one");
}

#[test]
fn the_words_pick_the_status_in_any_case() {
    let _log = Log::capture();
    for (status, tag, phrases) in [
        (404, "not_found", &["not found", "doesn't exist", "does not exist"][..]),
        (401, "unauthorized", &["unauthorized", "auth", "authentication", "authorization"]),
        (403, "forbidden", &["forbidden"]),
        (408, "timeout", &["timeout"]),
        (409, "conflict", &["conflict", "exists"]),
        (400, "bad_request", &["invalid", "validation", "bad request"]),
    ] {
        for phrase in phrases {
            let upper = phrase.to_uppercase();
            for message in [phrase.to_string(), format!("é: ({upper})."), format!("“{phrase}”")]
            {
                failing(&message).assert_error(status, tag).assert_message(&message);
            }
        }
    }
}

#[test]
fn only_whole_words_pick_a_status() {
    let _log = Log::capture();
    for message in
        ["author", "oauth", "auth_token", "auth2", "coexists", "invalidé", "knot found", ""]
    {
        failing(message).assert_hidden();
    }
}

#[test]
fn the_first_rule_wins_wherever_its_words_stand() {
    failing("invalid auth: user not found").assert_status(404);
    failing("invalid authorization").assert_status(401);
    failing("validation timeout").assert_status(408);
}

#[test]
fn every_kind_of_error_has_its_status_inferred() {
    const GONE: &str = "user not found";
    for response in [
        answer!(|| Err::<(), _>(GONE)),
        answer!(|| Err::<(), _>(std::borrow::Cow::from(GONE))),
        answer!(|| Error::from(GONE)),
        answer!(|| Err::<(), _>(io::Error::other(GONE))),
        answer!(|| Err::<(), Box<dyn StdError>>(GONE.into())),
        answer!(|| Err::<(), Box<dyn StdError + Send + Sync>>(GONE.into())),
        answer!(|| Err::<(), _>(anyhow::anyhow!(GONE))),
        answer!(async || Err::<(), _>(Local(GONE.into(), None))),
    ] {
        response.assert_error(404, "not_found").assert_message(GONE);
    }
}

#[test]
fn the_words_of_a_cause_pick_no_status() {
    let log = Log::capture();
    answer!(|| Err::<(), _>(AppError::Save(io::Error::other("file not found")))).assert_hidden();
    log.assert_failure("cannot save: file not found");
}

#[test]
fn our_own_failures_are_never_inferred() {
    struct Unwritable;
    impl serde::Serialize for Unwritable {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("invalid: key not found"))
        }
    }
    let log = Log::capture();
    answer!(|| Unwritable).assert_hidden();
    log.assert_failure("key not found");
    answer!(|| Reply::ok(()).header("not found", "x")).assert_hidden();
    log.assert_failure("`not found`");
    answer!(|| Err::<(), ()>(())).assert_hidden();
    log.assert_failure("Err(())");
}

#[test]
fn a_4xx_is_shown_and_not_logged() {
    let log = Log::capture();
    failing("name is invalid").assert_message("name is invalid");
    answer!(teapot).assert_status(418);
    log.assert_empty();
}

#[test]
fn a_5xx_is_logged_with_its_whole_chain_and_without_the_query() {
    let log = Log::capture();
    let save = || Err::<(), _>(AppError::Save(io::Error::other("disk full"))).context("signing up");
    serving!(save).post("/users?token=s3cr3t").send().assert_hidden();
    assert_eq!(log.take(), ["mint: 5xx POST /users (500): signing up: cannot save: disk full"]);

    answer!(|| Err::<(), Box<dyn StdError>>(AppError::Save(io::Error::other("disk full")).into()));
    log.assert_failure("cannot save: disk full");
}

#[test]
fn a_log_line_escapes_control_characters() {
    let log = Log::capture();
    failing("a\r\nmint: b\x1b[2J\0\u{85}\u{2028}é").assert_hidden();
    log.assert_failure(r"a\r\nmint: b\u001b[2J\u0000\u0085\u2028é");
}

#[test]
fn a_chain_that_leads_back_to_itself_ends() {
    #[derive(Debug)]
    struct Circle;
    impl fmt::Display for Circle {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("round")
        }
    }
    impl StdError for Circle {
        fn source(&self) -> Option<&(dyn StdError + 'static)> {
            Some(self)
        }
    }
    let log = Log::capture();
    answer!(|| Err::<(), _>(Circle)).assert_hidden();
    log.assert_failure("round");
}

#[test]
fn the_final_status_decides_what_is_shown() {
    let log = Log::capture();
    answer!(|| Reply::<()>::err(422, "disk on fire"))
        .assert_error(422, "unprocessable_entity")
        .assert_message("disk on fire");
    log.assert_empty();
    answer!(|| Reply::<()>::err(503, "user not found"))
        .assert_json(&json!({"code": 503, "error": "service_unavailable"}));
    log.assert_failure("user not found");
    answer!(|| Reply::<()>::err(500, ExtractError::new("mine", "s3cr3t"))).assert_hidden();
    log.assert_failure("s3cr3t");
}

#[test]
fn the_tag_is_the_status_text_in_snake_case() {
    let _log = Log::capture();
    for (status, tag) in [
        (402, "payment_required"),
        (408, "timeout"),
        (414, "uri_too_long"),
        (418, "im_a_teapot"),
        (429, "too_many_requests"),
        (499, "client_error"),
        (500, "internal_error"),
        (504, "gateway_timeout"),
        (599, "server_error"),
    ] {
        answer!(move || Reply::<()>::err(status, "why")).assert_error(status, tag);
    }
}

#[test]
fn an_err_that_is_a_responder_answers_for_itself() {
    #[derive(Debug, thiserror::Error)]
    #[error("not found")]
    struct Locked;
    impl Responder for Locked {
        fn respond(self, request: &Request) -> Result<Response, Error> {
            Ok(Response::new(format!("{} is locked", request.path())).with_status(423))
        }
    }
    answer!(|| Err::<u8, _>(Locked)).assert_status(423).assert_text("/ is locked");
    answer!(|| Err::<u8, _>(mint_wasi::StatusCode::GONE)).assert_status(410).assert_text("");
}

#[test]
fn an_error_can_be_looked_into() {
    let error = Error::from(AppError::Caused(teapot()));
    assert_eq!(error.to_string(), "user not found");
    assert_eq!(error.status(), Some(418.into()));
    assert_eq!(error.downcast_ref::<HttpError>().map(HttpError::status), Some(418.into()));
    assert!(error.downcast_ref::<io::Error>().is_none());
    assert_eq!(Error::from("not found").status(), None);
}

#[test]
fn problem_details_follow_rfc_9457() {
    configure(|config| config.problem_details());
    serving!(teapot)
        .get("/pot/é?token=s3cr3t")
        .send()
        .assert_status(418)
        .assert_header("Content-Type", "application/problem+json")
        .assert_header("Retry-After", "60")
        .assert_json(&json!({
            "type": "about:blank", "title": "I'm a teapot", "status": 418,
            "detail": "short and stout", "instance": "/pot/%C3%A9", "error": "teapot",
        }));
}

#[test]
fn problem_details_hide_a_5xx() {
    let log = Log::capture();
    configure(|config| config.problem_details());
    failing("s3cr3t").assert_json(&json!({
        "type": "about:blank", "title": "Internal Server Error", "status": 500,
        "instance": "/", "error": "internal_error",
    }));
    log.assert_failure("s3cr3t");
}

#[test]
fn problem_details_list_the_fields() {
    #[derive(serde::Deserialize, serde::Serialize)]
    struct Search {
        q: String,
    }
    configure(|config| config.problem_details());
    let problem: serde_json::Value = answer!(|search: mint_wasi::Query<Search>| search.0).json();
    assert_eq!(problem["detail"], "q is required");
    assert_eq!(
        problem["fields"],
        json!([{"field": "q", "rule": "required", "message": "q is required"}])
    );
}

#[test]
fn only_refused_input_downcasts_to_an_extract_error() {
    let refused = answer!(async || {
        let error = mint_wasi::Body::from("[]").max_size(1).bytes().await.unwrap_err();
        let is_extract = error.downcast_ref::<ExtractError>().is_some();
        (is_extract, error.to_string(), error.into_boxed().is::<ExtractError>())
    });
    refused.assert_json(&(false, "the body is larger than the limit of 1 bytes", false));

    let client = serving!(async |body: mint_wasi::Body| {
        let error = body.max_size(1).bytes().await.unwrap_err();
        let kind = error.downcast_ref::<ExtractError>().map(|error| error.kind().to_owned());
        (kind, error.into_boxed().is::<ExtractError>())
    });
    client.post("/").body("[]").send().assert_json(&("body_too_large", true));
}
