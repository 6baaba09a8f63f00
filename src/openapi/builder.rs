//! The document, route by route.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::{replace, take};

use serde_json::{Map, Value, json};

use super::components::Components;
use super::outputs::Content;
use super::paths::{Paths, Reach};
use super::table::{Entry, Listing};

pub struct Builder {
    pub(super) components: Components,
    /// The route that is being described.
    pub(super) operation: Operation,
    reach: Reach,
    info: Option<Value>,
    /// Where the table that serves the document is mounted.
    server: String,
    paths: Paths,
}

#[derive(Default)]
pub(super) struct Operation {
    /// The schemas of the wildcards: by position, by name, and for all the others.
    pub(super) by_position: Vec<Value>,
    pub(super) by_name: Map<String, Value>,
    pub(super) remaining: Option<Value>,
    pub(super) parameters: Vec<Value>,
    pub(super) body: Option<Value>,
    pub(super) content: Content,
    pub(super) sets_status: bool,
    pub(super) has_writer: bool,
    pub(super) errors: BTreeSet<u16>,
    /// Its `Err` makes a response of its own.
    pub(super) has_own_errors: bool,
    /// The handler is a table, whose own routes were listed instead.
    is_table: bool,
}

impl Builder {
    pub(super) fn new(server: &str) -> Self {
        Self {
            components: Components::new(),
            operation: Operation::default(),
            reach: Reach::default(),
            info: None,
            server: server.into(),
            paths: Paths::default(),
        }
    }

    /// `visit` has an arm of the table describe itself.
    pub(super) fn table(&mut self, listing: &'static Listing, visit: impl Fn(&mut Self, usize)) {
        self.info.get_or_insert_with(|| info(Some(listing)));
        for entry in listing.entries {
            let Some(reach) = self.reach.through(entry) else { continue };
            let outer = replace(&mut self.reach, reach);
            self.operation = Operation::default();
            visit(self, entry.arm);
            if !entry.mount && !self.operation.is_table {
                self.add(entry);
            }
            self.reach = outer;
        }
        self.operation = Operation { is_table: true, ..Operation::default() };
    }

    fn add(&mut self, entry: &'static Entry) {
        let own = take(&mut self.operation);
        let mut operation = json!({ "responses": self.components.responses(&own) });
        let docs = entry.docs.trim();
        let (summary, description) = docs.split_once('\n').unwrap_or((docs, ""));
        set_text(&mut operation, "summary", summary.trim());
        set_text(&mut operation, "description", description.trim());
        if let Some(body) = &own.body {
            operation["requestBody"] = body.clone();
        }
        if !self.reach.host.is_empty() {
            let url = format!("//{}{}", self.reach.host, self.server);
            operation["servers"] = json!([{ "url": url }]);
        }
        self.paths.add(&self.reach, entry, |names| {
            let wildcards =
                names.iter().enumerate().map(|(at, name)| own.wildcard(entry, at, name));
            let parameters: Vec<Value> = wildcards.chain(own.parameters.iter().cloned()).collect();
            if !parameters.is_empty() {
                operation["parameters"] = parameters.into();
            }
            operation
        });
    }

    pub(super) fn finish(self) -> Value {
        let info = self.info.unwrap_or_else(|| info(None));
        let mut document = json!({ "openapi": "3.1.0", "info": info });
        document["paths"] = self.paths.finish();
        if !self.server.is_empty() {
            document["servers"] = json!([{ "url": self.server }]);
        }
        self.components.finish(&mut document);
        document
    }
}

impl Operation {
    /// The parameter for the wildcard `at` of `entry`, which is listed as `name`.
    fn wildcard(&self, entry: &Entry, at: usize, name: &str) -> Value {
        let named = || self.by_name.get(*entry.wildcards.get(at)?);
        let schema = self.by_position.get(at).or_else(named).or(self.remaining.as_ref());
        let schema = schema.cloned().unwrap_or(json!({ "type": "string" }));
        let is_rest = entry.subtree && entry.path.ends_with('}') && at + 1 == entry.wildcards.len();
        let mut parameter = json!({ "name": name, "in": "path", "required": true });
        let unless_described = if is_rest { "The rest of the path; it may hold `/`." } else { "" };
        let description = schema["description"].as_str().unwrap_or(unless_described);
        set_text(&mut parameter, "description", description);
        parameter["schema"] = schema;
        parameter
    }
}

/// Outside cargo a table has no package, and a `Handler` of the user's own has no table.
fn info(listing: Option<&Listing>) -> Value {
    let [title, version, description] =
        listing.map_or([None; 3], |listing| [listing.title, listing.version, listing.description]);
    let mut info = json!({ "title": title.unwrap_or("API"), "version": version.unwrap_or("0") });
    set_text(&mut info, "description", description.unwrap_or_default());
    info
}

fn set_text(object: &mut Value, key: &str, text: &str) {
    if !text.is_empty() {
        object[key] = text.into();
    }
}
