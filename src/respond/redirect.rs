use alloc::string::String;

use super::Responder;
use crate::error::Error;
use crate::lean::concat;
use crate::message::{Request, Response};
use crate::wire::{StatusCode, percent};

/// A reply that sends the client elsewhere.
///
/// What a URL cannot hold is percent-encoded. A location that starts with `/` stays on this host,
/// even if a user's text made it `//elsewhere`; only one with a scheme leaves.
///
/// ```
/// use mint_wasi::Redirect;
///
/// fn after_login() -> Redirect {
///     Redirect::see_other("/dashboard")
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Redirect {
    status: StatusCode,
    location: String,
}

impl Redirect {
    /// 303: the client follows with a `GET`. This is the one for after a form.
    pub fn see_other(location: impl AsRef<str>) -> Self {
        Self::new(StatusCode::SEE_OTHER, location.as_ref())
    }

    /// 307: the client repeats its request there.
    pub fn temporary(location: impl AsRef<str>) -> Self {
        Self::new(StatusCode::TEMPORARY_REDIRECT, location.as_ref())
    }

    /// 308: the client repeats its request there, and may remember to.
    pub fn permanent(location: impl AsRef<str>) -> Self {
        Self::new(StatusCode::PERMANENT_REDIRECT, location.as_ref())
    }

    fn new(status: StatusCode, url: &str) -> Self {
        Self { status, location: location(url) }
    }

    pub(crate) fn into_response(self) -> Response {
        let mut response = Response::new(()).with_status(self.status);
        response.headers.push("location", self.location.into());
        response
    }
}

/// `url` as the value of a `Location` header.
pub(super) fn location(url: &str) -> String {
    let (start, rest) = url.strip_prefix("//").map_or(("", url), |rest| ("/%2F", rest));
    concat(&[start, &percent::encode(rest, percent::URL)])
}

impl Responder for Redirect {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        Ok(self.into_response())
    }
}
