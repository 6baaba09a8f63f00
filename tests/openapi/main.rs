//! The OpenAPI document of a table.
#![cfg(feature = "openapi")]
// Most types here are only described, and their fields never read.
#![allow(dead_code)]

mod bodies;
mod constraints;
mod document;
mod errors;
mod parameters;
mod responses;
mod routes;
mod schemas;

use mint_wasi::Handler;
use serde_json::Value;

/// The document of `table`, which must hang together whatever else a test asks of it.
fn described(table: &impl Handler) -> Value {
    let document = mint_wasi::openapi::document(table);
    references_resolve(&document, &document);
    assert!(!document.to_string().contains("x-mint"), "{document:#}");
    for (path, item) in document["paths"].as_object().unwrap() {
        let mut wildcards: Vec<&str> =
            path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}')).collect();
        wildcards.sort_unstable();
        for operation in item.as_object().unwrap().values() {
            assert_eq!(names(operation, "path"), wildcards, "{path}");
        }
    }
    document
}

fn references_resolve(value: &Value, document: &Value) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| references_resolve(item, document)),
        Value::Object(members) => {
            if let Some(Value::String(reference)) = members.get("$ref") {
                assert!(document.pointer(&reference[1..]).is_some(), "{reference} in {document:#}");
            }
            members.values().for_each(|member| references_resolve(member, document));
        }
        _ => {}
    }
}

/// The one operation of a table with one route.
fn operation(table: &impl Handler) -> Value {
    let document = described(table);
    let paths = document["paths"].as_object().unwrap().values();
    let all: Vec<&Value> = paths.flat_map(|item| item.as_object().unwrap().values()).collect();
    assert_eq!(all.len(), 1, "{document:#}");
    all[0].clone()
}

/// The named schemas.
fn schemas(table: &impl Handler) -> Value {
    described(table)["components"]["schemas"].take()
}

/// The names of an operation's parameters in one location, sorted.
fn names<'a>(operation: &'a Value, location: &str) -> Vec<&'a str> {
    let all = operation["parameters"].as_array().into_iter().flatten();
    let mut names: Vec<&str> =
        all.filter(|one| one["in"] == location).map(|one| one["name"].as_str().unwrap()).collect();
    names.sort_unstable();
    names
}

fn parameter<'a>(operation: &'a Value, name: &str) -> &'a Value {
    let mut all = operation["parameters"].as_array().into_iter().flatten();
    all.find(|one| one["name"] == name).unwrap_or_else(|| panic!("no {name} in {operation:#}"))
}

/// An object's keys, sorted.
fn keys(object: &Value) -> Vec<&str> {
    let members = object.as_object().unwrap_or_else(|| panic!("{object} is no object"));
    let mut keys: Vec<&str> = members.keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}
