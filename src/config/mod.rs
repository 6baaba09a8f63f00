//! The settings, where they are kept, and the log.

mod current;
#[cfg(feature = "openapi")]
mod error_format;
pub(crate) mod log;
#[cfg(feature = "log")]
pub(crate) mod log_bridge;
pub(crate) mod scope;
mod settings;
mod setup;

pub(crate) use current::read;
pub use settings::{Config, PairsDecoder};
pub use setup::{configure, initialize, initialize_once, reset};
