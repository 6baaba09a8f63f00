use core::fmt;

use super::Body;
use crate::lean::concat;
use crate::wire::{Headers, StatusCode};

/// A response, sent as it is: not even a content type is added.
///
/// ```
/// use mint_wasi::Response;
///
/// fn report() -> Response {
///     Response::new("a,b\n1,2\n").with_header("Content-Type", "text/csv")
/// }
/// ```
#[derive(Debug)]
pub struct Response {
    pub(crate) status: StatusCode,
    pub(crate) headers: Headers,
    pub(crate) body: Body,
}

impl Response {
    /// A 200 with this body and no headers.
    pub fn new(body: impl Into<Body>) -> Self {
        Self { status: StatusCode::OK, headers: Headers::default(), body: body.into() }
    }

    #[inline(never)]
    pub(crate) fn typed(content_type: &str, body: Body) -> Self {
        let mut response = Self::new(body);
        response.headers.push("content-type", concat(&[content_type]).into());
        response
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The first value of a header, if there is one and it is UTF-8.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)
    }

    /// All the headers.
    pub fn headers(&self) -> &Headers {
        &self.headers
    }

    /// The headers, to change.
    pub fn headers_mut(&mut self) -> &mut Headers {
        &mut self.headers
    }

    /// Takes the body, and leaves an empty one.
    pub fn take_body(&mut self) -> Body {
        core::mem::take(&mut self.body)
    }

    /// The same response with another status.
    #[must_use]
    pub fn with_status(mut self, status: impl Into<StatusCode>) -> Self {
        self.status = status.into();
        self
    }

    /// The same response with a header [set](Headers::set).
    #[must_use]
    pub fn with_header(mut self, name: impl AsRef<str>, value: impl fmt::Display) -> Self {
        self.headers.set(name, value);
        self
    }

    /// The same response with another body, and without the old one's `Content-Length`.
    #[must_use]
    pub fn with_body(mut self, body: impl Into<Body>) -> Self {
        self.headers.remove("content-length");
        self.body = body.into();
        self
    }
}
