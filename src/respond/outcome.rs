//! What a handler comes to. That may be another handler, so these types hold each other.

use alloc::boxed::Box;
use core::task::{Context, Poll, Waker};

use crate::error::Error;
use crate::message::{Handler, Pending, Request, Response};
use crate::wire::{Headers, StatusCode};

/// Starts a handler that a handler has returned, with the status and headers asked for so far.
type Delegate = Box<dyn FnOnce(&Request, Option<StatusCode>, &Headers) -> Running>;

/// A return value with its `Result`, `Option` and `Reply` peeled off.
pub enum Answer {
    Response(Response),
    Delegate(Delegate),
    Failed(Error),
    /// The error of `Reply::err`, which its status and headers were meant for.
    Declared(Error),
    /// The `Err` of a `Result`, which made its own response.
    Refused(Response),
}

impl Answer {
    pub(crate) fn delegate(handler: impl Handler) -> Self {
        Self::Delegate(Box::new(|request, status, headers| {
            let (request, headers) = (request.share(), headers.clone());
            Running::later(async move {
                let answer = Self::Response(handler.handle(request).await);
                Box::new(Outcome { answer, status, headers })
            })
        }))
    }
}

impl From<Result<Response, Error>> for Answer {
    fn from(result: Result<Response, Error>) -> Self {
        result.map_or_else(Self::Failed, Self::Response)
    }
}

/// An answer, with the status and headers that were asked for on the way to it.
pub struct Outcome {
    pub(super) answer: Answer,
    pub(super) status: Option<StatusCode>,
    pub(super) headers: Headers,
}

impl From<Answer> for Box<Outcome> {
    fn from(answer: Answer) -> Self {
        Self::new(Outcome { answer, status: None, headers: Headers::default() })
    }
}

/// A handler that has been started. Most finish on their first poll, which is a direct call, and
/// only one that waits becomes a `dyn Future`. That matters because the first indirect call in a
/// new instance costs two page faults.
pub struct Running(State);

enum State {
    Ended(Option<Box<Outcome>>),
    Waiting(Pending<'static, Box<Outcome>>),
}

impl Running {
    /// Runs `handler` until it waits. It gets a real waker when it is next polled.
    pub(crate) fn start(handler: impl Future<Output = Box<Outcome>> + 'static) -> Self {
        let mut handler = Box::pin(handler);
        match handler.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => Self(State::Ended(Some(outcome))),
            Poll::Pending => Self(State::Waiting(handler)),
        }
    }

    /// Leaves `handler` to the next poll.
    pub(super) fn later(handler: impl Future<Output = Box<Outcome>> + 'static) -> Self {
        Self(State::Waiting(Box::pin(handler)))
    }

    pub(super) fn poll(&mut self, context: &mut Context<'_>) -> Poll<Box<Outcome>> {
        match &mut self.0 {
            State::Ended(outcome) => outcome.take().map_or(Poll::Pending, Poll::Ready),
            State::Waiting(handler) => handler.as_mut().poll(context),
        }
    }
}

impl From<Answer> for Running {
    #[inline(never)]
    fn from(answer: Answer) -> Self {
        Self(State::Ended(Some(answer.into())))
    }
}
