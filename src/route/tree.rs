//! The patterns of a table, as constants.

use alloc::string::String;

use crate::lean::{append, same};
use crate::message::{Request, Wildcard};
use crate::wire::parameters::split;
use crate::wire::percent;

pub struct Patterns {
    /// In the order that they are tried: those with a host first, and within a host the named
    /// methods, with `HEAD` before `GET`.
    pub trees: &'static [Tree],
    /// Every method that is named, and `HEAD` if `GET` is, sorted.
    pub methods: &'static [&'static str],
}

/// The patterns with one host and one method; either may be absent, for "any".
pub struct Tree {
    pub host: Option<Host>,
    pub method: &'static str,
    pub root: Node,
}

pub struct Host {
    pub(super) name: &'static str,
    /// Whether the request is for this host. It is a function pointer that only `named` sets, so a
    /// table without hosts does not link the code that fetches the authority.
    is_asked: fn(&str, &Request) -> bool,
}

impl Host {
    pub const fn named(name: &'static str) -> Self {
        fn is_asked(name: &str, request: &Request) -> bool {
            let split = request.authority().and_then(|asked| asked.split_at_checked(name.len()));
            split.is_some_and(|(host, port)| {
                same(host, name) && (port.is_empty() || port.starts_with(':'))
            })
        }
        Self { name, is_asked }
    }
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
    pub(super) tree: &'static Tree,
    pub(super) route: &'static Route,
    /// The bytes of the path that a subtree or `{rest...}` took, with the slash before them.
    pub(super) rest: usize,
}

impl Match {
    /// Whether no subtree or `{rest...}` had to take anything.
    pub(super) fn is_exact(&self) -> bool {
        self.rest <= 1
    }
}

impl Node {
    /// `path` is clean, and is empty or starts with a slash. The most specific branch is tried first.
    /// The number is [`Match::rest`].
    fn find(&self, path: &[u8]) -> Option<(&'static Route, usize)> {
        let Some((_, after_slash)) = path.split_first() else {
            return self.end.map(|route| (route, 0));
        };
        let (segment, rest) = after_slash.split_at_checked(split(after_slash, b'/').0.len())?;
        let decoded = percent::decode(segment);
        let literal = self.literals.binary_search_by(|(label, _)| (*label).cmp(&decoded)).ok();
        let below = literal
            .and_then(|at| self.literals.get(at)?.1.find(rest))
            .or_else(|| self.wildcard.filter(|_| !segment.is_empty())?.find(rest));
        below.or(self.rest.map(|route| (route, path.len())))
    }
}

impl Tree {
    fn serves_host(&self, request: &Request) -> bool {
        self.host.as_ref().is_none_or(|host| (host.is_asked)(host.name, request))
    }

    fn serves_method(&self, method: &str) -> bool {
        self.method.is_empty()
            || self.method == method
            || (self.method == "GET" && method == "HEAD")
    }
}

impl Patterns {
    #[inline(never)]
    pub(super) fn find(&self, request: &Request, method: &str, path: &str) -> Option<Match> {
        let mut trees = self
            .trees
            .iter()
            .filter(|tree| tree.serves_method(method) && tree.serves_host(request));
        trees.find_map(|tree| {
            tree.root.find(path.as_bytes()).map(|(route, rest)| Match { tree, route, rest })
        })
    }

    /// The methods under which `path` or `subtree` would match, with commas between.
    pub(super) fn allowed(&self, request: &Request, path: &str, subtree: &str) -> String {
        let (mut list, mut before) = (String::new(), "");
        for method in self.methods {
            if self.find(request, method, path).or(self.find(request, method, subtree)).is_some() {
                append(&mut list, &[core::mem::replace(&mut before, ", "), method]);
            }
        }
        list
    }
}
