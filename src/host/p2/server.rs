//! `wasi:http/incoming-handler`.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::Cell;

use wasi::http::types::{IncomingRequest, OutgoingResponse, ResponseOutparam};

use super::reactor::block_on;
use super::stream::{Outflow, incoming};
use crate::host::translate::{fields, method_name};
use crate::message::{Body, Origin, Request, Response, Source};
use crate::wire::Headers;

/// The most that `blocking-write-and-flush` takes.
const ONE_CALL: usize = 4096;

/// Exports the table that the function `$app` makes.
#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($app:ident) => {
        const _: () = {
            use $crate::__private::bindings as wasi;

            struct Component;

            impl wasi::exports::http::incoming_handler::Guest for Component {
                fn handle(
                    request: wasi::http::types::IncomingRequest,
                    out: wasi::http::types::ResponseOutparam,
                ) {
                    $crate::__private::serve((request, out), $app)
        }
            }

            wasi::http::proxy::export!(Component with_types_in wasi);
        };
    };
}

/// What the host hands over for one request.
pub type Incoming = (IncomingRequest, ResponseOutparam);

impl Source for IncomingRequest {
    fn headers(&self) -> Headers {
        Headers(self.headers().entries())
    }

    fn authority(&self) -> Option<String> {
        self.authority()
    }

    fn body(&self, length: Option<u64>) -> Body {
        incoming(self.consume(), Origin::Client, length)
    }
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
    let target = source.path_with_query().unwrap_or_default();
    let request = Request::of(method_name(source.method()), target, Some(source.clone()));
    block_on(async {
        let response = app(request).await;
        if let Some(outflow) = send_head(out, response.status.as_u16(), &response.headers) {
            send_body(outflow, response.body).await;
        }
    });
}

/// The host buffers two writes, then blocks, so the head goes first.
fn send_head(out: ResponseOutparam, status: u16, headers: &Headers) -> Option<Outflow> {
    let response = OutgoingResponse::new(fields(headers));
    if status != 200 {
        response.set_status_code(status).ok()?;
    }
    // jco needs the body opened before the response is handed over.
    let body = response.body().ok()?;
    ResponseOutparam::set(out, Ok(response));
    Outflow::new(body)
}

async fn send_body(mut outflow: Outflow, mut body: Body) {
    if let Some(bytes) = body.whole() {
        let (bulk, last) = bytes.split_at(if bytes.len() > ONE_CALL { bytes.len() } else { 0 });
        if bytes.is_empty() {
            outflow.finish();
        } else if outflow.write(bulk).await {
            outflow.finish_with(last);
        }
        return;
    }
    #[cfg(feature = "std")]
    abandon_on_panic();
    loop {
        STREAMING.with(|slot| slot.set(Some(outflow)));
        let chunk = body.chunk().await;
        let Some(back) = STREAMING.with(Cell::take) else { return };
        outflow = back;
        match chunk {
            Ok(Some(chunk)) if outflow.write_now(&chunk).await => {}
            Ok(None) => return outflow.finish_with(&[]),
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
