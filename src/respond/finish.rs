//! From a running handler to its response.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use super::outcome::{Answer, Outcome, Running};
use super::{envelope, writer};
use crate::lean::starts_with;
use crate::message::{Request, Response};
use crate::wire::OUTSIDE_HEADERS;

/// Runs a handler to its response.
pub(crate) struct Finish {
    pub(crate) running: Running,
    pub(crate) request: Request,
}

impl Future for Finish {
    type Output = Response;

    #[inline(never)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Response> {
        let Self { running, request } = &mut *self;
        loop {
            let poll = running.poll(context);
            if let Some(takeover) = writer::takeover(request) {
                (takeover.0)(running, poll);
                continue;
            }
            match ready!(poll).respond(request) {
                Ok(response) => return Poll::Ready(response),
                Err(delegate) => *running = delegate,
            }
        }
    }
}

impl Outcome {
    /// The response, or the handler that will give it.
    fn respond(&mut self, request: &Request) -> Result<Response, Running> {
        if let Answer::Failed(_) | Answer::Refused(_) = self.answer {
            // The status and the `Content-*` headers described a successful value, so they must not
            // be applied to the error.
            self.status = None;
            if OUTSIDE_HEADERS.is_marked() {
                self.headers.retain(|name| !starts_with(name.as_bytes(), "content-"));
            }
        }
        let mut response =
            match core::mem::replace(&mut self.answer, Answer::Response(Response::new(()))) {
                Answer::Response(response) | Answer::Refused(response) => response,
                Answer::Delegate(start) => return Err(start(request, self.status, &self.headers)),
                Answer::Failed(error) | Answer::Declared(error) => {
                    envelope::reply(error, self.status.take(), request)
                }
            };
        response.status = self.status.unwrap_or(response.status);
        response.headers.overlay(&self.headers);
        Ok(response)
    }
}
