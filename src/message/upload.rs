//! `Expect: 100-continue`.
//!
//! Such a client holds its body back until it gets a `100 Continue`. A host sends that when the body
//! is first read, but only if the response has not begun.

use alloc::rc::{Rc, Weak};
use core::cell::RefCell;
use core::future::poll_fn;
use core::task::{Context, Poll};

use super::Body;
use crate::wire::Headers;

/// The body of such a request, while the app holds it and has read none of it.
#[derive(Default)]
pub(crate) struct Upload(RefCell<Weak<RefCell<Body>>>);

impl Upload {
    /// Gives the same body back for the app to hold.
    pub(super) fn track(&self, body: Body, headers: &Headers) -> Body {
        if headers.bytes("expect").is_none() {
            return body;
        }
        let (origin, size) = (body.origin, body.size());
        let unread = Rc::new(RefCell::new(body));
        self.0.replace(Rc::downgrade(&unread));
        let (mut unread, mut body) = (Some(unread), Body::default());
        let next = async move || {
            if let Some(shared) = &unread {
                poll_fn(|context| shared.borrow_mut().poll_ready(context)).await;
                body = shared.take();
                unread = None;
            }
            body.chunk().await
        };
        Body::around_stream(next).declared(origin, size)
    }

    /// Has the host ask the client for that body, and waits for its start. This comes before the
    /// head of a streamed response, whose stream may go on to read the body.
    pub(crate) fn poll_invite(&self, context: &mut Context<'_>) -> Poll<()> {
        let unread = self.0.borrow().upgrade();
        unread.map_or(Poll::Ready(()), |body| body.borrow_mut().poll_ready(context))
    }
}
