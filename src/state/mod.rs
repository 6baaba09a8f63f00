//! What the app itself gives to its handlers: the values of `state =` lines, and its settings.

pub mod check;
mod env;
mod extractor;
mod fields;
pub mod line;
mod scope;

pub use env::Env;
pub use extractor::State;
#[cfg(not(target_family = "wasm"))]
pub(crate) use scope::Replaced;
