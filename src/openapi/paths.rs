//! The document's `paths`. OpenAPI has one operation for a path and a method; tables may have more.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::describe::Operation;
use crate::describe::walk::Route;

/// OpenAPI 3.1 has no place for any other.
const METHODS: [&str; 8] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE"];

/// An operation that the document lists.
pub(super) struct Listed<'a> {
    pub(super) route: &'a Route,
    pub(super) operation: &'a Operation,
    /// Two paths that differ only in their wildcards' names are one path to OpenAPI, so this path
    /// and its names may be those of an earlier route.
    pub(super) path: &'a str,
    pub(super) wildcards: &'static [&'static str],
}

/// The operations of `routes` that the document lists, in the order of the tables.
pub(super) fn listed(routes: &[Route]) -> Vec<Listed<'_>> {
    let mut all: Vec<Listed<'_>> = Vec::new();
    let mut places = BTreeMap::new();
    for route in routes {
        let (path, wildcards) = (route.path(), route.entry.wildcards);
        for operation in route.operations.iter().filter(|one| METHODS.contains(&one.method())) {
            let own = Listed { route, operation, path, wildcards };
            let at = *places.entry((shape(path), operation.method())).or_insert(all.len());
            match all.get_mut(at) {
                Some(other) if rank(route) < rank(other.route) => *other = own,
                Some(_) => {}
                None => all.push(own),
            }
        }
    }
    // A hidden route still takes the requests of those that it outranks.
    all.retain(|listed| !listed.route.is_hidden());

    let mut templates = BTreeMap::new();
    for route in routes.iter().filter(|route| !route.operations.is_empty() && !route.is_hidden()) {
        templates.entry(shape(route.path())).or_insert((route.path(), route.entry.wildcards));
    }
    for listed in &mut all {
        (listed.path, listed.wildcards) = templates[&shape(listed.path)];
    }
    all
}

/// The segments of a path, with its wildcards' names left out.
fn shape(path: &str) -> Vec<&str> {
    path.split('/').map(|segment| if segment.starts_with('{') { "{}" } else { segment }).collect()
}

/// The least is the route that serves a request to any host: that of the outermost table, and there
/// the one that names the method, and then the one that is no subtree.
fn rank(Route { reach, entry, .. }: &Route) -> (bool, usize, bool, bool) {
    (!reach.host.is_empty(), reach.steps.len(), reach.method.is_empty(), entry.subtree)
}
