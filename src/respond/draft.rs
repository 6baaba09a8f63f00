use alloc::boxed::Box;

use super::outcome::{Answer, Outcome};
use crate::error::Error;
use crate::lean::starts_with;
use crate::message::Request;
use crate::wire::{Headers, StatusCode};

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

    /// Adds the status and headers of one `Reply`. Wrappers are opened from the outside in, and the
    /// outer one wins a conflict; `Set-Cookie` values add up.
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
