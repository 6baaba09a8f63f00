use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use super::FieldError;
use super::verdict::{Author, Verdict};
use crate::wire::StatusCode;

/// An error that reaches the client exactly as written, whatever its status.
///
/// It is also found inside another error's `source()` chain.
///
/// ```
/// use mint_wasi::HttpError;
///
/// fn pay() -> Result<(), HttpError> {
///     Err(HttpError::new(429, "slow_down").message("one payment a minute").header("Retry-After", 60))
/// }
/// ```
#[derive(Clone)]
pub struct HttpError(Box<Verdict>);

impl HttpError {
    /// An error with this status, and `tag` as the `error` of its JSON body.
    pub fn new(status: impl Into<StatusCode>, tag: impl Into<String>) -> Self {
        Self(Box::new(Verdict::new(Author::Handler, status.into(), tag.into(), String::new())))
    }

    /// Sets the message that the client sees.
    #[must_use]
    pub fn message(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    /// Adds a header to the reply.
    #[must_use]
    pub fn header(mut self, name: impl AsRef<str>, value: impl fmt::Display) -> Self {
        self.0.headers.append(name, value);
        self
    }

    /// Adds an item to the `fields` of the reply, as a broken rule does. Its `rule` is the tag.
    ///
    /// ```
    /// mint_wasi::HttpError::new(409, "taken").field("email", "email has an account already");
    /// ```
    #[must_use]
    pub fn field(mut self, field: &str, message: &str) -> Self {
        let mut error = FieldError::about(field, &self.0.tag, "");
        error.message = message.into();
        self.0.fields.push(error);
        self
    }

    /// The status of the reply.
    pub fn status(&self) -> StatusCode {
        self.0.status
    }

    pub(super) fn into_verdict(self) -> Box<Verdict> {
        self.0
    }
}

impl fmt::Display for HttpError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.message.is_empty() { &self.0.tag } else { &self.0.message })
    }
}

impl fmt::Debug for HttpError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(formatter)
    }
}

impl core::error::Error for HttpError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&*self.0)
    }
}
