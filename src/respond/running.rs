//! A handler that has been started.

use alloc::boxed::Box;
use core::task::{Context, Poll, Waker};

use super::outcome::{Answer, Outcome};
use crate::message::Pending;

/// Most handlers never wait, and those are never called through a vtable: a new instance pays two
/// page faults for its first indirect call.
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
