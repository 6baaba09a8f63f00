//! What a handler came to, and the response that follows from it.

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use super::{Running, envelope};
use crate::error::Error;
use crate::lean::starts_with;
use crate::message::{Handler, Request, Response};
use crate::wire::{Headers, OUTSIDE_HEADERS, StatusCode};

/// What a `ResponseWriter` leaves in the request: it runs the rest of the handler its own way.
pub(super) struct Takeover(pub(super) Box<Resume>);
type Resume = dyn FnOnce(&mut Running, Poll<Box<Outcome>>);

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
        headers.overlay(&self.headers);
        self.headers = headers;
    }

    /// An `Err` with a status of its own, which outranks one that was meant for the value.
    pub(crate) fn fail(&mut self, status: StatusCode, error: Error) -> Answer {
        self.status = Some(status);
        self.headers.retain(|name| !starts_with(name.as_bytes(), "content-"));
        Answer::Declared(error)
    }

    #[inline(never)]
    pub(crate) fn conclude(self, answer: Answer) -> Box<Outcome> {
        Box::new(Outcome { answer, status: self.status, headers: self.headers })
    }
}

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
            if let Some(takeover) = super::writer::takeover(request) {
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
            // These were meant for the value that did not come.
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
