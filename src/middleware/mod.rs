//! Values for `wrap = …;`, and the trait to write your own.

#[allow(missing_docs)]
pub(crate) mod bind;
#[cfg(feature = "compression")]
mod compress;
mod contract;
mod cors;
mod cross_origin_protection;
mod log;
mod origins;
mod request_id;
mod timeout;
mod trace;
mod vary;

pub use self::log::Log;
#[cfg(feature = "compression")]
pub use compress::Compress;
pub use contract::Middleware;
pub use cors::{AnyOrigin, Cors, NamedOrigins};
pub use cross_origin_protection::CrossOriginProtection;
pub use request_id::RequestId;
pub use timeout::Timeout;
