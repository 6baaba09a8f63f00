//! `wasi:http/incoming-handler`.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::Cell;

use wasi::http::types::{IncomingRequest, OutgoingResponse, ResponseOutparam};

use super::reactor::block_on;
use super::stream::{Outflow, incoming};
use crate::host::translate::{fields, may_leave_upload_unread, method_name};
use crate::message::{
    ASKS_AUTHORITY, ASKS_BODY, ASKS_HEADERS, Body, Origin, Request, Response, Source,
};
use crate::wire::Headers;

/// What the host hands over for one request.
pub type Incoming = (IncomingRequest, ResponseOutparam);

impl Source for IncomingRequest {
    fn headers(&self) -> Headers {
        if ASKS_HEADERS.is_marked() {
            Headers::from_outside(self.headers().entries())
        } else {
            Headers::default()
        }
    }

    fn authority(&self) -> Option<String> {
        ASKS_AUTHORITY.is_marked().then(|| self.authority())?
    }

    fn body(&self, length: Option<u64>, at_once: u64) -> Body {
        if ASKS_BODY.is_marked() {
            incoming(self.consume(), Origin::Client, length, at_once)
        } else {
            Body::default()
        }
    }
}

/// Fetches the headers, and a body of up to `at_once` bytes if it is all there, with no indirect
/// call: a new instance pays two page faults for its first.
#[inline(never)]
pub(crate) fn preload(request: &Request, at_once: u64) {
    fn known(source: &dyn Source) -> &IncomingRequest {
        // SAFETY: on this back end there is no other `Source`.
        unsafe { &*core::ptr::from_ref(source).cast() }
    }
    request.preload(known, at_once);
}

// The reply's stream, kept where `abandon` finds it while the app's code runs.
crate::host::local! {
    static STREAMING: Cell<Option<Outflow>> = Cell::new(None);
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
    if let Some(outflow) = outflow.as_ref().filter(|_| may_leave_upload_unread(response.status)) {
        bytes = outflow.write_some(bytes).unwrap_or(bytes);
    }
    // The host buffers two writes, then blocks, so the head goes before any wait.
    ResponseOutparam::set(out, Ok(head));
    match outflow {
        Some(outflow) if response.body.is_stream() => block_on(send_stream(outflow, response.body)),
        Some(outflow) => outflow.send_whole(bytes),
        None => {}
    }
}

async fn send_stream(mut outflow: Outflow, mut body: Body) {
    #[cfg(feature = "std")]
    abandon_on_panic();
    loop {
        STREAMING.with(|slot| slot.set(Some(outflow)));
        let chunk = body.chunk().await;
        let Some(back) = STREAMING.with(Cell::take) else { return };
        outflow = back;
        match chunk {
            Ok(Some(chunk)) if outflow.write_now(&chunk).await => {}
            Ok(None) => return outflow.send_whole(&[]),
            _ => return,
        }
    }
}

/// Aborts the stream that is under way. Without this, the trap that follows a panic would look
/// like a clean end to the client.
#[cfg(any(feature = "std", feature = "runtime"))]
pub(crate) fn abandon() {
    drop(STREAMING.with(Cell::take));
}

#[cfg(feature = "std")]
fn abandon_on_panic() {
    static HOOKED: std::sync::Once = std::sync::Once::new();
    HOOKED.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(alloc::boxed::Box::new(move |panic| {
            report(panic);
            abandon();
        }));
    });
}
