//! The library as an app sees it, through the test client.
#![expect(deprecated, reason = "generic helpers get the warning that `T` may have rules")]

mod fixtures;

mod client;
mod errors;
mod go_examples;
mod input;
mod layers;
mod output;
mod settings;
mod table;
#[cfg(feature = "tower")]
mod tower;
mod validation;
