//! What types, middleware and the table's annotations add to the OpenAPI document, the page that
//! shows it, and the test client's check against it.
#![cfg(feature = "openapi")]
// Many types here are only described, and their fields never read.
#![allow(dead_code)]

mod annotations;
#[cfg(feature = "openapi-check")]
mod check;
mod derived_errors;
mod describing;
mod error_handlers;
mod flattened;
mod names;
#[cfg(feature = "docs")]
mod page;
mod statuses;

use mint_wasi::Handler;
use mint_wasi::openapi::document;
use mint_wasi::testing::Client;
use serde_json::Value;

/// The one operation of a table with one route.
fn operation(table: &impl Handler) -> Value {
    let document = document(table);
    let paths = document["paths"].as_object().unwrap().values();
    let all: Vec<&Value> = paths.flat_map(|item| item.as_object().unwrap().values()).collect();
    assert_eq!(all.len(), 1, "{document:#}");
    all[0].clone()
}

/// An object's keys, sorted, with spaces between them.
fn keys(object: &Value) -> String {
    let members = object.as_object().unwrap_or_else(|| panic!("{object} is no object"));
    let mut keys: Vec<&str> = members.keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys.join(" ")
}

/// A client that also holds each response to the document, where the feature for that is on.
fn client(table: impl Handler) -> Client {
    let client = Client::new(table);
    #[cfg(feature = "openapi-check")]
    let client = client.check_document();
    client
}
