//! From bytes to a user's type.

mod charset;
pub(crate) mod coding;
mod collect;
pub(crate) mod cookies;
mod expected;
#[cfg(feature = "compression")]
mod gunzip;
pub(crate) mod json;
pub(crate) mod multipart;
pub(crate) mod pairs;
pub(crate) mod urlencoded;

pub(crate) use charset::Charset;
