//! The one way that an error becomes a response.

use alloc::format;
use alloc::string::String;

use super::json;
use crate::config::{self, Config, log};
use crate::error::{Error, Failure};
use crate::message::{Request, Response};
use crate::wire::{StatusCode, percent, push_json};

/// `status` is the one that the handler asked for, if any.
pub(crate) fn reply(error: Error, status: Option<StatusCode>, request: &Request) -> Response {
    let (infer, handler) =
        config::read(|config| (config.status_inference, config.error_handler.clone()));
    let failure = Failure::new(error, status, infer);
    if failure.status().as_u16() >= 500 {
        log::failure(request, &failure.status(), failure.error());
    }
    let mut response = match handler {
        Some(handler) => handler(&failure, request),
        None => envelope(&failure),
    };
    response.headers.overlay(failure.into_headers());
    response
}

pub(crate) fn envelope(failure: &Failure) -> Response {
    write(format!("{{\"code\":{}", failure.status()), "message", json::JSON, failure)
}

fn problem(failure: &Failure, request: &Request) -> Response {
    let mut start =
        format!("{{\"type\":\"about:blank\",\"status\":{},\"title\":", failure.status());
    push_json(&mut start, failure.status().text());
    start += ",\"instance\":";
    push_json(&mut start, &percent::encode(request.full_path(), percent::URL));
    write(start, "detail", "application/problem+json", failure)
}

/// Ends the object that `text` starts with the members that both formats have.
fn write(mut text: String, message_key: &str, content_type: &str, failure: &Failure) -> Response {
    let member = |text: &mut String, before: &str, key: &str, value: &str| {
        *text += before;
        push_json(text, key);
        text.push(':');
        push_json(text, value);
    };
    member(&mut text, ",", "error", failure.tag());
    if !failure.message().is_empty() {
        member(&mut text, ",", message_key, failure.message());
    }
    for (at, field) in failure.fields().iter().enumerate() {
        member(&mut text, if at == 0 { ",\"fields\":[{" } else { "},{" }, "field", field.field());
        member(&mut text, ",", "rule", field.rule());
        member(&mut text, ",", "message", field.message());
    }
    text += if failure.fields().is_empty() { "}" } else { "}]}" };
    // An encoder that fails on an error has nowhere left to report it.
    let text = json::rewrite(&text).and_then(Result::ok).unwrap_or(text);
    Response::typed(content_type, text.into()).with_status(failure.status())
}

impl Config {
    /// Writes errors as `application/problem+json` (RFC 9457) in place of Mint's envelope. The
    /// message is its `detail`; `error` and `fields` are extension members. This is an
    /// [error handler](Self::error_handler), and replaces any other.
    pub fn problem_details(self) -> Self {
        Self { problem_details: true, ..self.error_handler(problem) }
    }
}
