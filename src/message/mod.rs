//! The types that every step shares.

mod body;
mod handler;
#[cfg(feature = "http")]
pub(crate) mod http;
mod request;
mod response;
pub(crate) mod sendable;
mod upload;
mod wildcard;

pub use body::Body;
pub(crate) use body::Origin;
pub use handler::{Handler, Next};
pub use request::Request;
#[cfg(target_family = "wasm")]
pub(crate) use request::Source;
#[cfg(all(target_family = "wasm", not(feature = "p3")))]
pub(crate) use request::{ASKS_BODY, ASKS_HEADERS};
pub use response::Response;
pub use wildcard::Wildcard;

/// A boxed future.
pub(crate) type Pending<'a, T> = core::pin::Pin<alloc::boxed::Box<dyn Future<Output = T> + 'a>>;
