//! Which requests come to a route, through the routes and mounts around it.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// One line of a table.
pub struct Entry {
    pub method: &'static str,
    pub host: &'static str,
    /// As an OpenAPI template.
    pub path: &'static str,
    /// Whether it ends in `{name...}` or a slash, and so takes whatever follows.
    pub subtree: bool,
    pub wildcards: &'static [&'static str],
    pub docs: &'static str,
    /// The handler's, unless it is a closure.
    pub name: &'static str,
    pub mount: bool,
    pub arm: usize,
    /// The operation's id, if the table sets one.
    pub id: &'static str,
    pub tags: &'static [&'static str],
    pub deprecated: bool,
    pub hidden: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Reach {
    pub(crate) host: &'static str,
    pub(crate) method: &'static str,
    /// What the mounts have stripped.
    pub(crate) prefix: String,
    /// The lines on the way, from the outermost table inwards.
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) entry: &'static Entry,
    /// The entry's path, after the prefixes of the mounts around it.
    pub(crate) path: String,
}

impl Reach {
    /// `None` if no request that has come this far can match `entry`.
    pub(super) fn through(&self, entry: &'static Entry) -> Option<Self> {
        let both = |outer: &'static str, inner: &'static str| match (outer, inner) {
            ("", only) | (only, "") => Some(only),
            _ => (outer == inner).then_some(inner),
        };
        let own = Step { entry, path: self.prefix.clone() + entry.path };
        if !self.steps.iter().all(|outer| outer.overlaps(&own)) {
            return None;
        }
        let mut inner = self.clone();
        (inner.host, inner.method) =
            (both(self.host, entry.host)?, both(self.method, entry.method)?);
        if entry.mount {
            inner.prefix += entry.path.trim_end_matches('/');
        }
        inner.steps.push(own);
        Some(inner)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &'static Entry> {
        self.steps.iter().map(|step| step.entry)
    }
}

impl Step {
    /// The segments of the path, without the one that takes a subtree.
    pub(crate) fn fixed_segments(&self) -> Vec<&str> {
        let mut segments: Vec<&str> = self.path.split('/').collect();
        segments.truncate(segments.len() - usize::from(self.entry.subtree));
        segments
    }

    fn overlaps(&self, other: &Self) -> bool {
        let (left, right) = (self.fixed_segments(), other.fixed_segments());
        let lengths_fit = match left.len().cmp(&right.len()) {
            Ordering::Less => self.entry.subtree,
            Ordering::Equal => self.entry.subtree == other.entry.subtree,
            Ordering::Greater => other.entry.subtree,
        };
        let meet = |(left, right): (&&str, &&str)| {
            left == right || left.starts_with('{') || right.starts_with('{')
        };
        lengths_fit && left.iter().zip(&right).all(meet)
    }
}
