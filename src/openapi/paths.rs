//! The document's `paths`. OpenAPI has one operation for a path and a method; tables may have more.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::table::Entry;

/// What a pattern with no method is listed under.
const ANY_METHOD: [&str; 5] = ["get", "post", "put", "patch", "delete"];
/// OpenAPI 3.1 has no place for any other.
const METHODS: [&str; 8] = ["get", "post", "put", "patch", "delete", "head", "options", "trace"];

/// Which requests come to a route, through the routes and mounts around it.
#[derive(Clone, Default)]
pub(super) struct Reach {
    pub(super) host: &'static str,
    method: &'static str,
    /// What the mounts have stripped.
    prefix: String,
    /// The paths of the patterns on the way, each with whether it is a subtree.
    paths: Vec<(String, bool)>,
}

impl Reach {
    /// `None` if no request that has come this far can match `entry`.
    pub(super) fn through(&self, entry: &Entry) -> Option<Self> {
        let both = |outer: &'static str, inner: &'static str| match (outer, inner) {
            ("", only) | (only, "") => Some(only),
            _ => (outer == inner).then_some(inner),
        };
        let own = (self.prefix.clone() + entry.path, entry.subtree);
        if !self.paths.iter().all(|outer| overlap(outer, &own)) {
            return None;
        }
        let mut inner = self.clone();
        (inner.host, inner.method) =
            (both(self.host, entry.host)?, both(self.method, entry.method)?);
        if entry.mount {
            inner.prefix += entry.path.trim_end_matches('/');
        }
        inner.paths.push(own);
        Some(inner)
    }
}

fn overlap(one: &(String, bool), other: &(String, bool)) -> bool {
    fn fixed((path, subtree): &(String, bool)) -> Vec<&str> {
        let mut segments: Vec<&str> = path.split('/').collect();
        segments.truncate(segments.len() - usize::from(*subtree));
        segments
    }
    let (left, right) = (fixed(one), fixed(other));
    let lengths_fit = match left.len().cmp(&right.len()) {
        core::cmp::Ordering::Less => one.1,
        core::cmp::Ordering::Equal => one.1 == other.1,
        core::cmp::Ordering::Greater => other.1,
    };
    let meet = |(left, right): (&&str, &&str)| {
        left == right || left.starts_with('{') || right.starts_with('{')
    };
    lengths_fit && left.iter().zip(&right).all(meet)
}

#[derive(Default)]
pub(super) struct Paths {
    /// For each path with its wildcards' names left out, the path and the names that it is listed with.
    templates: BTreeMap<String, (String, &'static [&'static str])>,
    /// In the order of the tables.
    listed: Vec<Listed>,
}

struct Listed {
    path: String,
    method: &'static str,
    /// The least is the route that serves a request to any host: that of the outermost table, and
    /// there the one that names the method, and then the one that is no subtree.
    rank: (bool, usize, bool, bool),
    name: &'static str,
    operation: Value,
}

impl Paths {
    /// Lists a route. `describe` gets the names of its wildcards: two paths that differ only in
    /// those are one path to OpenAPI.
    pub(super) fn add(
        &mut self,
        reach: &Reach,
        entry: &'static Entry,
        describe: impl FnOnce(&[&str]) -> Value,
    ) {
        let path = reach.prefix.clone() + entry.path;
        let shape: Vec<&str> = path
            .split('/')
            .map(|segment| if segment.starts_with('{') { "{}" } else { segment })
            .collect();
        let (path, names) =
            self.templates.entry(shape.join("/")).or_insert((path, entry.wildcards)).clone();
        let operation = describe(names);
        let rank =
            (!reach.host.is_empty(), reach.paths.len(), reach.method.is_empty(), entry.subtree);

        let named = METHODS.iter().filter(|method| method.eq_ignore_ascii_case(reach.method));
        for &method in named.chain(ANY_METHOD.iter().filter(|_| reach.method.is_empty())) {
            let (path, operation) = (path.clone(), operation.clone());
            let own = Listed { path, method, rank, name: entry.name, operation };
            match self
                .listed
                .iter_mut()
                .find(|other| other.path == own.path && other.method == method)
            {
                Some(other) if rank < other.rank => *other = own,
                Some(_) => {}
                None => self.listed.push(own),
            }
        }
    }

    pub(super) fn finish(self) -> Value {
        let (mut paths, mut ids) = (Map::new(), BTreeSet::new());
        for Listed { path, method, name, mut operation, .. } in self.listed {
            if !name.is_empty() {
                let numbered = (2_usize..).map(|count| format!("{name}_{count}"));
                let mut candidates = [String::from(name)].into_iter().chain(numbered);
                operation["operationId"] = candidates.find(|id| ids.insert(id.clone())).into();
            }
            paths.entry(path).or_insert(json!({}))[method] = operation;
        }
        paths.into()
    }
}
