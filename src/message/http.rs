//! To and from the types of the `http` crate.

use alloc::format;
use alloc::string::ToString;

use super::{Body, Request, Response};
use crate::error::{Error, ExtractError};
use crate::wire::Headers;

/// The head of `request`, with the prefix of any mount stripped and the authority as `Host`.
pub(crate) fn request_head(request: &Request) -> Result<http::Request<()>, Error> {
    let mut builder =
        http::Request::builder().method(request.method()).uri(request.path_and_query());
    if let (Some(authority), None) = (request.authority(), request.header("host")) {
        builder = builder.header(http::header::HOST, authority);
    }
    for (name, value) in request.headers().iter() {
        builder = builder.header(name, value);
    }
    let refuse = |error: http::Error| {
        ExtractError::new("bad_request", format!("the request has an {error}"))
    };
    Ok(builder.body(()).map_err(refuse)?)
}

pub(crate) fn headers(map: &http::HeaderMap) -> Headers {
    Headers::from_outside(
        map.iter().map(|(name, value)| (name.to_string(), value.as_bytes().into())).collect(),
    )
}

impl<B: Into<Body>> From<http::Response<B>> for Response {
    fn from(response: http::Response<B>) -> Self {
        let (head, body) = response.into_parts();
        Self { status: head.status.into(), headers: headers(&head.headers), body: body.into() }
    }
}
