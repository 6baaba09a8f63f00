//! Pairs and JSON: nothing that was sent is lost, made up, or refused for the wrong cause.

#![allow(deprecated, reason = "the generic tables here are for types that have no rules")]

#[allow(dead_code, unused_imports, unused_macros, reason = "tests/api uses the rest")]
#[path = "../api/fixtures/mod.rs"]
mod fixtures;

mod buffered_bulk;
mod buffered_json;
mod buffered_nested;
mod buffered_pairs;
mod json;
mod lists;
mod parts;
mod ranges;
mod round_trip;
mod values;

/// Derives serde's traits for each item.
macro_rules! types {
    ($($item:item)*) => {$(#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)] $item)*};
}
pub(crate) use types;

pub(crate) fn posted<T: fixtures::Echo>(body: &str) -> mint_wasi::testing::TestResponse {
    fixtures::serving!(|value: mint_wasi::Json<T>| value).post("/").body(body.to_owned()).send()
}
