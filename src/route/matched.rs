//! The pattern that a request matched, for the log.
//!
//! Tables do not hold their patterns as text, which would add to every app. The text is put together
//! from the match, and only for a request that carries a [`Matched`].

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::RefCell;

use super::tree::Match;
use crate::lean::Used;
use crate::message::{Request, Wildcard};
use crate::wire::percent;

/// Keeps this file's code out of an app without `Log`.
static ASKED: Used = Used::new();

/// Where tables leave the pattern. Each replaces that of the table around it.
#[derive(Clone, Default)]
pub(crate) struct Matched(Rc<RefCell<Option<String>>>);

impl Matched {
    /// The one that `request` carries from now on.
    pub(crate) fn attach(request: &mut Request) -> Self {
        ASKED.mark();
        request.get::<Self>().cloned().unwrap_or_else(|| {
            let matched = Self::default();
            request.insert(matched.clone());
            matched
        })
    }

    /// The pattern with the prefixes of its mounts, or `None` if no route took the request.
    pub(crate) fn pattern(&self) -> Option<String> {
        self.0.borrow().clone()
    }
}

/// Notes what a table has found for `request`, before a mount's prefix is stripped.
#[inline]
pub(super) fn record(request: &Request, found: Option<&Match>) {
    if ASKED.is_marked()
        && let Some(matched) = request.get::<Matched>()
    {
        matched.0.replace(found.map(|found| pattern(request, found)));
    }
}

fn pattern(request: &Request, found: &Match) -> String {
    let mut text = String::new();
    // A mount has no method, though it also stands in the trees of those that it is carved from.
    if found.route.strips == 0 && !found.tree.method.is_empty() {
        text.extend([found.tree.method, " "]);
    }
    text.extend(found.tree.host.as_ref().map(|host| host.name));

    let prefix = request.full_path().get(..request.place.prefix).unwrap_or_default();
    push_segments(&mut text, prefix, &[]);
    let (path, wildcards) = (request.path(), found.route.wildcards);
    let before_rest = path.get(..path.len().saturating_sub(found.rest)).unwrap_or_default();
    push_segments(&mut text, before_rest, wildcards);
    match wildcards.last().filter(|wildcard| wildcard.rest) {
        Some(rest) => text.extend(["/{", rest.name, "...}"]),
        None if found.rest > 0 => text.push('/'),
        None => {}
    }
    text
}

fn push_segments(text: &mut String, path: &str, wildcards: &[Wildcard]) {
    for (position, segment) in path.split('/').skip(1).enumerate() {
        match wildcards.iter().find(|wildcard| wildcard.position == position) {
            Some(wildcard) => text.extend(["/{", wildcard.name, "}"]),
            None if segment.is_empty() => text.push_str("/{$}"),
            // A client may escape any letter of a literal, and the pattern must stay the same.
            None => {
                let literal = percent::decode(segment.as_bytes());
                let literal = str::from_utf8(&literal).unwrap_or(segment);
                text.extend(["/", &percent::encode(literal, "%/?#{}")]);
            }
        }
    }
}
