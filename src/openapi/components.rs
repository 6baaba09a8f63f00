//! The named schemas. A type may be read under other names than it is written, so each direction
//! has its own; where the two agree, they share one.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::take;

use schemars::SchemaGenerator;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::probes::MakeSchema;
use crate::validate::Constraints;

pub(super) const SCHEMAS: &str = "#/components/schemas/";
/// Stands in a reference until the inputs have their final names.
const INPUTS: &str = "#/inputs/";

pub(super) struct Components {
    inputs: SchemaGenerator,
    pub(super) outputs: SchemaGenerator,
}

impl Components {
    pub(super) fn new() -> Self {
        let settings = |path: &'static str| {
            SchemaSettings::draft2020_12()
                .with(|settings| settings.definitions_path = path[1..path.len() - 1].into())
        };
        Self {
            inputs: settings(INPUTS).for_deserialize().into(),
            outputs: settings(SCHEMAS).for_serialize().into(),
        }
    }

    pub(super) fn input(&mut self, make: MakeSchema, constrain: fn(&mut Constraints<'_>)) -> Value {
        let root = make(&mut self.inputs).to_value();
        let definitions = Value::Object(take(self.inputs.definitions_mut()));
        let mut document = Value::from_iter([("root", root), ("definitions", definitions)]);
        constrain(&mut Constraints::new(&mut document));
        if let Value::Object(definitions) = document["definitions"].take() {
            *self.inputs.definitions_mut() = definitions;
        }
        document["root"].take()
    }

    /// What an input's schema refers to, with `null` left out of its alternatives.
    pub(super) fn resolve<'a>(&'a self, mut schema: &'a Value) -> &'a Value {
        for _ in 0..16 {
            let name = schema["$ref"].as_str().map(Constraints::referred);
            schema = match (
                name.and_then(|name| self.inputs.definitions().get(&name)),
                schema["anyOf"].as_array().map(Vec::as_slice),
            ) {
                (Some(target), _) => target,
                (_, Some([target, null])) if null["type"] == "null" => target,
                _ => break,
            };
        }
        schema
    }

    pub(super) fn finish(mut self, document: &mut Value) {
        let (name, error) = super::outputs::error_schema();
        self.outputs.definitions_mut().insert(name.into(), error);
        let outputs = in_use(document, SCHEMAS, self.outputs.take_definitions(true));
        let inputs = in_use(document, INPUTS, self.inputs.take_definitions(true));
        // One that refers to a renamed input differs from its namesake too.
        let mut renamed = BTreeSet::new();
        let differs = |name: &String, renamed: &BTreeSet<String>| {
            let settled = |schema: &Value| {
                let mut schema = schema.clone();
                each_object(&mut schema, &mut |object| settle(object, renamed));
                schema
            };
            outputs.get(name).is_some_and(|output| settled(output) != settled(&inputs[name]))
        };
        while let Some(name) =
            inputs.keys().find(|name| !renamed.contains(*name) && differs(name, &renamed))
        {
            renamed.insert(name.clone());
        }
        let outputs = outputs.into_iter().map(|(name, schema)| (key(&name, false), schema));
        let inputs =
            inputs.into_iter().map(|(name, schema)| (key(&name, renamed.contains(&name)), schema));
        document["components"] = json!({ "schemas": outputs.chain(inputs).collect::<Value>() });
        each_object(document, &mut |object| settle(object, &renamed));
    }
}

/// The definitions under `path` that the document leads to. A query's struct, for one, was spelled
/// out as parameters.
fn in_use(document: &mut Value, path: &str, mut all: Map<String, Value>) -> Map<String, Value> {
    let references = |value: &mut Value, names: &mut Vec<String>| {
        each_object(value, &mut |object| {
            let reference = object.get("$ref").and_then(Value::as_str);
            names.extend(reference.filter(|to| to.starts_with(path)).map(Constraints::referred));
        });
    };
    let (mut used, mut names) = (Map::new(), Vec::new());
    references(document, &mut names);
    while let Some(name) = names.pop() {
        if let Some(mut schema) = all.remove(&name) {
            references(&mut schema, &mut names);
            used.insert(name, schema);
        }
    }
    used
}

/// A type's name, in the characters that OpenAPI allows for a component.
fn key(name: &str, as_input: bool) -> String {
    let allowed = |character: char| match character {
        'A'..='Z' | 'a'..='z' | '0'..='9' | '.' | '-' | '_' => String::from(character),
        _ => format!("-{:X}-", u32::from(character)),
    };
    name.chars().map(allowed).collect::<String>() + if as_input { "-Input" } else { "" }
}

/// Gives one schema its final form.
fn settle(schema: &mut Map<String, Value>, renamed: &BTreeSet<String>) {
    if let Some(Value::String(reference)) = schema.get_mut("$ref")
        && (reference.starts_with(INPUTS) || reference.starts_with(SCHEMAS))
    {
        let name = Constraints::referred(reference);
        let as_input = reference.starts_with(INPUTS) && renamed.contains(&name);
        *reference = String::from(SCHEMAS) + &key(&name, as_input);
    }
    schema.remove(Constraints::DEMANDED);
    bound_integer(schema);
}

/// schemars bounds only the small integers. In a component, `usize` has 32 bits.
fn bound_integer(schema: &mut Map<String, Value>) {
    let (minimum, maximum): (i64, u64) = match schema.get("format").and_then(Value::as_str) {
        Some("int32" | "int") => (i32::MIN.into(), i32::MAX as u64),
        Some("int64") => (i64::MIN, i64::MAX as u64),
        Some("uint32" | "uint") => (0, u32::MAX.into()),
        Some("uint64") => (0, u64::MAX),
        _ => return,
    };
    schema.entry("minimum").or_insert(minimum.into());
    schema.entry("maximum").or_insert(maximum.into());
}

fn each_object(value: &mut Value, change: &mut dyn FnMut(&mut Map<String, Value>)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_object(item, change)),
        Value::Object(object) => {
            change(object);
            object.values_mut().for_each(|member| each_object(member, change));
        }
        _ => {}
    }
}
