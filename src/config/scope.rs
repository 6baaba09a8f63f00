//! What log lines and `fetch` know of the request that is being polled.
//!
//! On WASI 0.3 an instance serves several requests at once, so a scope is current only for the
//! length of one poll, and never across a wait.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::RefCell;
use core::future::poll_fn;
use core::pin::Pin;

use crate::host::local;
use crate::lean::Used;
use crate::wire::Headers;

/// Keeps the code that reads a scope out of an app without `Log`.
static SCOPES: Used = Used::new();

local! {
    static CURRENT: RefCell<Option<Rc<Scope>>> = RefCell::new(None);
}

pub(crate) struct Scope {
    pub(crate) request_id: String,
    /// Whether log lines are JSON objects.
    pub(crate) json: bool,
    /// The request's `traceparent` and `tracestate`, if they are valid.
    pub(crate) trace: Headers,
}

impl Scope {
    #[inline]
    pub(crate) fn current() -> Option<Rc<Self>> {
        if SCOPES.is_marked() { CURRENT.with(|current| current.borrow().clone()) } else { None }
    }

    /// Awaits `future`, with this scope current whenever that is polled.
    pub(crate) async fn run<F: Future>(self: &Rc<Self>, mut future: Pin<&mut F>) -> F::Output {
        /// Puts the outer scope back, also when a native test unwinds.
        struct Outer(Option<Rc<Scope>>);
        impl Drop for Outer {
            fn drop(&mut self) {
                CURRENT.with(|current| current.replace(self.0.take()));
            }
        }

        SCOPES.mark();
        poll_fn(|context| {
            let _outer = Outer(CURRENT.with(|current| current.replace(Some(self.clone()))));
            future.as_mut().poll(context)
        })
        .await
    }
}

/// Adds the current request's trace to an outgoing one's headers, unless they name a trace.
pub(crate) fn pass_trace_on(headers: &mut Headers) {
    if let Some(scope) = Scope::current()
        && headers.bytes("traceparent").is_none()
    {
        headers.overlay(&scope.trace);
    }
}
