//! The one way that an error becomes a response.

use alloc::string::String;

use super::json;
use crate::config::{self, Config, log};
use crate::error::{Error, Failure};
use crate::lean::{append, concat};
use crate::message::{Request, Response};
use crate::wire::{StatusCode, percent, push_json};

/// Turns an error into a response, with the app's error handler or as the JSON envelope, and logs a
/// 5xx. `status` is the one that the handler asked for, if any.
#[inline(never)]
pub(crate) fn reply(error: Error, status: Option<StatusCode>, request: &Request) -> Response {
    let (infer, handler) =
        config::read(|config| (config.status_inference, config.error_handler.clone()));
    let failure = Failure::new(error, status, infer);
    if failure.status().as_u16() >= 500 {
        log::failure(request, &failure.status().digits(), failure.error());
    }
    let mut response = match handler {
        Some(handler) => handler(&failure, request),
        None => envelope(&failure),
    };
    #[cfg(not(target_family = "wasm"))]
    super::handled::Handled::note(&failure, &response, request);
    failure.headers().into_iter().for_each(|headers| response.headers.overlay(headers));
    response
}

#[inline(never)]
pub(crate) fn envelope(failure: &Failure) -> Response {
    write(
        concat(&[r#"{"code":"#, &failure.status().digits()]),
        r#","message":"#,
        json::JSON,
        failure,
    )
}

fn problem(failure: &Failure, request: &Request) -> Response {
    let mut start = concat(&[r#"{"type":"about:blank","status":"#, &failure.status().digits()]);
    push_json(&mut start, r#","title":"#, failure.status().text());
    push_json(&mut start, r#","instance":"#, &percent::encode(request.full_path(), percent::URL));
    write(start, r#","detail":"#, "application/problem+json", failure)
}

/// Ends the object that `text` starts with the members that both formats have.
fn write(mut text: String, message_key: &str, content_type: &str, failure: &Failure) -> Response {
    // The field messages are written twice, once joined in the message and once in `fields`.
    text.reserve(128 + 3 * failure.message().len());
    push_json(&mut text, r#","error":"#, failure.tag());
    if !failure.message().is_empty() {
        push_json(&mut text, message_key, failure.message());
    }
    let (mut before, mut end) = (r#","fields":[{"field":"#, "}");
    for field in failure.fields() {
        push_json(&mut text, before, field.field());
        push_json(&mut text, r#","rule":"#, field.rule());
        push_json(&mut text, r#","message":"#, field.message());
        (before, end) = (r#"},{"field":"#, "}]}");
    }
    append(&mut text, &[end]);
    // An encoder that fails on an error has nowhere left to report it.
    let text = json::rewrite(&text).and_then(Result::ok).unwrap_or(text);
    Response::typed(content_type, text.into()).with_status(failure.status())
}

impl Failure {
    /// A response with this failure's status and `body` as JSON, for an
    /// [error handler](Config::error_handler). If JSON cannot hold `body`, it is the usual envelope.
    pub fn json_response<T: serde::Serialize + ?Sized>(&self, body: &T) -> Response {
        json::response(body).map_or_else(|_| envelope(self), |json| json.with_status(self.status()))
    }
}

impl Config {
    /// Writes errors as `application/problem+json` (RFC 9457) in place of Mint's envelope. The
    /// message is its `detail`; `error` and `fields` are extension members. This is an
    /// [error handler](Self::error_handler), and replaces any other.
    pub fn problem_details(self) -> Self {
        Self { problem_details: true, ..self.error_handler(problem) }
    }
}
