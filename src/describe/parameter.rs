use alloc::string::String;

use super::schema::Schema;

/// A header, a query parameter or a cookie that an [`Operation`](super::Operation) reads.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub(crate) location: Location,
    pub(crate) name: String,
    pub(crate) schema: Schema,
    pub(crate) description: String,
    pub(crate) required: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Location {
    Query,
    Header,
    Cookie,
}

impl Location {
    /// The value of OpenAPI's `in`.
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Query => "query",
            Self::Header => "header",
            Self::Cookie => "cookie",
        }
    }
}

impl Parameter {
    pub(super) fn new(location: Location, name: &str, schema: Schema) -> Self {
        Self { location, name: name.into(), schema, description: String::new(), required: false }
    }

    /// Says that a request without it is refused.
    pub fn required(&mut self) -> &mut Self {
        self.required = true;
        self
    }

    /// Says what it is for.
    pub fn description(&mut self, description: &str) -> &mut Self {
        self.description = description.into();
        self
    }
}
