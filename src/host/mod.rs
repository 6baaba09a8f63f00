//! The only code that names WASI. Each back end gives the same four things:
//!
//! - `stderr(line)`;
//! - `timer(duration)`, a future that counts from its creation;
//! - `send(request, body)`, which starts an outgoing [`Call`];
//! - `Watch`, which awaits a future unless nothing can ever wake it.
//!
//! The WASI ones also give `serve`, and the macro that exports it.
#![allow(unsafe_code)]

#[cfg(not(target_family = "wasm"))]
pub(crate) mod native;
#[cfg(all(target_family = "wasm", not(feature = "p3")))]
pub(crate) mod p2;
#[cfg(all(target_family = "wasm", feature = "p3"))]
pub(crate) mod p3;
#[cfg(feature = "sql-api")]
pub(crate) mod sql;

#[cfg(target_family = "wasm")]
mod abort;
mod call;
#[cfg(any(feature = "jwt", feature = "signed-cookies"))]
pub(crate) mod clock;
mod environment;
mod local;
mod random;
#[cfg(all(target_family = "wasm", feature = "runtime"))]
mod runtime;
#[cfg(target_family = "wasm")]
mod stderr;
mod stopwatch;
#[cfg(feature = "store")]
pub(crate) mod store;
#[cfg(target_family = "wasm")]
mod translate;
pub(crate) mod variables;

pub(crate) use call::Call;
pub(crate) use environment::environment_variable;
#[cfg(target_family = "wasm")]
pub(crate) use local::Local;
pub(crate) use local::local;
#[cfg(not(target_family = "wasm"))]
pub(crate) use native::{Watch, send, stderr, timer};
#[cfg(all(target_family = "wasm", not(feature = "p3")))]
pub use p2::export as bindings;
#[cfg(all(target_family = "wasm", not(feature = "p3")))]
pub(crate) use p2::{Incoming, Served, Watch, preload, send, serve, timer};
#[cfg(all(target_family = "wasm", feature = "p3"))]
pub use p3::export as bindings;
#[cfg(all(target_family = "wasm", feature = "p3"))]
pub(crate) use p3::{Incoming, Served, Watch, send, serve, timer};
pub(crate) use random::random_u64;
#[cfg(target_family = "wasm")]
pub(crate) use stderr::stderr;
pub(crate) use stopwatch::Stopwatch;

/// Says that the headers are about to be read, and with `_at_once` a body of up to so many bytes.
/// Only a new instance gains from knowing.
#[cfg(not(all(target_family = "wasm", not(feature = "p3"))))]
pub(crate) fn preload(_request: &crate::message::Request, _at_once: Option<u64>) {}
