//! The middleware that the library ships, and values in `wrap` lines.

mod cors;
mod cross_origin_protection;
#[cfg(feature = "openapi")]
mod document;
mod lines;
mod log;
#[cfg(feature = "log")]
mod log_crate;
mod timeout;
mod trace;
mod values;
