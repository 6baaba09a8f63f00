//! An operation's responses, with its errors in the configured format.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use serde_json::{Map, Value, json};

use super::components::{Components, SCHEMAS};
use crate::config;
use crate::describe::{Operation, Response, Schema, Status};
use crate::wire::StatusCode;

/// All that has been said of one status.
#[derive(Default)]
struct Merged<'a> {
    descriptions: Vec<&'a str>,
    bodies: Vec<&'a (String, Schema)>,
    headers: Vec<&'a (String, Schema)>,
}

pub(super) fn responses(operation: &Operation, components: &mut Components) -> Value {
    let mut error_bodies = error_bodies();
    if operation.is_open {
        error_bodies.push(("*/*".into(), Schema::any()));
    }
    let mut all = BTreeMap::<String, Merged<'_>>::new();
    for response in &operation.responses {
        for status in sent_as(response) {
            let (key, text) = key_and_text(status);
            let merged = all.entry(key).or_default();
            let text = if response.description.is_empty() { text } else { &response.description };
            if !merged.descriptions.contains(&text) {
                merged.descriptions.push(text);
            }
            merged.bodies.extend(if response.is_error { &error_bodies } else { &response.bodies });
            merged.headers.extend(&response.headers);
        }
    }
    let bodies = error_bodies.iter().collect();
    all.insert(
        "default".into(),
        Merged { descriptions: vec!["An error"], bodies, headers: vec![] },
    );
    all.into_iter().map(|(key, merged)| (key, merged.into_value(components))).collect()
}

/// The statuses that the client sees, which for an error are up to the error handler.
fn sent_as(response: &Response) -> Vec<Status> {
    let stated = config::read(|config| {
        let is_handled = response.is_error && config.has_own_error_handler();
        let mut changes = config.error_format.statuses.iter().rev();
        let change =
            changes.find(|(from, _)| is_handled && response.status == Status::Exact(*from));
        change.map(|(_, sent)| sent.iter().copied().map(Status::Exact).collect())
    });
    stated.unwrap_or(vec![response.status])
}

/// Whether the error handler has said that it never sends this status.
#[cfg(all(feature = "openapi-check", not(target_family = "wasm")))]
pub(super) fn is_replaced(status: StatusCode) -> bool {
    !sent_as(&Response::new(Status::Exact(status), true)).contains(&Status::Exact(status))
}

fn key_and_text(status: Status) -> (String, &'static str) {
    match status {
        Status::AnySuccess => ("2XX".into(), "Success"),
        Status::AnyRedirect => ("3XX".into(), "A redirect"),
        Status::Exact(StatusCode::OK) => ("200".into(), "Success"),
        Status::Exact(status) => (status.to_string(), status.text()),
    }
}

impl Merged<'_> {
    fn into_value(self, components: &mut Components) -> Value {
        let mut response = json!({ "description": self.descriptions.join("\n\n") });
        let mut content = BTreeMap::<&str, Vec<Option<Value>>>::new();
        for (media_type, schema) in self.bodies {
            let (schemas, schema) =
                (content.entry(media_type).or_default(), components.output(schema));
            if !schemas.contains(&schema) {
                schemas.push(schema);
            }
        }
        for (media_type, schemas) in content {
            // One body that may be anything leaves the media type without a schema.
            response["content"][media_type] = match Option::<Vec<_>>::from_iter(schemas).as_deref()
            {
                None => json!({}),
                Some([only]) => json!({ "schema": only }),
                Some(several) => json!({ "schema": { "anyOf": several } }),
            };
        }
        let mut headers = Map::new();
        for (name, schema) in self.headers {
            if !headers.keys().any(|other| other.eq_ignore_ascii_case(name)) {
                let schema = components.output(schema).unwrap_or(json!({}));
                headers.insert(name.clone(), json!({ "schema": schema }));
            }
        }
        if !headers.is_empty() {
            response["headers"] = headers.into();
        }
        response
    }
}

/// The bodies that the error pipeline writes, each under its media type.
fn error_bodies() -> Vec<(String, Schema)> {
    config::read(|config| match &config.error_format.bodies[..] {
        _ if config.problem_details => vec![("application/problem+json".into(), problem())],
        _ if !config.has_own_error_handler() => vec![("application/json".into(), envelope())],
        [] => vec![("*/*".into(), Schema::any())],
        stated => stated.to_vec(),
    })
}

fn envelope() -> Schema {
    let (text, integer) = (json!({ "type": "string" }), json!({ "type": "integer" }));
    let properties = json!({ "code": integer, "error": text, "message": text, "fields": fields() });
    named("Mint.Error", object(&["code", "error"], properties))
}

fn problem() -> Schema {
    let (text, integer) = (json!({ "type": "string" }), json!({ "type": "integer" }));
    let properties = json!({
        "type": text, "title": text, "status": integer, "detail": text, "instance": text,
        "error": text, "fields": fields(),
    });
    named("Mint.Problem", object(&["type", "title", "status", "error"], properties))
}

fn fields() -> Value {
    let text = json!({ "type": "string" });
    let properties = json!({ "field": text, "rule": text, "message": text });
    json!({ "type": "array", "items": object(&["field", "rule", "message"], properties) })
}

fn object(required: &[&str], properties: Value) -> Value {
    json!({ "type": "object", "required": required, "properties": properties })
}

/// The dot in `name` keeps it apart from any Rust type's name.
fn named(name: &'static str, schema: Value) -> Schema {
    Schema::generated(move |generator| {
        generator.definitions_mut().entry(name).or_insert_with(|| schema.clone());
        json!({ "$ref": format!("{SCHEMAS}{name}") })
    })
}
