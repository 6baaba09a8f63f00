//! What the app itself gives to its handlers: the values of `state =` lines, and its settings.

pub mod check;
mod extractor;
pub mod line;
mod scope;

pub use extractor::State;
#[cfg(not(target_family = "wasm"))]
pub(crate) use scope::Replaced;
