//! What can go wrong, and which status and words the client gets for it.

mod any;
#[allow(missing_docs)]
pub mod declared;
mod extract;
mod failure;
mod field;
mod http;
mod infer;
mod verdict;

pub use any::Error;
pub(crate) use any::VARIED_ERRORS;
pub use extract::ExtractError;
pub(crate) use extract::{MAX_LISTED, shorten, shorten_bytes};
pub use failure::Failure;
pub use field::FieldError;
pub use http::HttpError;
