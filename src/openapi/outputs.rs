//! A handler's return value and its errors, as responses.

use alloc::format;
use alloc::string::ToString;

use serde_json::{Value, json};

use super::builder::Operation;
use super::components::{Components, SCHEMAS};
use super::probes::MakeSchema;
use crate::config;
use crate::wire::StatusCode;

/// What a return type says of the response.
#[derive(Clone, Copy, Default)]
pub enum Content {
    Empty,
    Text(&'static str),
    Bytes,
    Json(MakeSchema),
    Redirect,
    /// Any status, with no body.
    Status,
    /// Only ever an error.
    Error,
    #[default]
    Unknown,
}

impl Components {
    pub(super) fn responses(&mut self, operation: &Operation) -> Value {
        let content = if operation.has_writer { Content::Unknown } else { operation.content };
        let mut success = json!({ "description": "Success" });
        match content {
            Content::Text(media_type) => {
                success["content"] = json!({ media_type: { "schema": { "type": "string" } } })
            }
            Content::Bytes => success["content"] = json!({ "application/octet-stream": {} }),
            Content::Json(make) => {
                success["content"] =
                    json!({ "application/json": { "schema": make(&mut self.outputs) } })
            }
            Content::Unknown => success["content"] = json!({ "*/*": {} }),
            Content::Redirect => {
                success = json!({ "description": "A redirect", "headers": { "Location": { "schema": { "type": "string" } } } })
            }
            Content::Empty | Content::Status | Content::Error => {}
        }
        // The type of a `Reply` or a `StatusCode` does not say which status it holds.
        let mut responses = match content {
            Content::Error => json!({}),
            Content::Redirect => json!({ "3XX": success }),
            Content::Status | Content::Unknown => json!({ "2XX": success }),
            _ if operation.sets_status => json!({ "2XX": success }),
            _ => json!({ "200": success }),
        };
        // A handler's own response may have any status, and any body.
        let is_open =
            operation.has_own_errors || matches!(content, Content::Status | Content::Unknown);
        for status in &operation.errors {
            responses[status.to_string()] = error(StatusCode::from(*status).text(), is_open);
        }
        responses["default"] = error("An error", is_open);
        responses
    }
}

fn error(description: &str, is_open: bool) -> Value {
    let (problem, custom) =
        config::read(|config| (config.problem_details, config.error_handler.is_some()));
    let schema = json!({ "schema": { "$ref": format!("{SCHEMAS}{}", error_schema().0) } });
    let mut content = match (problem, custom) {
        (true, _) => json!({ "application/problem+json": schema }),
        (false, true) => json!({ "*/*": {} }),
        (false, false) => json!({ "application/json": schema }),
    };
    if is_open {
        content["*/*"] = json!({});
    }
    json!({ "description": description, "content": content })
}

/// The name and the schema of an error's body. The dot keeps it apart from any Rust type's name.
pub(super) fn error_schema() -> (&'static str, Value) {
    let (text, integer) = (json!({ "type": "string" }), json!({ "type": "integer" }));
    let properties = json!({ "field": text, "rule": text, "message": text });
    let field = object(&["field", "rule", "message"], properties);
    let fields = json!({ "type": "array", "items": field });
    if config::read(|config| config.problem_details) {
        let properties = json!({
            "type": text, "title": text, "status": integer, "detail": text, "instance": text,
            "error": text, "fields": fields,
        });
        return ("Mint.Problem", object(&["type", "title", "status", "error"], properties));
    }
    let properties = json!({ "code": integer, "error": text, "message": text, "fields": fields });
    ("Mint.Error", object(&["code", "error"], properties))
}

fn object(required: &[&str], properties: Value) -> Value {
    json!({ "type": "object", "required": required, "properties": properties })
}
