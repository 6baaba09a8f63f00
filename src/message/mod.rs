//! The types that every step shares.

mod body;
mod handler;
#[cfg(feature = "http")]
pub(crate) mod http;
mod request;
mod response;
pub(crate) mod sendable;
mod wildcard;

pub use body::Body;
pub(crate) use body::Origin;
pub(crate) use handler::Pending;
pub use handler::{Handler, Next};
pub use request::Request;
#[cfg(target_family = "wasm")]
pub(crate) use request::Source;
pub use response::Response;
pub use wildcard::Wildcard;
