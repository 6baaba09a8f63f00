//! What a handler came to, and the response that follows from it.

use alloc::boxed::Box;
use core::future::{poll_fn, ready};
use core::task::Poll;

use super::envelope;
use crate::error::Error;
use crate::message::{Next, Pending, Request, Response};
use crate::wire::{Headers, StatusCode};

/// A handler that is under way.
pub type Running = Pending<'static, Outcome>;

/// What a `ResponseWriter` leaves in the request: it runs the rest of the handler its own way.
pub(super) struct Takeover(pub(super) Box<dyn FnOnce(Running) -> Running>);

/// A return value with its `Result`, `Option` and `Reply` peeled off.
pub enum Answer {
    Response(Response),
    Delegate(Next),
    Failed(Error),
    /// The error of `Reply::err`, which its status and headers were meant for.
    Declared(Error),
    /// The `Err` of a `Result`, which made its own response.
    Refused(Response),
}

impl From<Result<Response, Error>> for Answer {
    fn from(result: Result<Response, Error>) -> Self {
        result.map_or_else(Self::Failed, Self::Response)
    }
}

/// The status and headers that the handler has asked for so far.
pub struct Draft<'a> {
    pub(crate) request: &'a Request,
    status: Option<StatusCode>,
    headers: Headers,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(request: &'a Request) -> Self {
        Self { request, status: None, headers: Headers::default() }
    }

    /// What was asked for earlier wins.
    pub(super) fn add(&mut self, status: Option<StatusCode>, mut headers: Headers) {
        self.status = self.status.or(status);
        headers.overlay(core::mem::take(&mut self.headers));
        self.headers = headers;
    }

    pub(crate) fn conclude(self, answer: Answer) -> Outcome {
        Outcome { answer, status: self.status, headers: self.headers }
    }
}

pub struct Outcome {
    pub(super) answer: Answer,
    pub(super) status: Option<StatusCode>,
    pub(super) headers: Headers,
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        Self { answer, status: None, headers: Headers::default() }
    }
}

/// Runs a handler to its response.
pub(crate) async fn finish(mut running: Running, request: Request) -> Response {
    let Outcome { answer, mut status, mut headers } = poll_fn(|context| {
        loop {
            let poll = running.as_mut().poll(context);
            let Some(takeover) =
                request.writer().take().and_then(|slot| slot.downcast::<Takeover>().ok())
            else {
                return poll;
            };
            let rest = core::mem::replace(&mut running, Box::pin(core::future::pending()));
            running = (takeover.0)(if let Poll::Ready(outcome) = poll {
                Box::pin(ready(outcome))
            } else {
                rest
            });
        }
    })
    .await;

    if let Answer::Failed(_) | Answer::Refused(_) = answer {
        // These were meant for the value that did not come.
        status = None;
        headers.0.retain(|(name, _)| {
            !name.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("content-"))
        });
    }
    let mut response = match answer {
        Answer::Response(response) | Answer::Refused(response) => response,
        Answer::Delegate(next) => next.handle(request).await,
        Answer::Failed(error) | Answer::Declared(error) => {
            envelope::reply(error, status.take(), &request)
        }
    };
    response.status = status.unwrap_or(response.status);
    response.headers.overlay(headers);
    response
}
