//! Rules, written into a JSON schema. schemars knows only some of them.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use serde_json::{Map, Value, json};

use super::terms::Limit;
use crate::wire::percent;

/// The most newtypes and wrappers to follow at one place in a schema. Such a type can contain
/// itself, so the walk needs a limit.
const MAX_WRAPPERS: usize = 32;

/// A place in a schema.
#[derive(Debug)]
pub struct Constraints<'a> {
    /// The schema under `root`, and what it refers to under `definitions`.
    document: &'a mut Value,
    /// A JSON pointer.
    place: String,
    wrappers: usize,
    /// Ends the walk through a type that holds itself.
    visited: BTreeSet<String>,
}

impl<'a> Constraints<'a> {
    /// Marks a required `Option`, whose schema is that of a plain field: an absent `bool` is false,
    /// but an absent `Option<bool>` breaks the rule. It is taken out of the finished document.
    pub(crate) const DEMANDED: &'static str = "x-mint-demanded";

    pub(crate) fn new(document: &'a mut Value) -> Self {
        Self { document, place: "/root".into(), wrappers: 0, visited: BTreeSet::new() }
    }

    /// The name of the definition that a `$ref` leads to.
    pub(crate) fn referred(reference: &str) -> String {
        let name = percent::decode(reference.rsplit('/').next().unwrap_or_default().as_bytes());
        String::from_utf8_lossy(&name).replace("~1", "/").replace("~0", "~")
    }

    /// Runs `constrain` at a field; one with no name stands in its parent's place.
    pub fn field(&mut self, name: &str, constrain: fn(&mut Self)) {
        if name.is_empty() {
            return self.items("", constrain);
        }
        self.items(&format!("properties/{}", step(name)), constrain);
        self.items(&format!("prefixItems/{}", step(name)), constrain);
    }

    /// Runs `constrain` under `keyword`, or here if that is empty.
    pub fn items(&mut self, keyword: &str, constrain: fn(&mut Self)) {
        if !keyword.is_empty() {
            for parent in self.alternatives() {
                self.visit(format!("{parent}/{keyword}"), constrain);
            }
        } else if self.wrappers < MAX_WRAPPERS {
            self.wrappers += 1;
            constrain(self);
            self.wrappers -= 1;
        }
    }

    /// Runs `constrain` at the items of a list, or at the values of a map.
    pub fn each(&mut self, constrain: fn(&mut Self)) {
        self.items("items", constrain);
        self.items("additionalProperties", constrain);
        // These hold the values of a map whose keys are integers, or the variants of an enum.
        for keyword in ["patternProperties", "properties"] {
            for parent in self.alternatives() {
                let place = format!("{parent}/{keyword}");
                let members = self.document.pointer(&place).and_then(Value::as_object);
                let names: Vec<_> = members.into_iter().flat_map(Map::keys).cloned().collect();
                for name in names {
                    self.visit(format!("{place}/{}", step(&name)), constrain);
                }
            }
        }
    }

    /// Runs `constrain` at the keys of a map, which schemars gives no schema.
    pub fn keys(&mut self, constrain: fn(&mut Self)) {
        let any_text = json!({ "type": "string" });
        for parent in self.alternatives() {
            let schema = self.document.pointer_mut(&parent).and_then(Value::as_object_mut);
            // Integer keys are text on the wire, where a schema cannot give their range.
            let has_text_keys = |schema: &&mut Map<_, _>| {
                schema.get("additionalProperties").is_some_and(|values| *values != false)
            };
            let Some(schema) = schema.filter(has_text_keys) else { continue };
            schema.entry("propertyNames").or_insert(any_text.clone());
            self.visit(format!("{parent}/propertyNames"), constrain);
            if let Some(Value::Object(schema)) = self.document.pointer_mut(&parent) {
                schema.retain(|keyword, names| keyword != "propertyNames" || *names != any_text);
            }
        }
    }

    /// Runs `constrain` at one variant of an enum. Where `key` is the variant's alone, that finds
    /// it; otherwise its index does, as long as the schema lists all `count` of them.
    pub fn variant(
        &mut self,
        key: Option<&str>,
        index: usize,
        count: usize,
        constrain: fn(&mut Self),
    ) {
        let found = self.alternatives().into_iter().find_map(|place| {
            let schema = self.document.pointer(&place)?;
            let keyword = if schema.get("oneOf").is_some() { "oneOf" } else { "anyOf" };
            let branches = schema[keyword].as_array()?;
            // An `Option` around the enum has `anyOf` too, but is no definition of its own.
            let is_enum = keyword == "oneOf" || place != self.place;
            let at = match key {
                Some(key) => branches.iter().position(|one| one["properties"].get(key).is_some()),
                None => (branches.len() == count).then_some(index),
            };
            at.filter(|_| is_enum).map(|at| format!("{place}/{keyword}/{at}"))
        });
        if let Some(place) = found {
            self.visit(place, constrain);
        }
    }

    pub fn format(&mut self, rule: &str) {
        match rule {
            "alpha" => self.pattern("^[A-Za-z]+$"),
            "alphanumeric" => self.pattern("^[A-Za-z0-9]+$"),
            "numeric" => self.pattern("^[-+]?[0-9]+(\\.[0-9]+)?$"),
            "url" => self.set("format", "uri".into()),
            "uri" => {
                self.set("format", "uri-reference".into());
                self.pattern("^(/|[A-Za-z][A-Za-z0-9+.-]*:)");
            }
            _ => self.set("format", rule.into()),
        }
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
        if let Some(number) = number(&bound.to_string()) {
            self.set(keyword, number);
        }
    }

    pub fn one_of(&mut self, choices: &[&dyn Display]) {
        let value = |text: String| {
            number(&text).filter(|_| !self.has_type("string")).unwrap_or(Value::String(text))
        };
        let mut values: Vec<Value> = choices.iter().map(ToString::to_string).map(value).collect();
        values.extend(self.has_type("null").then_some(Value::Null));
        self.set("enum", values.into());
    }

    /// An `Option` must be `Some`; anything else must not be empty.
    pub fn required(&mut self, is_option: bool) {
        if is_option {
            return self.demand();
        }
        let has_minimum = self.here().is_some_and(|schema| {
            ["minLength", "minItems", "minProperties"]
                .iter()
                .any(|keyword| schema.get(*keyword).is_some_and(|minimum| *minimum != 0))
        });
        if !has_minimum {
            self.length(Limit::Min, 1);
        }
    }

    /// As [`required`](Self::required), for an item of a list or a map.
    pub fn required_item(&mut self) {
        if !self.has_type("null") {
            return self.required(false);
        }
        self.set("not", json!({ "type": "null" }));
    }

    /// schemars writes this rule itself for a field, but not for its items.
    pub fn contains(&mut self, text: &str) {
        let escaped = text.chars().flat_map(|character| {
            r"\^$.*+?()[]{}|".contains(character).then_some('\\').into_iter().chain([character])
        });
        self.pattern(&escaped.collect::<String>());
    }

    /// schemars leaves the field out of `required` if it has a default.
    fn demand(&mut self) {
        self.set(Self::DEMANDED, true.into());
        let Some((parent, name)) = self.place.rsplit_once("/properties/") else { return };
        if !name.contains('/')
            && let Some(Value::Object(parent)) = self.document.pointer_mut(parent)
        {
            add_once(parent, "required", name.replace("~1", "/").replace("~0", "~").into());
        }
    }

    /// A schema has room for one pattern, which `contains` may have taken.
    pub fn pattern(&mut self, pattern: &str) {
        if let Some(schema) = self.here()
            && *schema.entry("pattern").or_insert(pattern.into()) != pattern
        {
            add_once(schema, "allOf", json!({ "pattern": pattern }));
        }
    }

    fn set(&mut self, keyword: &str, value: Value) {
        if let Some(schema) = self.here() {
            schema.insert(keyword.into(), value);
        }
    }

    fn here(&mut self) -> Option<&mut Map<String, Value>> {
        self.document.pointer_mut(&self.place)?.as_object_mut()
    }

    fn visit(&mut self, place: String, constrain: fn(&mut Self)) {
        if self.document.pointer(&place).is_some() && self.visited.insert(place.clone()) {
            let outer = core::mem::replace(&mut self.place, place);
            let wrappers = core::mem::take(&mut self.wrappers);
            constrain(self);
            (self.place, self.wrappers) = (outer, wrappers);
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
        while let Some(place) = places.get(next).cloned() {
            let schema = self.document.pointer(&place).unwrap_or(&Value::Null);
            let target = schema["$ref"]
                .as_str()
                .map(|reference| format!("/definitions/{}", step(&Self::referred(reference))));
            let branches = (0..schema["anyOf"].as_array().map_or(0, Vec::len))
                .map(|at| format!("{place}/anyOf/{at}"));
            for other in target.into_iter().chain(branches) {
                if !places.contains(&other) {
                    places.push(other);
                }
            }
            next += 1;
        }
        places
    }
}

/// A name as a step of a JSON pointer.
fn step(name: &str) -> String {
    name.replace('~', "~0").replace('/', "~1")
}

fn number(text: &str) -> Option<Value> {
    let whole = text.parse::<i64>().map(Value::from).or(text.parse::<u64>().map(Value::from));
    whole.or(text.parse::<f64>().map(Value::from)).ok().filter(Value::is_number)
}

/// A type is constrained again for each route that takes it.
fn add_once(schema: &mut Map<String, Value>, keyword: &str, item: Value) {
    if let Value::Array(items) = schema.entry(keyword).or_insert(json!([]))
        && !items.contains(&item)
    {
        items.push(item);
    }
}
