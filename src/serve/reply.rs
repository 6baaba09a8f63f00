//! The last step before the host: whatever the app has made, the client gets a valid response.

use alloc::format;

use crate::config::log;
use crate::error::{Error, Failure};
use crate::host::Watch;
use crate::message::{Body, Handler, Request, Response, sendable};
use crate::respond::envelope;

pub(crate) async fn reply(app: &impl Handler, request: Request) -> Response {
    let mut watch = Watch::default();
    let response = watch.run(app.handle(request.share())).await;
    prepare(response.ok_or_else(stuck), request, watch)
}

fn stuck() -> Error {
    Error::internal(
        "the handler waits for a future that nothing can wake; one that needs another runtime, such as tokio's, cannot run here",
    )
}

fn prepare(response: Result<Response, Error>, request: Request, watch: Watch) -> Response {
    let response =
        response.and_then(checked).or_else(|error| checked(envelope::reply(error, None, &request)));
    // The app's own error handler has failed too.
    let Response { status, mut headers, mut body } = response.unwrap_or_else(|error| {
        log::failure(&request, &500, &error);
        envelope::envelope(&Failure::new(error, None, false))
    });

    if matches!(status.as_u16(), 204 | 304) {
        sendable::set_length(&mut headers, None);
        return Response { status, headers, body: Body::default() };
    }
    if request.method() == "HEAD" {
        // A handler of its own for HEAD gives the length without the body.
        let length =
            body.size().filter(|&size| size > 0).or(headers.content_length()).or(body.size());
        sendable::set_length(&mut headers, length);
        return Response { status, headers, body: Body::default() };
    }
    body =
        sendable::settle_length(&mut headers, if status == 205 { Body::default() } else { body });
    if body.whole().is_none() {
        body = watched(body, request, watch);
    }
    Response { status, headers, body }
}

fn checked(mut response: Response) -> Result<Response, Error> {
    if !(200..600).contains(&response.status.as_u16()) {
        return Err(Error::internal(format!(
            "the status {} is not from 200 to 599",
            response.status
        )));
    }
    for name in sendable::drop_forbidden(&mut response.headers) {
        log::warn(&format!("the header `{name}` is the host's to set, and was dropped"));
    }
    sendable::check(&response.headers)?;
    Ok(response)
}

/// The same stream, whose failure is logged: by then it is too late for a status.
fn watched(mut body: Body, request: Request, mut watch: Watch) -> Body {
    Body::from_fn(async move || {
        let chunk = watch.run(body.chunk()).await.unwrap_or_else(|| Err(stuck()));
        chunk.inspect_err(|error| log::failure(&request, &"the stream was aborted", error))
    })
}
