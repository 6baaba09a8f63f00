//! A struct's schema as the flat names of a query, a form, headers or cookies.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use super::components::Components;

/// How far nested structs are spelled out; one may hold itself.
const MAX_DEPTH: usize = 4;

pub(super) struct Parameter {
    pub(super) name: String,
    pub(super) schema: Value,
    /// Whether a request without it is refused.
    pub(super) required: bool,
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
            Some("boolean" | "object") => Some(Value::Null),
            Some("array") if target.get("prefixItems").is_none() => Some(Value::Array(Vec::new())),
            _ => None,
        };
        let required = needed
            && when_absent
                .is_none_or(|value| falls_short(&value, schema) || falls_short(&value, target));
        parameters.push(Parameter {
            name: format!("{prefix}{name}"),
            schema: without_null(schema.clone()),
            required,
            is_map: kind == "object",
        });
    }
}

/// Whether a default, such as 0 or an empty list, breaks the field's own rules.
fn falls_short(value: &Value, schema: &Value) -> bool {
    let below =
        |size: f64, keyword: &str| schema[keyword].as_f64().is_some_and(|minimum| size < minimum);
    let unlisted = !value.is_null()
        && schema["enum"].as_array().is_some_and(|choices| !choices.contains(value));
    unlisted
        || match value {
            Value::Array(items) => below(items.len() as f64, "minItems"),
            Value::String(text) => {
                below(text.chars().count() as f64, "minLength")
                    || (text.is_empty()
                        && (schema.get("format").or(schema.get("pattern")).is_some()))
            }
            Value::Number(number) => number.as_f64().is_some_and(|number| {
                below(number, "minimum") || schema["exclusiveMinimum"].as_f64() >= Some(number)
            }),
            _ => false,
        }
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
