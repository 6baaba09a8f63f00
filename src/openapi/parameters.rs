//! A struct's schema as the flat names of a query, a form, headers or cookies.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

use super::components::Components;
use crate::validate::Constraints;

/// How far nested structs are spelled out; one may hold itself.
const MAX_DEPTH: usize = 4;

#[derive(Default)]
pub(super) struct Parameter {
    pub(super) name: String,
    pub(super) schema: Value,
    /// Whether a request without it is refused.
    pub(super) required: bool,
    /// Whether a blank value counts as absent, and that is allowed.
    pub(super) may_be_blank: bool,
    pub(super) is_map: bool,
}

/// `None` if the schema is not a struct's.
pub(super) fn of(
    components: &Components,
    schema: &Value,
    optional: bool,
) -> Option<Vec<Parameter>> {
    let object =
        Some(components.resolve(schema)).filter(|object| object["properties"].is_object())?;
    let mut parameters = Vec::new();
    collect(components, object, ("", 0), !optional, &mut parameters);
    Some(parameters)
}

fn collect(
    components: &Components,
    object: &Value,
    (prefix, depth): (&str, usize),
    needed: bool,
    parameters: &mut Vec<Parameter>,
) {
    for (name, schema) in object["properties"].as_object().into_iter().flatten() {
        let has_no_default = object["required"]
            .as_array()
            .is_some_and(|names| names.iter().any(|other| other == name));
        let target = components.resolve(schema);
        let item = components.resolve(&target["items"]);
        if target["properties"].is_object() || item["properties"].is_object() {
            // A list of structs is shown by its first item.
            let (inner, step, needed) = if item["properties"].is_object() {
                (item, ".0.", false)
            } else {
                (target, ".", needed && has_no_default)
            };
            if depth < MAX_DEPTH {
                collect(
                    components,
                    inner,
                    (&format!("{prefix}{name}{step}"), depth + 1),
                    needed,
                    parameters,
                );
            }
            continue;
        }
        let kind = without_null(target.clone())["type"].take();
        let when_absent = match kind.as_str() {
            _ if !has_no_default => schema.get("default").cloned().or(Some(Value::Null)),
            Some("boolean") => Some(false.into()),
            Some("object") => Some(Value::Object(Map::new())),
            Some("array") if target.get("prefixItems").is_none() => Some(Value::Array(Vec::new())),
            _ => None,
        };
        let demanded = schema.get(Constraints::DEMANDED).is_some()
            && schema.get("default").is_none_or(Value::is_null);
        let breaks_a_rule = |value| breaks(&value, schema) || breaks(&value, target);
        let required = needed && (demanded || when_absent.is_none_or(breaks_a_rule));
        let is_enum = schema.get("$ref").is_some() && target.get("enum").is_some();
        let keeps_blanks = match kind.as_str() {
            Some("string") => !is_enum && !is_nullable(schema),
            Some("integer" | "number" | "boolean") => false,
            _ => !is_nullable(schema) && target.get("oneOf").is_none(),
        };
        parameters.push(Parameter {
            name: format!("{prefix}{name}"),
            schema: without_null(schema.clone()),
            required,
            may_be_blank: !required && !keeps_blanks,
            is_map: kind == "object",
        });
    }
}

/// Whether a default, such as 0 or an empty list, breaks the field's own rules.
fn breaks(value: &Value, schema: &Value) -> bool {
    let bound = |keyword: &str| schema[keyword].as_f64();
    let outside = |size: f64, least: &str, most: &str| {
        bound(least).is_some_and(|least| size < least)
            || bound(most).is_some_and(|most| size > most)
    };
    let unlisted = !value.is_null()
        && schema["enum"].as_array().is_some_and(|choices| !choices.contains(value));
    unlisted
        || match value {
            Value::Array(items) => outside(items.len() as f64, "minItems", "maxItems"),
            Value::Object(members) => {
                outside(members.len() as f64, "minProperties", "maxProperties")
            }
            Value::String(text) => {
                outside(text.chars().count() as f64, "minLength", "maxLength")
                    || (text.is_empty() && has_form(schema))
            }
            Value::Number(number) => number.as_f64().is_some_and(|number| {
                outside(number, "minimum", "maximum")
                    || bound("exclusiveMinimum").is_some_and(|least| number <= least)
                    || bound("exclusiveMaximum").is_some_and(|most| number >= most)
            }),
            _ => false,
        }
}

/// Whether a rule gives the text a form, which empty text never has. Other formats are only hints.
fn has_form(schema: &Value) -> bool {
    schema.get("pattern").is_some()
        || matches!(schema["format"].as_str(), Some("email" | "uri" | "uuid"))
}

fn is_nullable(schema: &Value) -> bool {
    let holds_null = |choices: &Value| {
        choices
            .as_array()
            .is_some_and(|all| all.iter().any(|one| one == "null" || one["type"] == "null"))
    };
    holds_null(&schema["type"]) || holds_null(&schema["anyOf"])
}

/// Pairs have no `null`: an absent value is simply left out.
pub(super) fn without_null(schema: Value) -> Value {
    let Value::Object(mut schema) = schema else { return schema };
    for keyword in ["type", "enum", "anyOf"] {
        if let Some(Value::Array(choices)) = schema.get_mut(keyword) {
            choices.retain(|choice| {
                !(choice.is_null()
                    || choice["type"] == "null"
                    || (keyword == "type" && choice == "null"))
            });
        }
    }
    if let Some([only]) =
        schema.get_mut("type").and_then(Value::as_array_mut).map(Vec::as_mut_slice)
    {
        let only = only.take();
        schema.insert("type".into(), only);
    }
    if let Some([Value::Object(only)]) =
        schema.get_mut("anyOf").and_then(Value::as_array_mut).map(Vec::as_mut_slice)
    {
        let only = core::mem::take(only);
        schema.extend(only);
        schema.remove("anyOf");
    }
    schema.retain(|keyword, value| !(keyword == "default" && value.is_null()));
    schema.into()
}
