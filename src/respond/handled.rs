//! The tag of an error, for a test whose app writes errors in a shape of its own.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::Cell;

use crate::config::{self, Config};
use crate::error::Failure;
use crate::message::{Request, Response};
use crate::wire::StatusCode;

/// The test client puts this in a request. It gets the tag of the last failure that the app's
/// error handler has answered, and the status of that answer.
#[derive(Clone, Default)]
pub(crate) struct Handled(Rc<Cell<Option<(String, StatusCode)>>>);

impl Handled {
    pub(super) fn note(failure: &Failure, response: &Response, request: &Request) {
        if let Some(handled) = request.get::<Self>()
            && config::read(Config::has_own_error_handler)
        {
            handled.0.set(Some((failure.tag().into(), response.status)));
        }
    }

    /// The tag, unless middleware has since put a response of another status in the error's place.
    pub(crate) fn tag(&self, sent: StatusCode) -> Option<String> {
        self.0.take().filter(|(_, status)| *status == sent).map(|(tag, _)| tag)
    }
}
