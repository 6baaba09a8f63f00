use alloc::string::{String, ToString};

use super::verdict::{Author, Verdict};
use super::{Error, FieldError, infer};
use crate::wire::{Headers, StatusCode};

/// An error whose status is settled: what an [error handler](crate::Config::error_handler) turns
/// into a response.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    verdict: Verdict,
}

impl Failure {
    /// `status` is the one that the handler asked for, if any.
    pub(crate) fn new(error: Error, status: Option<StatusCode>, infer: bool) -> Self {
        let mut verdict = Verdict::find(error.as_std()).cloned().unwrap_or_else(|| {
            let message = error.to_string();
            let status = if infer { infer::status(&message) } else { 500.into() };
            Verdict::new(Author::Library, status, String::new(), message)
        });
        verdict.status = status.unwrap_or(verdict.status);
        if verdict.status.as_u16() >= 500 && verdict.author != Author::Handler {
            verdict = Verdict::new(Author::Library, verdict.status, String::new(), String::new());
        }
        if verdict.tag.is_empty() {
            verdict.tag = verdict.status.tag();
        }
        Self { error, verdict }
    }

    /// The status of the reply.
    pub fn status(&self) -> StatusCode {
        self.verdict.status
    }

    /// A short name for programs, such as `not_found`.
    pub fn tag(&self) -> &str {
        &self.verdict.tag
    }

    /// What the client may be told. It is empty for a 5xx, unless an `HttpError` gave it.
    pub fn message(&self) -> &str {
        &self.verdict.message
    }

    /// The rules that the input broke.
    pub fn fields(&self) -> &[FieldError] {
        &self.verdict.fields
    }

    /// The error itself, whose words may be secret.
    pub fn error(&self) -> &Error {
        &self.error
    }

    pub(crate) fn into_headers(self) -> Headers {
        self.verdict.headers
    }
}
