use core::fmt;

use super::{Answer, Draft, SetCookie};
use crate::error::{Error, VARIED_ERRORS};
use crate::wire::{Headers, StatusCode};

/// Any return value, or an error, with a status, headers and cookies. This is Go's `Result[T]`.
///
/// ```
/// use mint_wasi::Reply;
///
/// #[derive(serde::Serialize)]
/// struct User { id: u32 }
///
/// fn create() -> Reply<User> {
///     Reply::ok(User { id: 3 }).status(201).header("Location", "/users/3")
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct Reply<T> {
    value: Result<T, Error>,
    status: Option<StatusCode>,
    headers: Headers,
}

impl<T> Reply<T> {
    /// A reply that sends `value` as if the handler had returned it.
    pub fn ok(value: T) -> Self {
        Self { value: Ok(value), status: None, headers: Headers::default() }
    }

    /// An error with this status, which also decides whether its message is shown.
    pub fn err(status: impl Into<StatusCode>, error: impl Into<Error>) -> Self {
        VARIED_ERRORS.mark();
        Self { value: Err(error.into()), status: Some(status.into()), headers: Headers::default() }
    }

    /// Sets the status. A `None` or an `Err` inside the value keeps its own.
    pub fn status(mut self, status: impl Into<StatusCode>) -> Self {
        self.status = Some(status.into());
        self
    }

    /// Adds a header. It replaces one that the value would set, such as `Content-Type`.
    pub fn header(mut self, name: impl AsRef<str>, value: impl fmt::Display) -> Self {
        self.headers.append(name, value);
        self
    }

    /// Adds a `Set-Cookie` header.
    pub fn cookie(self, cookie: SetCookie) -> Self {
        self.header("set-cookie", cookie)
    }

    pub(crate) fn open(self, draft: &mut Draft<'_>) -> Result<T, Answer> {
        draft.add(self.status, self.headers);
        self.value.map_err(Answer::Declared)
    }
}
