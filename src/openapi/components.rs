//! The named schemas. A type may be read under other names than it is written, so each direction
//! has its own; where the two agree, they share one.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use schemars::SchemaGenerator;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::names::component_key;
use super::type_names::{self, Ids, Renames};
use crate::describe::Schema;
use crate::validate::Constraints;

pub(super) const SCHEMAS: &str = "#/components/schemas/";
/// Stands in a reference until the inputs have their final names.
const INPUTS: &str = "#/inputs/";

pub(super) struct Components {
    inputs: SchemaGenerator,
    outputs: SchemaGenerator,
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

    pub(super) fn input(&mut self, schema: &Schema) -> Option<Value> {
        schema.to_value(&mut self.inputs)
    }

    pub(super) fn output(&mut self, schema: &Schema) -> Option<Value> {
        schema.to_value(&mut self.outputs)
    }

    /// The input that `schema` itself refers to, if it has a `$ref`.
    pub(super) fn referred(&self, schema: &Value) -> Option<&Value> {
        self.inputs.definitions().get(&Constraints::referred(schema["$ref"].as_str()?))
    }

    /// What an input's schema refers to, with `null` left out of its alternatives.
    pub(super) fn resolve<'a>(&'a self, mut schema: &'a Value) -> &'a Value {
        for _ in 0..16 {
            schema = match (self.referred(schema), schema["anyOf"].as_array().map(Vec::as_slice)) {
                (Some(target), _) => target,
                (_, Some([target, null])) if null["type"] == "null" => target,
                _ => break,
            };
        }
        schema
    }

    pub(super) fn finish(mut self, document: &mut Value) {
        let (outputs, output_ids) = in_use(document, SCHEMAS, &mut self.outputs);
        let (inputs, input_ids) = in_use(document, INPUTS, &mut self.inputs);
        let [for_outputs, for_inputs] = type_names::renames([&output_ids, &input_ids]);
        let outputs = rename(document, SCHEMAS, outputs, &for_outputs);
        let inputs = rename(document, INPUTS, inputs, &for_inputs);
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

/// The definitions under `path` that the document leads to, and the ids of their types. A query's
/// struct, for one, was spelled out as parameters.
fn in_use(
    document: &mut Value,
    path: &str,
    generator: &mut SchemaGenerator,
) -> (Map<String, Value>, Ids) {
    let mut all = generator.take_definitions(true);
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
    let mut ids = type_names::ids(generator);
    ids.retain(|name, _| used.contains_key(name));
    (used, ids)
}

/// Gives the definitions under `path`, and the references to them, their new names.
fn rename(
    document: &mut Value,
    path: &str,
    definitions: Map<String, Value>,
    renames: &Renames,
) -> Map<String, Value> {
    let mut redirect = |object: &mut Map<String, Value>| {
        if let Some(Value::String(reference)) = object.get_mut("$ref")
            && reference.starts_with(path)
            && let Some(name) = renames.get(&Constraints::referred(reference))
        {
            *reference = String::from(path) + &component_key(name);
        }
    };
    each_object(document, &mut redirect);
    let renamed = definitions.into_iter().map(|(name, mut schema)| {
        each_object(&mut schema, &mut redirect);
        (renames.get(&name).map_or(name, |name| component_key(name)), schema)
    });
    renamed.collect()
}

fn key(name: &str, as_input: bool) -> String {
    component_key(name) + if as_input { "-Input" } else { "" }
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
