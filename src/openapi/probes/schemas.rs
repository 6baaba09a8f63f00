//! Does a type have a schema, and rules to add to it?

use alloc::borrow::Cow;
use core::mem::take;

use schemars::{JsonSchema, SchemaGenerator, json_schema};
use serde_json::{Value, json};

use crate::bind::Probe;
use crate::describe::Schema;
use crate::extract::FilePart;
use crate::validate::Constraints;

pub trait HasSchema<T: JsonSchema> {
    fn schema(&self) -> Schema {
        Schema::of::<T>()
    }
}
impl<T: JsonSchema> HasSchema<T> for &Probe<T> {}

pub trait NoSchema {
    fn schema(&self) -> Schema {
        any_json()
    }
}
impl<T> NoSchema for Probe<T> {}

pub trait IsOption {
    fn is_option(&self) -> bool {
        true
    }
}
impl<T> IsOption for &Probe<Option<T>> {}

pub trait NoOption {
    fn is_option(&self) -> bool {
        false
    }
}
impl<T> NoOption for Probe<T> {}

/// The schema of a type that derives none.
pub(super) fn any_json() -> Schema {
    Schema::new(json!({}))
}

/// `schema`, with the rules of its type written into it and into the types that it names.
pub(super) fn constrained(schema: Schema, constrain: fn(&mut Constraints<'_>)) -> Schema {
    Schema::generated(move |generator| {
        let root = schema.to_value(generator).unwrap_or(json!({}));
        let definitions = Value::Object(take(generator.definitions_mut()));
        let mut document = Value::from_iter([("root", root), ("definitions", definitions)]);
        constrain(&mut Constraints::new(&mut document));
        if let Value::Object(definitions) = document["definitions"].take() {
            *generator.definitions_mut() = definitions;
        }
        document["root"].take()
    })
}

impl JsonSchema for FilePart {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "FilePart".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> schemars::Schema {
        json_schema!({ "type": "string", "format": "binary", "contentMediaType": "application/octet-stream" })
    }
}
