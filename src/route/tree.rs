//! The patterns of a table, as constants.

use alloc::vec::Vec;

use crate::message::{Request, Wildcard};
use crate::wire::parameters::split;
use crate::wire::percent;

/// The patterns with one host and one method; either is empty for "any".
///
/// A table's trees are in the order that they are tried: those with a host first, and within a
/// host the named methods, with `HEAD` before `GET`.
pub struct Tree {
    pub host: &'static str,
    pub method: &'static str,
    pub root: Node,
}

pub struct Node {
    /// Sorted. `{$}` is the empty segment.
    pub literals: &'static [(&'static [u8], Node)],
    pub wildcard: Option<&'static Node>,
    /// The route that ends here.
    pub end: Option<&'static Route>,
    /// The route that takes whatever follows.
    pub rest: Option<&'static Route>,
}

pub struct Route {
    pub arm: usize,
    pub wildcards: &'static [Wildcard],
    /// The segments of a mount's prefix.
    pub strips: usize,
}

pub(super) struct Match {
    pub(super) route: &'static Route,
    /// Whether no subtree or `{rest...}` had to take anything.
    pub(super) exact: bool,
}

impl Node {
    /// `path` is clean, and is empty or starts with a slash. The most specific branch is tried first.
    fn find(&self, path: &[u8]) -> Option<Match> {
        let Some((_, after_slash)) = path.split_first() else {
            return self.end.map(|route| Match { route, exact: true });
        };
        let (segment, rest) = after_slash.split_at(split(after_slash, b'/').0.len());
        let decoded = percent::decode(segment);
        let literal = self.literals.binary_search_by(|(label, _)| (*label).cmp(&decoded)).ok();
        let children =
            [literal.map(|at| &self.literals[at].1), self.wildcard.filter(|_| !segment.is_empty())];
        let below = children.into_iter().flatten().find_map(|child| child.find(rest));
        below.or(self.rest.map(|route| Match { route, exact: after_slash.is_empty() }))
    }
}

impl Tree {
    fn serves_host(&self, request: &Request) -> bool {
        self.host.is_empty()
            || request
                .authority()
                .and_then(|authority| authority.split_at_checked(self.host.len()))
                .is_some_and(|(host, port)| {
                    host.eq_ignore_ascii_case(self.host)
                        && (port.is_empty() || port.starts_with(':'))
                })
    }

    fn serves_method(&self, method: &str) -> bool {
        self.method.is_empty()
            || self.method == method
            || (self.method == "GET" && method == "HEAD")
    }
}

pub(super) fn find(trees: &[Tree], request: &Request, path: &str) -> Option<Match> {
    let mut trees = trees
        .iter()
        .filter(|tree| tree.serves_method(request.method()) && tree.serves_host(request));
    trees.find_map(|tree| tree.root.find(path.as_bytes()))
}

/// The methods under which one of `paths` would match, in order.
pub(super) fn allowed(trees: &[Tree], request: &Request, paths: &[&str]) -> Vec<&'static str> {
    let mut methods = Vec::new();
    let matches = |tree: &&Tree| {
        tree.serves_host(request)
            && paths.iter().any(|path| tree.root.find(path.as_bytes()).is_some())
    };
    for tree in trees.iter().filter(matches) {
        for method in [tree.method, if tree.method == "GET" { "HEAD" } else { tree.method }] {
            if let Err(at) = methods.binary_search(&method) {
                methods.insert(at, method);
            }
        }
    }
    methods
}
