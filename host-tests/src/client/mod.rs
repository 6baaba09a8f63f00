//! An HTTP/1.1 client for loopback that hides nothing: it sends any bytes, can leave at any point,
//! and tells a cut body from a whole one.

mod exchange;
mod reply;
mod request;

pub use exchange::Exchange;
pub use reply::Reply;
pub use request::{Request, Upload};
