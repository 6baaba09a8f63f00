//! What an operation reads, as parameters, a request body and credentials.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::components::Components;
use super::parameters::{self, Field};
use crate::describe::walk::Entry;
use crate::describe::{Argument, Carrier, Location, Operation, Security, Source};

#[derive(Default)]
pub(super) struct Inputs {
    /// The schemas of the wildcards: by position, by name, and for all the others.
    by_position: Vec<Value>,
    by_name: Map<String, Value>,
    remaining: Option<Value>,
    parameters: Vec<Value>,
    pub(super) body: Option<Value>,
    /// Each scheme comes with whether a request must use it.
    pub(super) security: Vec<(Security, bool)>,
}

impl Inputs {
    pub(super) fn of(operation: &Operation, components: &mut Components) -> Self {
        let mut inputs = Self { security: operation.security.clone(), ..Self::default() };
        for argument in &operation.arguments {
            inputs.argument(argument, components);
        }
        for parameter in &operation.parameters {
            let schema = components.input(&parameter.schema).unwrap_or(json!({}));
            let (name, required) = (parameter.name.clone(), parameter.required);
            let field = Field { name, schema, required, ..Field::default() };
            inputs.parameter(parameter.location, field, &parameter.description);
        }
        for (media_type, schema) in &operation.bodies {
            let body = inputs.body.get_or_insert(json!({ "content": {} }));
            if operation.needs_body {
                body["required"] = true.into();
            }
            if body["content"].get(media_type).is_none() {
                let schema = components.input(schema);
                body["content"][media_type] =
                    schema.map_or(json!({}), |one| json!({ "schema": one }));
            }
        }
        inputs
    }

    /// The wildcards of `entry`, which are listed as `names`, and then the other parameters.
    pub(super) fn into_parameters(self, entry: &Entry, names: &[&str]) -> Vec<Value> {
        let wildcards = names.iter().enumerate().map(|(at, name)| self.wildcard(entry, at, name));
        let mut all: Vec<Value> = wildcards.collect();
        all.extend(self.parameters);
        all
    }

    fn wildcard(&self, entry: &Entry, at: usize, name: &str) -> Value {
        let named = || self.by_name.get(*entry.wildcards.get(at)?);
        let schema = self.by_position.get(at).or_else(named).or(self.remaining.as_ref());
        let schema = schema.cloned().unwrap_or(json!({ "type": "string" }));
        let is_rest = entry.subtree && entry.path.ends_with('}') && at + 1 == entry.wildcards.len();
        let mut parameter = json!({ "name": name, "in": "path", "required": true });
        let unless_described = is_rest.then_some("The rest of the path; it may hold `/`.");
        if let Some(description) = schema["description"].as_str().or(unless_described) {
            parameter["description"] = description.into();
        }
        parameter["schema"] = schema;
        parameter
    }

    fn argument(&mut self, argument: &Argument, components: &mut Components) {
        let schema = components.input(&argument.schema).unwrap_or(json!({}));
        match (argument.source, parameters::of(components, &schema, argument.optional)) {
            (Source::Json, _) => {
                let content = json!({ "application/json": { "schema": schema } });
                self.body = Some(json!({ "required": !argument.optional, "content": content }));
            }
            (Source::Form, fields) => self.body = Some(form(fields, schema)),
            (Source::Path, Some(fields)) => {
                self.by_name.extend(fields.into_iter().map(|field| (field.name, field.schema)));
            }
            (Source::Path, None) => {
                let target = components.resolve(&schema);
                match (target["prefixItems"].as_array(), target.get("items")) {
                    (Some(tuple), _) => self.by_position.extend(tuple.iter().cloned()),
                    (None, Some(item)) => self.remaining = Some(item.clone()),
                    _ => self.by_position.push(parameters::without_null(schema)),
                }
            }
            (Source::Pairs(location), Some(fields)) => {
                fields.into_iter().for_each(|field| self.field(location, field, components));
            }
            // A query without fixed names is listed as one free object.
            (Source::Pairs(Location::Query), None) => {
                let is_map = components.resolve(&schema)["type"] == "object";
                let schema = if is_map { schema } else { json!({ "type": "object" }) };
                let field = Field { name: "query".into(), schema, ..Field::default() };
                self.field(Location::Query, field, components);
            }
            (Source::Pairs(_), None) => {}
        }
    }

    fn field(&mut self, location: Location, mut field: Field, components: &Components) {
        let description = String::from(field.schema["description"].as_str().unwrap_or_default());
        if location == Location::Header {
            field.name = field.name.replace('_', "-");
            // OpenAPI joins a list with commas, at which not every list is split. One item always fits.
            if let Some(item) = components.resolve(&field.schema).get("items") {
                field.schema = item.clone();
            }
        }
        self.parameter(location, field, &description);
    }

    fn parameter(&mut self, location: Location, field: Field, description: &str) {
        let Field { name, schema, required, may_be_blank, is_map } = field;
        let is_named = |other: &str| match location {
            Location::Header => name.eq_ignore_ascii_case(other),
            _ => name == other,
        };
        if location == Location::Header && is_named("Authorization") {
            return self.authorization(required, description);
        }
        let mut parameter = json!({ "name": name, "in": location.as_str(), "required": required });
        if !description.is_empty() {
            parameter["description"] = description.into();
        }
        if may_be_blank && location == Location::Query {
            parameter["allowEmptyValue"] = true.into();
        }
        if is_map && location == Location::Query {
            (parameter["style"], parameter["explode"]) = ("deepObject".into(), true.into());
        }
        parameter["schema"] = schema;
        // Two arguments may read the same name.
        let same = self.parameters.iter_mut().find(|other| {
            other["in"] == location.as_str() && other["name"].as_str().is_some_and(is_named)
        });
        match same {
            Some(other) if required => *other = parameter,
            Some(_) => {}
            None => self.parameters.push(parameter),
        }
    }

    /// OpenAPI has tools ignore a parameter of this name, so the header is listed as a scheme.
    fn authorization(&mut self, required: bool, description: &str) {
        let mut all = self.security.iter_mut();
        match all.find(|(other, _)| matches!(other.carrier, Carrier::Authorization(_))) {
            Some((_, was_required)) => *was_required |= required,
            None => {
                let scheme = Security::header("Authorization").description(description);
                self.security.push((scheme, required));
            }
        }
    }
}

fn form(fields: Option<Vec<Field>>, schema: Value) -> Value {
    let listed = fields.as_deref().unwrap_or_default();
    let is_file =
        |schema: &Value| schema["format"] == "binary" || schema["items"]["format"] == "binary";
    let required: Vec<&String> =
        listed.iter().filter(|field| field.required).map(|field| &field.name).collect();
    let properties: Map<_, _> =
        listed.iter().map(|field| (field.name.clone(), field.schema.clone())).collect();
    let schema = if fields.is_some() {
        json!({ "type": "object", "properties": properties, "required": required })
    } else {
        schema
    };

    let mut content = json!({ "multipart/form-data": { "schema": schema } });
    if !properties.values().any(is_file) {
        content["application/x-www-form-urlencoded"] = json!({ "schema": schema });
    }
    json!({ "required": !required.is_empty(), "content": content })
}
