//! The named schemas. A type may be read under other names than it is written, so each direction
//! has its own; where the two agree, they share one.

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
            let name = schema["$ref"].as_str().and_then(|path| path.strip_prefix(INPUTS));
            schema = match (
                name.and_then(|name| self.inputs.definitions().get(name)),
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
        let mut schemas = self.outputs.take_definitions(true);
        let inputs = self.inputs.take_definitions(true);
        // One that refers to a renamed input differs from its namesake too.
        let mut renamed: Vec<&str> = Vec::new();
        let differs = |name: &str, renamed: &[&str]| {
            let mut input = inputs[name].clone();
            settle_references(&mut input, renamed);
            schemas.get(name).is_some_and(|output| *output != input)
        };
        while let Some(name) =
            inputs.keys().find(|name| !renamed.contains(&name.as_str()) && differs(name, &renamed))
        {
            renamed.push(name);
        }
        schemas.extend(
            inputs.iter().map(|(name, schema)| (input_name(name, &renamed), schema.clone())),
        );
        let (name, error) = super::outputs::error_schema();
        schemas.insert(name.into(), error);
        document["components"] = json!({ "schemas": schemas });
        settle_references(document, &renamed);
        each_object(document, &mut bound_integer);
    }
}

fn input_name(name: &str, renamed: &[&str]) -> String {
    format!("{name}{}", if renamed.contains(&name) { "-Input" } else { "" })
}

fn settle_references(value: &mut Value, renamed: &[&str]) {
    each_object(value, &mut |object| {
        if let Some(name) = object.get("$ref").and_then(|path| path.as_str()?.strip_prefix(INPUTS))
        {
            let path = String::from(SCHEMAS) + &input_name(name, renamed);
            object.insert("$ref".into(), path.into());
        }
    });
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
