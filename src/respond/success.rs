//! The return values whose type says their status, so that the OpenAPI document can too.

use alloc::string::String;

use super::redirect::location;
use super::reply::Reply;
use super::responder::Responder;
use crate::describe::Operation;
use crate::error::Error;
use crate::message::{Request, Response};
use crate::wire::StatusCode;

/// Any return value, with the status 201.
///
/// ```
/// use mint_wasi::Created;
///
/// #[derive(serde::Serialize)]
/// struct User { id: u32 }
///
/// fn create() -> Created<User> {
///     Created::at("/users/3", User { id: 3 })
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Created<T = ()> {
    value: T,
    location: Option<String>,
}

impl<T> Created<T> {
    /// A reply with no `Location`, for what has no URL of its own or has the request's.
    pub fn new(value: T) -> Self {
        Self { value, location: None }
    }

    /// A reply whose `Location` is `url`, encoded as that of a [`Redirect`](crate::Redirect) is.
    pub fn at(url: impl AsRef<str>, value: T) -> Self {
        Self { value, location: Some(location(url.as_ref())) }
    }

    pub(crate) fn into_reply(self) -> Reply<T> {
        let reply = Reply::ok(self.value).status(StatusCode::CREATED);
        match self.location {
            Some(location) => reply.header("location", location),
            None => reply,
        }
    }
}

/// Any return value, with the status 202: the work is still to be done.
///
/// ```
/// fn export() -> mint_wasi::Accepted<&'static str> {
///     mint_wasi::Accepted("ask again in a minute")
/// }
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Accepted<T = ()>(pub T);

impl<T> Accepted<T> {
    pub(crate) fn into_reply(self) -> Reply<T> {
        Reply::ok(self.0).status(StatusCode::ACCEPTED)
    }
}

/// A reply with the status 204, and no body.
///
/// ```
/// fn delete() -> mint_wasi::NoContent {
///     mint_wasi::NoContent
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoContent;

impl Responder for NoContent {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        Ok(Response::new(()).with_status(StatusCode::NO_CONTENT))
    }

    fn describe_operation(operation: &mut Operation) {
        operation.response(StatusCode::NO_CONTENT);
    }
}
