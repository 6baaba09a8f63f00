//! `wasi:http/outgoing-handler`.

use alloc::boxed::Box;

use wasi::http::outgoing_handler;
use wasi::http::types::{FutureIncomingResponse, OutgoingRequest};

use super::reactor::ready;
use super::stream::{Outflow, ensure_room, incoming};
use crate::error::Error;
use crate::host::Call;
use crate::host::translate::{address, fetch_error, fields, has_no_body, options};
use crate::message::{Body, Origin, Request, Response};
use crate::wire::Headers;

pub(crate) fn send(request: &Request, body: Body) -> Result<Call, Error> {
    let outgoing = OutgoingRequest::new(fields(request.headers()));
    address(&outgoing, request)?;
    let outflow = outgoing.body().ok().and_then(Outflow::new);
    let pending = outgoing_handler::handle(outgoing, Some(options())).map_err(fetch_error)?;
    Ok(Call {
        upload: Box::pin(upload(outflow, body)),
        response: Box::pin(receive(pending, request.method() == "HEAD")),
    })
}

async fn upload(outflow: Option<Outflow>, mut body: Body) -> Result<(), Error> {
    let outflow =
        outflow.ok_or_else(|| Error::own(502, "fetch: the host would not open the body".into()))?;
    while let Some(chunk) = body.chunk().await? {
        if !outflow.write_now(&chunk).await {
            return Ok(());
        }
    }
    outflow.finish();
    Ok(())
}

async fn receive(pending: FutureIncomingResponse, to_head: bool) -> Result<Response, Error> {
    let response = loop {
        match pending.get() {
            Some(Ok(response)) => break response.map_err(fetch_error)?,
            Some(Err(())) => {
                return Err(Error::own(502, "fetch: the host lost the response".into()));
            }
            None => ready(pending.subscribe()).await,
        }
    };
    ensure_room();
    let (status, headers) =
        (response.status(), Headers::from_outside(response.headers().entries()));
    let body = if has_no_body(to_head, status) {
        Body::default()
    } else {
        incoming(response.consume(), Origin::Upstream, headers.content_length(), 0).for_app()
    };
    Ok(Response { status: status.into(), headers, body })
}
