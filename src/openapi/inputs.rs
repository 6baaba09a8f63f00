//! A handler's arguments, as parameters and a request body.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::builder::Builder;
use super::parameters::{self, Parameter};
use super::probes::MakeSchema;
use crate::validate::Constraints;

#[derive(Clone, Copy)]
pub struct Input {
    pub(super) place: Place,
    pub(super) optional: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Path,
    Query,
    Header,
    Cookie,
    Json,
    Form,
    Raw,
    Writer,
    Nowhere,
}

impl Input {
    pub(super) const fn at(place: Place) -> Self {
        Self { place, optional: false }
    }
}

impl Builder {
    /// Adds one argument to the route that is being described.
    pub fn input(
        &mut self,
        Input { place, optional }: Input,
        make: MakeSchema,
        constrain: fn(&mut Constraints<'_>),
    ) {
        self.operation.errors.extend(match place {
            Place::Raw | Place::Writer | Place::Nowhere => &[][..],
            Place::Json | Place::Form => &[400, 413, 415],
            _ => &[400],
        });
        match place {
            Place::Nowhere => {}
            Place::Writer => self.operation.has_writer = true,
            Place::Raw => {
                self.operation.body = Some(json!({ "content": { "application/octet-stream": {} } }))
            }
            _ => {
                let schema = self.components.input(make, constrain);
                self.typed_input(place, optional, schema);
            }
        }
    }

    fn typed_input(&mut self, place: Place, optional: bool, schema: Value) {
        let fields = parameters::of(&self.components, &schema, optional);
        match (place, fields) {
            (Place::Json, _) => {
                self.operation.body = Some(
                    json!({ "required": !optional, "content": { "application/json": { "schema": schema } } }),
                );
            }
            (Place::Form, fields) => self.operation.body = Some(form(fields, schema)),
            (Place::Path, Some(fields)) => self
                .operation
                .by_name
                .extend(fields.into_iter().map(|field| (field.name, field.schema))),
            (Place::Path, None) => {
                let target = self.components.resolve(&schema);
                match (target["prefixItems"].as_array(), target.get("items")) {
                    (Some(tuple), _) => self.operation.by_position.extend(tuple.iter().cloned()),
                    (None, Some(item)) => self.operation.remaining = Some(item.clone()),
                    _ => self.operation.by_position.push(parameters::without_null(schema)),
                }
            }
            (_, Some(fields)) => fields.into_iter().for_each(|field| self.parameter(place, field)),
            // Any names at all.
            (Place::Query, None) => {
                let schema = if self.components.resolve(&schema)["type"] == "object" {
                    schema
                } else {
                    json!({ "type": "object" })
                };
                self.parameter(
                    place,
                    Parameter { name: "query".into(), schema, ..Parameter::default() },
                );
            }
            (_, None) => {}
        }
    }

    fn parameter(&mut self, place: Place, field: Parameter) {
        let Parameter { name, schema, required, may_be_blank, is_map } = field;
        let (location, name) = match place {
            Place::Header => ("header", name.replace('_', "-")),
            Place::Cookie => ("cookie", name),
            _ => ("query", name),
        };
        let mut parameter = json!({ "name": name, "in": location, "required": required });
        if let Some(description) = schema.get("description") {
            parameter["description"] = description.clone();
        }
        if may_be_blank && place == Place::Query {
            parameter["allowEmptyValue"] = true.into();
        }
        if is_map && place == Place::Query {
            (parameter["style"], parameter["explode"]) = ("deepObject".into(), true.into());
        }
        // To OpenAPI a list in a header is one line with commas, and to us it is repeated lines.
        let item = self.components.resolve(&schema).get("items").filter(|_| place == Place::Header);
        parameter["schema"] = item.unwrap_or(&schema).clone();
        // Two arguments may read the same name.
        match self
            .operation
            .parameters
            .iter_mut()
            .find(|other| other["name"] == name && other["in"] == location)
        {
            Some(other) if required => *other = parameter,
            Some(_) => {}
            None => self.operation.parameters.push(parameter),
        }
    }
}

fn form(fields: Option<Vec<Parameter>>, schema: Value) -> Value {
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
