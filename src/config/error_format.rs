//! What an error handler says of its replies, for the OpenAPI document.

use alloc::string::String;
use alloc::vec::Vec;

use crate::describe::Schema;
use crate::wire::StatusCode;

#[derive(Clone)]
pub(crate) struct ErrorFormat {
    /// Each schema is under its media type.
    pub(crate) bodies: Vec<(String, Schema)>,
    /// The status of a failure, and those that the handler sends in its place.
    pub(crate) statuses: Vec<(StatusCode, Vec<StatusCode>)>,
}

impl ErrorFormat {
    pub(super) const UNSTATED: Self = Self { bodies: Vec::new(), statuses: Vec::new() };
}
