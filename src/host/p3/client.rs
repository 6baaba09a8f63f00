//! `wasi:http/client`.

use alloc::boxed::Box;

use wasip3::http::{client, types};

use super::stream::{incoming, outgoing};
use crate::error::Error;
use crate::host::Call;
use crate::host::translate::{address, fetch_error, fields, has_no_body, options};
use crate::message::{Body, Origin, Request, Response};
use crate::wire::Headers;

pub(crate) fn send(request: &Request, body: Body) -> Result<Call, Error> {
    let (contents, trailers, upload) = outgoing(body);
    let (outgoing, _sent) =
        types::Request::new(fields(request.headers()), contents, trailers, Some(options()));
    address(&outgoing, request)?;
    Ok(Call {
        upload: Box::pin(upload),
        response: Box::pin(receive(outgoing, request.method() == "HEAD")),
    })
}

async fn receive(request: types::Request, to_head: bool) -> Result<Response, Error> {
    let response = client::send(request).await.map_err(fetch_error)?;
    let (status, headers) =
        (response.get_status_code(), Headers::from_outside(response.get_headers().copy_all()));
    let body = if has_no_body(to_head, status) {
        Body::default()
    } else {
        let consume = |receipt| types::Response::consume_body(response, receipt);
        incoming(consume, Origin::Upstream, headers.content_length())
    };
    Ok(Response { status: status.into(), headers, body })
}
