//! Rules, written into a JSON schema. schemars knows only some of them.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use serde_json::Value;

use super::rules::Limit;

/// A place in a schema.
#[derive(Debug)]
pub struct Constraints<'a> {
    /// The schema under `root`, and what it refers to under `definitions`.
    document: &'a mut Value,
    /// A JSON pointer.
    place: String,
    /// Ends the walk through a type that holds itself.
    visited: BTreeSet<String>,
}

impl<'a> Constraints<'a> {
    pub(crate) fn new(document: &'a mut Value) -> Self {
        Self { document, place: "/root".into(), visited: BTreeSet::new() }
    }

    /// Runs `constrain` at a field; one with no name stands in its parent's place.
    pub fn field(&mut self, name: &str, constrain: fn(&mut Self)) {
        let step = if name.is_empty() {
            String::new()
        } else {
            format!("properties/{}", name.replace('~', "~0").replace('/', "~1"))
        };
        self.items(&step, constrain);
    }

    /// Runs `constrain` under `keyword`, or here if that is empty.
    pub fn items(&mut self, keyword: &str, constrain: fn(&mut Self)) {
        if keyword.is_empty() {
            return constrain(self);
        }
        for parent in self.alternatives() {
            let place = format!("{parent}/{keyword}");
            if self.document.pointer(&place).is_some() && self.visited.insert(place.clone()) {
                let outer = core::mem::replace(&mut self.place, place);
                constrain(self);
                self.place = outer;
            }
        }
    }

    pub fn format(&mut self, rule: &str) {
        let (keyword, value) = match rule {
            "url" => ("format", "uri"),
            "uri" => ("format", "uri-reference"),
            "alpha" => ("pattern", "^[A-Za-z]+$"),
            "alphanumeric" => ("pattern", "^[A-Za-z0-9]+$"),
            "numeric" => ("pattern", "^[-+]?[0-9]+(\\.[0-9]+)?$"),
            _ => ("format", rule),
        };
        self.set(keyword, value.into());
    }

    pub fn length(&mut self, limit: Limit, bound: u64) {
        for (kind, what) in [("string", "Length"), ("array", "Items"), ("object", "Properties")] {
            if self.has_type(kind) && !matches!(limit, Limit::Max) {
                self.set(&format!("min{what}"), bound.into());
            }
            if self.has_type(kind) && !matches!(limit, Limit::Min) {
                self.set(&format!("max{what}"), bound.into());
            }
        }
    }

    pub fn range(&mut self, limit: Limit, bound: &dyn Display) {
        let keyword = match limit {
            Limit::Min => "minimum",
            Limit::Max => "maximum",
            Limit::Equal => "const",
            Limit::ExclusiveMin => "exclusiveMinimum",
            Limit::ExclusiveMax => "exclusiveMaximum",
        };
        if let Ok(number) = bound.to_string().parse() {
            self.set(keyword, Value::Number(number));
        }
    }

    pub fn one_of(&mut self, choices: &[&dyn Display]) {
        let value = |text: String| {
            text.parse()
                .ok()
                .filter(|_| !self.has_type("string"))
                .map_or(Value::String(text), Value::Number)
        };
        let mut values: Vec<Value> = choices.iter().map(ToString::to_string).map(value).collect();
        values.extend(self.has_type("null").then_some(Value::Null));
        self.set("enum", values.into());
    }

    pub fn not_empty(&mut self) {
        let place = self.document.pointer(&self.place);
        let has_minimum = ["minLength", "minItems", "minProperties"]
            .iter()
            .any(|keyword| place.is_some_and(|schema| schema.get(keyword).is_some()));
        if !has_minimum {
            self.length(Limit::Min, 1);
        }
    }

    fn set(&mut self, keyword: &str, value: Value) {
        if let Some(Value::Object(schema)) = self.document.pointer_mut(&self.place) {
            schema.insert(keyword.into(), value);
        }
    }

    fn has_type(&self, kind: &str) -> bool {
        let mut types = self
            .alternatives()
            .into_iter()
            .filter_map(|place| self.document.pointer(&place)?.get("type"));
        types.any(|types| {
            *types == kind
                || types.as_array().is_some_and(|types| types.iter().any(|other| other == kind))
        })
    }

    /// This place, and those that it leads to through references and `anyOf`.
    fn alternatives(&self) -> Vec<String> {
        let mut places = alloc::vec![self.place.clone()];
        let mut next = 0;
        while let Some((place, schema)) =
            places.get(next).and_then(|place| Some((place.clone(), self.document.pointer(place)?)))
        {
            let name = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next());
            let branches = (0..schema["anyOf"].as_array().map_or(0, Vec::len))
                .map(|at| format!("{place}/anyOf/{at}"));
            for other in name.map(|name| format!("/definitions/{name}")).into_iter().chain(branches)
            {
                if !places.contains(&other) {
                    places.push(other);
                }
            }
            next += 1;
        }
        places
    }
}
