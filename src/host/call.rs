use crate::error::Error;
use crate::message::{Pending, Response};

/// An outgoing request under way. Its two halves must be polled side by side: a server may answer
/// before it has read everything, or only after.
pub(crate) struct Call {
    /// Fails only if the body itself does; a server that stops reading is no error.
    pub(crate) upload: Pending<'static, Result<(), Error>>,
    pub(crate) response: Pending<'static, Result<Response, Error>>,
}
