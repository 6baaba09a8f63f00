//! The document, route by route.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::components::Components;
use super::outputs::Content;
use super::table::{Entry, Listing};
use crate::message::Handler;

/// What a pattern with no method is listed under.
const ANY_METHOD: [&str; 5] = ["get", "post", "put", "patch", "delete"];
/// OpenAPI 3.1 has no place for any other.
const METHODS: [&str; 8] = ["get", "post", "put", "patch", "delete", "head", "options", "trace"];

pub struct Builder {
    pub(super) components: Components,
    /// The route that is being described.
    pub(super) operation: Operation,
    info: Option<Value>,
    /// Where the table that serves the document is mounted.
    server: String,
    /// The mounts around the route that is being described.
    prefix: String,
    paths: Map<String, Value>,
    /// For each path with its wildcards' names left out, the path and the names that it is listed with.
    templates: BTreeMap<String, (String, &'static [&'static str])>,
    /// The paths and methods that a pattern has named itself.
    named: BTreeSet<(String, &'static str)>,
    ids: BTreeSet<String>,
}

#[derive(Default)]
pub(super) struct Operation {
    /// The schemas of the wildcards, by position and by name.
    pub(super) by_position: Vec<Value>,
    pub(super) by_name: Map<String, Value>,
    pub(super) parameters: Vec<Value>,
    pub(super) body: Option<Value>,
    pub(super) content: Content,
    pub(super) sets_status: bool,
    pub(super) has_writer: bool,
    pub(super) errors: BTreeSet<u16>,
    /// The handler is a table, whose own routes were listed instead.
    replaced: bool,
}

impl Builder {
    pub(super) fn new(server: &str) -> Self {
        Self {
            components: Components::new(),
            operation: Operation::default(),
            info: None,
            server: server.into(),
            prefix: String::new(),
            paths: Map::new(),
            templates: BTreeMap::new(),
            named: BTreeSet::new(),
            ids: BTreeSet::new(),
        }
    }

    /// `visit` has an arm of the table describe itself.
    pub(super) fn table(&mut self, listing: &'static Listing, visit: impl Fn(&mut Self, usize)) {
        self.info.get_or_insert_with(|| {
            let mut info = json!({ "title": listing.title.unwrap_or("API"), "version": listing.version.unwrap_or("0") });
            set_text(&mut info, "description", listing.description.unwrap_or_default());
            info
        });
        for entry in listing.entries {
            let outer = self.prefix.len();
            if entry.mount {
                self.prefix += entry.path.trim_end_matches('/');
            }
            self.operation = Operation::default();
            visit(self, entry.arm);
            self.prefix.truncate(outer);
            if !entry.mount && !self.operation.replaced {
                self.add(entry);
            }
        }
    }

    pub(super) fn instead(&mut self, table: &impl Handler) {
        let listed = self.named.len() + self.paths.len();
        table.describe(self);
        self.operation = Operation {
            replaced: self.named.len() + self.paths.len() > listed,
            ..Operation::default()
        };
    }

    fn add(&mut self, entry: &'static Entry) {
        // Two paths that differ only in their wildcards' names are one path to OpenAPI.
        let path = self.prefix.clone() + entry.path;
        let shape = path
            .split('/')
            .map(|segment| if segment.starts_with('{') { "{}" } else { segment })
            .collect::<Vec<_>>()
            .join("/");
        let (path, names) = self.templates.entry(shape).or_insert((path, entry.wildcards)).clone();

        let own = core::mem::take(&mut self.operation);
        let mut operation = json!({ "responses": self.components.responses(&own) });
        let (summary, description) =
            entry.docs.trim().split_once('\n').unwrap_or((entry.docs.trim(), ""));
        set_text(&mut operation, "summary", summary.trim());
        set_text(&mut operation, "description", description.trim());
        let wildcards = entry.wildcards.iter().zip(names).enumerate().map(|(at, (own_name, name))| {
            let schema = own.by_position.get(at).or(own.by_name.get(*own_name)).cloned();
            json!({ "name": name, "in": "path", "required": true, "schema": schema.unwrap_or(json!({ "type": "string" })) })
        });
        let parameters: Vec<Value> = wildcards.chain(own.parameters.iter().cloned()).collect();
        if !parameters.is_empty() {
            operation["parameters"] = parameters.into();
        }
        if let Some(body) = own.body {
            operation["requestBody"] = body;
        }
        if !entry.host.is_empty() {
            operation["servers"] = json!([{ "url": format!("//{}{}", entry.host, self.server) }]);
        }

        let named = METHODS.iter().filter(|method| method.eq_ignore_ascii_case(entry.method));
        for method in named.chain(ANY_METHOD.iter().filter(|_| entry.method.is_empty())) {
            // The pattern that names the method is the one that serves it.
            let key = (path.clone(), *method);
            if if entry.method.is_empty() {
                self.named.contains(&key)
            } else {
                !self.named.insert(key)
            } {
                continue;
            }
            let mut operation = operation.clone();
            set_text(&mut operation, "operationId", &self.unique_id(entry.name));
            self.paths.entry(&path).or_insert(json!({}))[method] = operation;
        }
    }

    fn unique_id(&mut self, name: &str) -> String {
        let mut candidates =
            (1..).map(|count| if count == 1 { name.into() } else { format!("{name}_{count}") });
        candidates
            .find(|id: &String| name.is_empty() || self.ids.insert(id.clone()))
            .unwrap_or_default()
    }

    pub(super) fn finish(self) -> Value {
        let info = self.info.unwrap_or(json!({ "title": "API", "version": "0" }));
        let mut document = json!({ "openapi": "3.1.0", "info": info, "paths": self.paths });
        if !self.server.is_empty() {
            document["servers"] = json!([{ "url": self.server }]);
        }
        self.components.finish(&mut document);
        document
    }
}

fn set_text(object: &mut Value, key: &str, text: &str) {
    if !text.is_empty() {
        object[key] = text.into();
    }
}
