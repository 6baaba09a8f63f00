//! HTTP's own vocabulary: statuses, headers and the grammar of their values.

pub(crate) mod date;
mod escape;
mod headers;
pub(crate) mod parameters;
pub(crate) mod percent;
mod status;

pub(crate) use escape::{one_line, push_json};
pub use headers::Headers;
pub(crate) use headers::{OUTSIDE_HEADERS, is_token};
pub use status::StatusCode;
