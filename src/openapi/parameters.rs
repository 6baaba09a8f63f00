//! A struct's schema as the flat names of a query, a form, headers or cookies.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::components::Components;
use crate::validate::Constraints;

/// How far nested structs are spelled out; one may hold itself.
const MAX_DEPTH: usize = 4;

#[derive(Default)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) schema: Value,
    /// Whether a request without it is refused.
    pub(super) required: bool,
    /// Whether a blank value counts as absent, and that is allowed.
    pub(super) may_be_blank: bool,
    pub(super) is_map: bool,
}

/// `None` if the schema is not that of a struct, or of an enum whose variants have fields.
pub(super) fn of(components: &Components, schema: &Value, optional: bool) -> Option<Vec<Field>> {
    let object = components.resolve(schema);
    let place = Place { components, prefix: String::new(), depth: 0, entered: Vec::new() };
    let fields = place.fields(object, !optional);
    let has_plain_variant = variants(object).any(|variant| {
        components.resolve(variant).get("type").is_some_and(|kind| kind != "object")
    });
    (object["properties"].is_object() || !(fields.is_empty() || has_plain_variant))
        .then_some(fields)
}

fn variants(object: &Value) -> impl Iterator<Item = &Value> {
    ["oneOf", "anyOf"].into_iter().filter_map(|keyword| object[keyword].as_array()).flatten()
}

/// Where in an argument's type a struct stands.
#[derive(Clone)]
struct Place<'a> {
    components: &'a Components,
    /// What comes before the names of its fields, such as `home.`.
    prefix: String,
    depth: usize,
    /// The types that are flattened into one another here; one may hold itself.
    entered: Vec<&'a Value>,
}

impl<'a> Place<'a> {
    /// The fields of `object`, with those of the structs and enums that are flattened into it.
    fn fields(&self, object: &'a Value, needed: bool) -> Vec<Field> {
        let mut fields = Vec::new();
        for (name, schema) in object["properties"].as_object().into_iter().flatten() {
            let mut required = object["required"].as_array().into_iter().flatten();
            let has_no_default = required.any(|other| other == name);
            fields.extend(self.property(name, schema, has_no_default, needed));
        }
        if let Some(target) = self.components.referred(object)
            && !self.entered.contains(&&object["$ref"])
        {
            let mut inside = self.clone();
            inside.entered.push(&object["$ref"]);
            fields.extend(inside.fields(target, needed));
        }
        for part in object["allOf"].as_array().into_iter().flatten() {
            fields.extend(self.fields(part, needed));
        }
        for variants in ["oneOf", "anyOf"].into_iter().filter_map(|key| object[key].as_array()) {
            fields.extend(one_of(variants.iter().map(|one| self.fields(one, needed)).collect()));
        }
        fields
    }

    /// One field, or if it is a struct, the fields of that.
    fn property(
        &self,
        name: &str,
        schema: &'a Value,
        has_no_default: bool,
        needed: bool,
    ) -> Vec<Field> {
        let target = self.components.resolve(schema);
        let item = self.components.resolve(&target["items"]);
        // A list of structs is shown by its first item.
        let (inner, step, needed) = if item["properties"].is_object() {
            (item, ".0.", false)
        } else if target["properties"].is_object() {
            (target, ".", needed && has_no_default)
        } else {
            let name = format!("{}{name}", self.prefix);
            return [scalar(name, schema, target, has_no_default, needed)].into();
        };
        if self.depth == MAX_DEPTH {
            return Vec::new();
        }
        let prefix = format!("{}{name}{step}", self.prefix);
        Self { prefix, depth: self.depth + 1, entered: Vec::new(), ..*self }.fields(inner, needed)
    }
}

/// The fields of all the variants of an enum. One is required only if every variant requires it.
fn one_of(variants: Vec<Vec<Field>>) -> Vec<Field> {
    let count = variants.len();
    let mut by_name: Vec<Vec<Field>> = Vec::new();
    for field in variants.into_iter().flatten() {
        match by_name.iter_mut().find(|namesakes| namesakes[0].name == field.name) {
            Some(namesakes) => namesakes.push(field),
            None => by_name.push([field].into()),
        }
    }
    let merged = by_name.into_iter().map(|namesakes| Field {
        name: namesakes[0].name.clone(),
        schema: any_of(namesakes.iter().map(|field| &field.schema)),
        required: namesakes.len() == count && namesakes.iter().all(|field| field.required),
        may_be_blank: namesakes.iter().all(|field| field.may_be_blank),
        is_map: namesakes.iter().all(|field| field.is_map),
    });
    merged.collect()
}

/// A schema that allows what any of `schemas` does. For an enum's tag, it lists the variants' names.
fn any_of<'a>(schemas: impl Iterator<Item = &'a Value>) -> Value {
    let mut distinct = Vec::new();
    for schema in schemas {
        if !distinct.contains(&schema) {
            distinct.push(schema);
        }
    }
    let names: Option<Vec<&str>> = distinct.iter().map(|schema| schema["const"].as_str()).collect();
    match (&distinct[..], names) {
        ([only], _) => (*only).clone(),
        (_, Some(names)) => json!({ "type": "string", "enum": names }),
        (several, None) => json!({ "anyOf": several }),
    }
}

/// A field that is not spelled out further. `target` is what `schema` refers to.
fn scalar(
    name: String,
    schema: &Value,
    target: &Value,
    has_no_default: bool,
    needed: bool,
) -> Field {
    let kind = without_null(target.clone()).get("type").cloned().unwrap_or_default();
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
    Field {
        name,
        schema: without_null(schema.clone()),
        required,
        may_be_blank: !required && !keeps_blanks,
        is_map: kind == "object",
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
