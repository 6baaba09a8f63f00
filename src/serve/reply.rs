//! The last step before the host: whatever the app has made, the client gets a valid response.

use core::future::poll_fn;
use core::ops::Deref;
use core::task::Poll;

use crate::config::log;
use crate::error::{Error, Failure};
use crate::host::Watch;
use crate::lean::concat;
use crate::message::{Body, Handler, Request, Response, sendable};
use crate::respond::envelope;
use crate::wire::{Headers, OUTSIDE_HEADERS};

/// Runs the app on one request, and makes its response fit to send. A handler that waits for a
/// future which nothing can wake gets a 500.
pub(crate) async fn reply(app: impl Deref<Target: Handler>, request: Request) -> Response {
    let mut watch = Watch::default();
    let answered = watch.run(app.handle(request.share())).await;
    let mut response = answered.unwrap_or_else(|| envelope::reply(stuck(), None, &request));
    mend(&mut response, &request);
    frame(&mut response, &request);
    // A streamed response may go on to read the request's body, so a client that waits for
    // `100 Continue` is asked for it before the head is sent. The `await` stays outside the `if`
    // below: inside it, an app without streams would keep the code for them.
    poll_fn(|context| match response.body.is_stream() {
        true => request.upload().poll_invite(context),
        false => Poll::Ready(()),
    })
    .await;
    if response.body.is_stream() {
        response.body = watched(response.take_body(), request, watch);
    }
    response
}

#[inline(never)]
fn stuck() -> Error {
    Error::internal(concat(&[
        "the handler waits for a future that nothing can wake; one that needs another runtime, such as tokio's, cannot run here",
    ]))
}

/// Puts an error in place of a response that cannot be sent.
#[inline(never)]
fn mend(response: &mut Response, request: &Request) {
    let Err(error) = check(response) else { return };
    *response = envelope::reply(error, None, request);
    if let Err(error) = check(response) {
        // The app's own error handler has failed too.
        log::failure(request, "500", &error);
        *response = envelope::envelope(&Failure::new(error, None, false));
    }
}

/// Makes the body and its `Content-Length` agree with each other, the status and the method.
#[inline(never)]
fn frame(response: &mut Response, request: &Request) {
    let size = response.body.size();
    let declared = OUTSIDE_HEADERS.is_marked().then(|| response.headers.content_length()).flatten();
    let (length, sends_body) = match response.status.as_u16() {
        204 | 304 => (None, false),
        // An empty body says nothing of what a GET would bring: a handler for HEAD, or a proxy,
        // has none to give. It may give the length alone.
        _ if request.method() == "HEAD" => (size.filter(|&size| size > 0).or(declared), false),
        205 => (Some(0), false),
        // A stream of unknown size is held to the length that the handler promised.
        _ => (size.or(declared), true),
    };
    sendable::set_length(&mut response.headers, length);
    if !sends_body {
        response.take_body();
    }
    response.body.hold_to(length);
}

#[inline(never)]
fn check(response: &mut Response) -> Result<(), Error> {
    if !(200..600).contains(&response.status.as_u16()) {
        let status = response.status.digits();
        return Err(Error::internal(concat(&["the status ", &status, " is not from 200 to 599"])));
    }
    if OUTSIDE_HEADERS.is_marked() {
        drop_forbidden(&mut response.headers);
    }
    sendable::check(&response.headers)
}

fn drop_forbidden(headers: &mut Headers) {
    headers.retain(|name| {
        let forbidden = sendable::is_forbidden(name);
        if forbidden {
            log::warn(&concat(&["the header `", name, "` is the host's to set, and was dropped"]));
        }
        !forbidden
    });
}

/// The same stream, whose failure is logged: by then it is too late for a status.
fn watched(mut body: Body, request: Request, mut watch: Watch) -> Body {
    let size = body.size();
    let mut watched = Body::around_stream(async move || {
        let chunk = watch.run(body.chunk()).await.unwrap_or_else(|| Err(stuck()));
        chunk.inspect_err(|error| log::failure(&request, "the stream was aborted", error))
    });
    watched.hold_to(size);
    watched
}
