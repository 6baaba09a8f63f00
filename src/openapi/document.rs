//! The routes that a walk has found, as a document.

use alloc::format;
use alloc::vec::Vec;

use serde_json::{Value, json};

use super::components::Components;
use super::inputs::Inputs;
use super::paths::{self, Listed};
use super::security::Schemes;
use super::{ids, outputs};
use crate::describe::walk::{Listing, Route, Walk};

/// `mount` is the prefix that the table is served under.
pub(super) fn render(walk: &Walk, mount: &str) -> Value {
    let mut document = json!({ "openapi": "3.1.0", "info": info(walk.listing), "paths": {} });
    let (mut components, mut schemes) = (Components::new(), Schemes::default());
    let listed = paths::listed(&walk.routes);
    for (listed, id) in listed.iter().zip(ids::of(&listed)) {
        let mut operation = operation(listed, &mut components, &mut schemes);
        set_text(&mut operation, "operationId", &id);
        let host = listed.route.reach.host;
        if !host.is_empty() {
            operation["servers"] = json!([{ "url": format!("//{host}{mount}") }]);
        }
        document["paths"][listed.path][listed.operation.method().to_ascii_lowercase()] = operation;
    }
    let servers = if walk.servers.is_empty() { &[mount] } else { walk.servers };
    let servers = servers.iter().filter(|url| !url.is_empty()).map(|url| json!({ "url": url }));
    set_list(&mut document, "servers", servers.collect());
    set_list(&mut document, "tags", tags(&listed));
    components.finish(&mut document);
    schemes.finish(&mut document);
    document
}

fn operation(listed: &Listed<'_>, components: &mut Components, schemes: &mut Schemes) -> Value {
    let Route { entry, reach, .. } = listed.route;
    let mut inputs = Inputs::of(listed.operation, components);
    let mut operation = json!({ "responses": outputs::responses(listed.operation, components) });
    let docs = entry.docs.trim();
    let (summary, description) = docs.split_once('\n').unwrap_or((docs, ""));
    set_text(&mut operation, "summary", summary.trim());
    set_text(&mut operation, "description", description.trim());

    let mut tags = Vec::new();
    for tag in reach.entries().flat_map(|entry| entry.tags).map(|&tag| Value::from(tag)) {
        if !tags.contains(&tag) {
            tags.push(tag);
        }
    }
    set_list(&mut operation, "tags", tags);
    if reach.entries().any(|entry| entry.deprecated) {
        operation["deprecated"] = true.into();
    }

    if let Some(body) = inputs.body.take() {
        operation["requestBody"] = body;
    }
    set_list(&mut operation, "security", schemes.requirements(&inputs.security));
    set_list(&mut operation, "parameters", inputs.into_parameters(entry, listed.wildcards));
    operation
}

/// The tags in the order of the tables. The doc comment of a mount describes those that it gives.
fn tags(listed: &[Listed<'_>]) -> Vec<Value> {
    let mut tags: Vec<Value> = Vec::new();
    for entry in listed.iter().flat_map(|listed| listed.route.reach.entries()) {
        for &name in entry.tags {
            let at = tags.iter().position(|tag| tag["name"] == name).unwrap_or_else(|| {
                tags.push(json!({ "name": name }));
                tags.len() - 1
            });
            if entry.mount && tags[at].get("description").is_none() {
                set_text(&mut tags[at], "description", entry.docs.trim());
            }
        }
    }
    tags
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

fn set_list(object: &mut Value, key: &str, items: Vec<Value>) {
    if !items.is_empty() {
        object[key] = items.into();
    }
}
