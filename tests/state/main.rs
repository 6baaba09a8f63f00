//! `State`, `Env` and `Store`, natively, and what the test client does for them.

#[allow(dead_code)]
#[path = "../api/fixtures/log.rs"]
mod log;

mod cookies;
mod env;
mod lines;
#[cfg(feature = "store")]
mod store;
