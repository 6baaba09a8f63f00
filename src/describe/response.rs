use alloc::string::String;
use alloc::vec::Vec;

use super::schema::Schema;
use crate::wire::StatusCode;

/// One of the responses that an [`Operation`](super::Operation) can give.
#[derive(Clone, Debug)]
pub struct Response {
    pub(crate) status: Status,
    /// Whether the error pipeline writes it.
    pub(crate) is_error: bool,
    pub(crate) description: String,
    /// Each schema is under its media type.
    pub(crate) bodies: Vec<(String, Schema)>,
    pub(crate) headers: Vec<(String, Schema)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Exact(StatusCode),
    /// `2XX`, for a status that is a value and not a type.
    AnySuccess,
    /// `3XX`.
    AnyRedirect,
}

impl Response {
    pub(crate) fn new(status: Status, is_error: bool) -> Self {
        let (bodies, headers) = (Vec::new(), Vec::new());
        Self { status, is_error, description: String::new(), bodies, headers }
    }

    /// Says when it is sent. The default is the text of its status.
    pub fn description(&mut self, description: &str) -> &mut Self {
        self.description = description.into();
        self
    }

    /// Adds a body that it may have. `media_type` may be a range, such as `image/*` or `*/*`.
    pub fn body(&mut self, media_type: &str, schema: Schema) -> &mut Self {
        self.bodies.push((media_type.into(), schema));
        self
    }

    /// Adds a header that it may have.
    pub fn header(&mut self, name: &str, schema: Schema) -> &mut Self {
        self.headers.push((name.into(), schema));
        self
    }
}
