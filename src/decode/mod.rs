//! From bytes to a user's type.

mod buffered;
mod charset;
pub(crate) mod coding;
mod collect;
mod complaint;
pub(crate) mod cookies;
mod expected;
mod fault;
#[cfg(feature = "compression")]
mod gunzip;
pub(crate) mod json;
mod limits;
pub(crate) mod multipart;
pub(crate) mod pairs;
mod secrecy;
pub(crate) mod urlencoded;

pub(crate) use charset::Charset;
