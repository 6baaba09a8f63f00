//! From a request to a handler's arguments.

pub(crate) mod body;
mod cookie;
mod extractor;
mod file_part;
mod form;
mod header;
mod json;
mod path;
mod query;
mod raw;
mod valid;
mod wrapper;

pub use cookie::Cookie;
pub use extractor::{Argument, Extractor};
pub use file_part::FilePart;
pub(crate) use file_part::base_name;
pub use form::Form;
pub use header::Header;
pub use json::Json;
pub use path::Path;
pub use query::Query;
pub use valid::Valid;
