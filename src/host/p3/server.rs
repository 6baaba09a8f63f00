//! One incoming request, from the host and back.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::RefCell;

use wasip3::http::types;
use wasip3::wit_bindgen::rt::async_support::{TaskCancelOnDrop, start_task};
use wasip3::wit_bindgen::yield_async;

use super::export::task_return;
use super::stream::{incoming, outgoing};
use crate::host::translate::{fields, method_name};
use crate::message::{Body, Origin, Request, Response, Source};
use crate::wire::Headers;

/// The host's request. Taking the body consumes it, so the authority is copied out first.
enum Incoming {
    Unread(types::Request),
    Read { authority: Option<String> },
}

impl Source for RefCell<Incoming> {
    fn headers(&self) -> Headers {
        match &*self.borrow() {
            Incoming::Unread(request) => Headers::from_outside(request.get_headers().copy_all()),
            Incoming::Read { .. } => Headers::default(),
        }
    }

    fn authority(&self) -> Option<String> {
        match &*self.borrow() {
            Incoming::Unread(request) => request.get_authority(),
            Incoming::Read { authority } => authority.clone(),
        }
    }

    fn body(&self, length: Option<u64>, _at_once: u64) -> Body {
        match self.replace(Incoming::Read { authority: self.authority() }) {
            Incoming::Unread(request) => incoming(
                |result| types::Request::consume_body(request, result),
                Origin::Client,
                length,
            ),
            Incoming::Read { .. } => Body::broken("the host would not open the body"),
        }
    }
}

pub(crate) fn serve<F: Future<Output = Response>>(
    source: types::Request,
    app: impl FnOnce(Request) -> F + 'static,
) -> i32 {
    start_task(async move {
        let cancel = TaskCancelOnDrop::new();
        let (method, target) = (method_name(source.get_method()), source.get_path_with_query());
        let source = Rc::new(RefCell::new(Incoming::Unread(source)));
        let Response { status, headers, body } =
            app(Request::of(method, target.unwrap_or_default(), Some(source))).await;

        let (contents, trailers, writing) = outgoing(body);
        let (response, _sent) = types::Response::new(fields(&headers), contents, trailers);
        if status != 200 {
            // The status has been checked, and a new response takes any valid one.
            let _ = response.set_status_code(status.as_u16());
        }
        cancel.forget();
        task_return(response);
        // Once the host has had its turn it is waiting for the body, so no write need wait. But an
        // error may leave an upload unread, and then Spin loses a body that comes after the head.
        if status.as_u16() < 400 {
            yield_async().await;
        }
        // A failed stream has logged itself, and its trailers tell the host.
        let _ = writing.await;
    })
}
