//! `wasi:http/incoming-handler`.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::future::poll_fn;
use core::mem::replace;
use core::task::Poll;

use wasi::http::types::{IncomingRequest, OutgoingResponse, ResponseOutparam};

use super::reactor::{block_on, wake_regularly};
use super::stream::{Outflow, REPLY, abort_reply, incoming};
use crate::error::Error;
use crate::host::abort::before_death;
use crate::host::translate::{fields, method_name};
use crate::message::{ASKS_BODY, ASKS_HEADERS, Body, Origin, Request, Response, Source};
use crate::wire::Headers;

/// What the host hands over for one request.
pub type Incoming = (IncomingRequest, ResponseOutparam);

// The `ASKS_*` flags are marked before these methods are called, so the `else` cases never run. The
// checks let link-time optimisation drop the code for a part that the app never reads.
impl Source for IncomingRequest {
    fn headers(&self) -> Headers {
        if ASKS_HEADERS.is_marked() {
            Headers::from_outside(self.headers().entries())
        } else {
            Headers::default()
        }
    }

    fn authority(&self) -> Option<String> {
        self.authority()
    }

    fn body(&self, length: Option<u64>, at_once: u64) -> Body {
        if ASKS_BODY.is_marked() {
            incoming(self.consume(), Origin::Client, length, at_once)
        } else {
            Body::default()
        }
    }
}

/// Fetches the headers, and with `at_once` a body of up to so many bytes if all of it has arrived. The
/// source is downcast to avoid its vtable: the first indirect call in a new instance costs two page faults.
#[inline]
pub(crate) fn preload(request: &Request, at_once: Option<u64>) {
    fn known(source: &dyn Source) -> &IncomingRequest {
        // SAFETY: on this back end there is no other `Source`.
        unsafe { &*core::ptr::from_ref(source).cast() }
    }
    request.preload(known, at_once);
}

pub(crate) fn serve<F: Future<Output = Response>>(
    (source, out): Incoming,
    app: impl FnOnce(Request) -> F,
) {
    let source = Rc::new(source);
    send(out, block_on(app(request(&source))));
}

#[inline(never)]
fn request(source: &Rc<IncomingRequest>) -> Request {
    let target = source.path_with_query().unwrap_or_default();
    Request::of(method_name(source.method()), target, Some(source.clone()))
}

#[inline(never)]
fn send(out: ResponseOutparam, response: Response) {
    let head = OutgoingResponse::new(fields(&response.headers));
    if response.status != 200 {
        // The status has been checked, and a new response takes any valid one.
        let _ = head.set_status_code(response.status.as_u16());
    }
    // jco needs the body opened before the response is handed over.
    let outflow = head.body().ok().and_then(Outflow::new);
    let mut bytes = response.body.whole().unwrap_or_default();
    // What is written by now leaves with the head, in one packet. That also keeps it from being lost
    // on Spin, which resets a connection whose upload is unread.
    if let Some(outflow) = &outflow {
        bytes = outflow.write_some(bytes).unwrap_or(bytes);
    }
    // The host buffers two writes, then blocks, so the head goes before any wait.
    ResponseOutparam::set(out, Ok(head));
    match outflow {
        Some(outflow) if response.body.is_stream() => send_stream(outflow, response.body),
        Some(outflow) => outflow.send_whole(bytes),
        None => {}
    }
}

fn send_stream(outflow: Outflow, mut body: Body) {
    before_death(abort_reply);
    REPLY.with(|reply| reply.set(Some(outflow)));
    wake_regularly(true);
    let is_whole = loop {
        match block_on(next_chunk(&mut body)) {
            Some(Ok(Some(chunk))) if with_reply(|reply| reply.write_blocking(&chunk)) => {}
            last => break matches!(last, Some(Ok(None))),
        }
    };
    wake_regularly(false);
    if let Some(outflow) = REPLY.with(Cell::take).filter(|_| is_whole) {
        outflow.send_whole(&[]);
    }
}

/// Gives `None`, and does not resume the app, if the client has left while the app waited.
fn next_chunk(body: &mut Body) -> impl Future<Output = Option<Result<Option<Vec<u8>>, Error>>> {
    // The host also closes a stream that has sent its whole length, and then the app may finish.
    let (mut has_waited, is_owed) = (false, body.size() != Some(0));
    poll_fn(move |context| {
        if replace(&mut has_waited, true) && is_owed && !with_reply(Outflow::is_open) {
            return Poll::Ready(None);
        }
        body.poll_chunk(context).map(Some)
    })
}

/// `action` must not allocate: while it runs, running out of memory could not abort the reply.
fn with_reply(action: impl FnOnce(&Outflow) -> bool) -> bool {
    let outflow = REPLY.with(Cell::take);
    let result = outflow.as_ref().is_some_and(action);
    REPLY.with(|reply| reply.set(outflow));
    result
}
