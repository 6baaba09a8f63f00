use alloc::string::String;

use super::verdict::{Author, Verdict};
use super::{Error, FieldError, VARIED_ERRORS, infer};
use crate::lean::{concat, display};
use crate::wire::{Headers, StatusCode};

/// An error whose status is settled: what an [error handler](crate::Config::error_handler) turns
/// into a response.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    status: StatusCode,
    /// The status's own tag, unless the error has one to show.
    tag: String,
    /// The words of an error that has no verdict, unless they are hidden.
    words: String,
}

impl Failure {
    /// `status` is the one that the handler asked for, if any.
    #[inline(never)]
    pub(crate) fn new(error: Error, status: Option<StatusCode>, infer: bool) -> Self {
        let (mut own, mut words) = (error.status(), String::new());
        if own.is_none() && VARIED_ERRORS.is_marked() {
            words = display(&error);
            own = infer.then(|| infer::status(&words));
        }
        let status = status.or(own).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        if status.as_u16() >= 500 {
            words.clear();
        }
        let mut failure = Self { error, status, tag: String::new(), words };
        if failure.tag().is_empty() {
            failure.tag = if VARIED_ERRORS.is_marked() { status.tag() } else { plain_tag(status) };
        }
        failure
    }

    /// What the error says of itself, if the client may be told.
    #[inline(never)]
    fn shown(&self) -> Option<&Verdict> {
        self.error
            .verdict()
            .filter(|verdict| self.status.as_u16() < 500 || verdict.author == Author::Handler)
    }

    /// The status of the reply.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// A short name for programs, such as `not_found`.
    #[inline(never)]
    pub fn tag(&self) -> &str {
        self.shown().map(|verdict| &verdict.tag).filter(|tag| !tag.is_empty()).unwrap_or(&self.tag)
    }

    /// What the client may be told. It is empty for a 5xx, unless an `HttpError` gave it.
    #[inline(never)]
    pub fn message(&self) -> &str {
        self.shown().map_or(&self.words, |verdict| &verdict.message)
    }

    /// The rules that the input broke.
    #[inline(never)]
    pub fn fields(&self) -> &[FieldError] {
        self.shown().map_or(&[], |verdict| &verdict.fields)
    }

    /// The error itself, whose words may be secret.
    pub fn error(&self) -> &Error {
        &self.error
    }

    pub(crate) fn headers(&self) -> Option<&Headers> {
        self.shown().map(|verdict| &verdict.headers)
    }
}

/// [`StatusCode::tag`] for the statuses of [`Error::plain`], without the table of all the others.
fn plain_tag(status: StatusCode) -> String {
    concat(&[match status.as_u16() {
        400 => "bad_request",
        404 => "not_found",
        405 => "method_not_allowed",
        502 => "bad_gateway",
        _ => "internal_error",
    }])
}

#[cfg(test)]
mod tests {
    #[test]
    fn plain_tags_are_those_of_the_table() {
        for status in [400, 404, 405, 500, 502].map(super::StatusCode::from) {
            assert_eq!(super::plain_tag(status), status.tag());
        }
    }
}
