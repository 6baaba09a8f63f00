use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::describe::Operation;
use crate::error::{Error, ExtractError, HttpError};
use crate::message::{Body, Request, Response};
use crate::wire::StatusCode;

pub(super) const TEXT: &str = "text/plain; charset=utf-8";
pub(super) const BYTES: &str = "application/octet-stream";

/// A return value that makes its own response. It outranks `Serialize`, and can also be the `E` of
/// a `Result`.
///
/// ```
/// use mint_wasi::{Error, Request, Responder, Response};
///
/// struct Csv(Vec<u32>);
///
/// impl Responder for Csv {
///     fn respond(self, _request: &Request) -> Result<Response, Error> {
///         let rows: String = self.0.iter().map(|number| format!("{number}\n")).collect();
///         Ok(Response::new(rows).with_header("Content-Type", "text/csv"))
///     }
/// }
/// ```
pub trait Responder {
    /// The response, or an error for the pipeline.
    fn respond(self, request: &Request) -> Result<Response, Error>;

    /// Adds the responses of this type to the OpenAPI document: see [`describe`](crate::describe).
    /// The default says that it may send anything.
    fn describe_operation(operation: &mut Operation)
    where
        Self: Sized,
    {
        operation.any_response();
    }
}

macro_rules! responders {
    ($($value:ident: $($type:ty),+ => $response:expr;)*) => {$($(
        impl Responder for $type {
            fn respond(self, _request: &Request) -> Result<Response, Error> {
                let $value = self;
                $response
            }
        }
    )+)*};
}

responders! {
    response: Response => Ok(response);
    nothing: () => Ok(Response::new(nothing));
    status: StatusCode => Ok(Response::new(()).with_status(status));
    text: &'static str, String, Cow<'static, str>, Arc<str>, Rc<str> => Ok(Response::typed(TEXT, text.into()));
    text: Box<str>, &String => Ok(Response::typed(TEXT, String::from(text).into()));
    body: Body => Ok(Response::typed(BYTES, body));
    bytes: Vec<u8>, &'static [u8], Cow<'static, [u8]> => Ok(Response::typed(BYTES, Body::from(bytes)));
    bytes: bytes::Bytes, bytes::BytesMut, Arc<[u8]>, Rc<[u8]> => Ok(Response::typed(BYTES, bytes.into()));
    bytes: Box<[u8]> => Ok(Response::typed(BYTES, bytes.into_vec().into()));
    error: Error => Err(error);
    error: HttpError, ExtractError => Err(Error::from(error));
}

#[cfg(feature = "http")]
responders! {
    status: http::StatusCode => Ok(Response::new(()).with_status(status));
}

#[cfg(feature = "http")]
impl<B: Into<Body>> Responder for http::Response<B> {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        Ok(self.into())
    }
}
