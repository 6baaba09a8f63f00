//! `wasi:http/client`.

use alloc::boxed::Box;
use alloc::rc::Rc;

use wasip3::http::{client, types};
use wasip3::wit_bindgen::FutureReader;

use super::stream::{incoming, outgoing};
use crate::error::Error;
use crate::host::Call;
use crate::host::translate::{address, fetch_error, fields, has_no_body, options};
use crate::message::{Body, Origin, Request, Response};
use crate::wire::Headers;

/// The future that says how sending has gone. wasmtime 49 closes the connection when it is dropped,
/// so the upload and the response's body each hold it.
type Connection = Rc<FutureReader<Result<(), types::ErrorCode>>>;

pub(crate) fn send(request: &Request, body: Body) -> Result<Call, Error> {
    let (contents, trailers, upload) = outgoing(body);
    let (outgoing, sent) =
        types::Request::new(fields(request.headers()), contents, trailers, Some(options()));
    address(&outgoing, request)?;
    let connection = Rc::new(sent);
    let response = Box::pin(receive(outgoing, request.method() == "HEAD", connection.clone()));
    let upload = Box::pin(async move {
        let _connection = connection;
        upload.await
    });
    Ok(Call { upload, response })
}

async fn receive(
    request: types::Request,
    to_head: bool,
    connection: Connection,
) -> Result<Response, Error> {
    let response = client::send(request).await.map_err(fetch_error)?;
    let (status, headers) =
        (response.get_status_code(), Headers::from_outside(response.get_headers().copy_all()));
    let body = if has_no_body(to_head, status) {
        Body::default()
    } else {
        let consume = |receipt| types::Response::consume_body(response, receipt);
        let length = headers.content_length();
        let mut body = incoming(consume, Origin::Upstream, length);
        let next = async move || {
            let _connection = &connection;
            body.chunk().await
        };
        Body::from_fn(next).declared(Origin::Upstream, length)
    };
    Ok(Response { status: status.into(), headers, body })
}
