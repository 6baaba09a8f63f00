//! Two patterns conflict when some request matches both, and neither is the more specific.

use syn::Error;

use super::ast::Route;
use super::pattern::{Pattern, Segment};

/// Of two sets of requests that overlap: whether each holds all of the other.
#[derive(Clone, Copy, PartialEq)]
struct Covers(bool, bool);

const SAME: Covers = Covers(true, true);
const WIDER: Covers = Covers(true, false);
const NARROWER: Covers = Covers(false, true);

impl Covers {
    fn and(self, other: Self) -> Self {
        Self(self.0 && other.0, self.1 && other.1)
    }
}

fn methods(first: &str, second: &str) -> Option<Covers> {
    match (first, second) {
        _ if first == second => Some(SAME),
        ("", _) | ("GET", "HEAD") => Some(WIDER),
        (_, "") | ("HEAD", "GET") => Some(NARROWER),
        _ => None,
    }
}

fn paths(first: &[Segment], second: &[Segment]) -> Option<Covers> {
    use Segment::{Literal, Rest, Wildcard};
    let here = match (first.first(), second.first()) {
        (None, None) | (Some(Rest(_)), Some(Rest(_))) => return Some(SAME),
        (Some(Rest(_)), Some(_)) => return Some(WIDER),
        (Some(_), Some(Rest(_))) => return Some(NARROWER),
        (Some(Wildcard(_)), Some(Wildcard(_))) => SAME,
        (Some(Wildcard(_)), Some(Literal(text))) if !text.is_empty() => WIDER,
        (Some(Literal(text)), Some(Wildcard(_))) if !text.is_empty() => NARROWER,
        (Some(Literal(one)), Some(Literal(other))) if one == other => SAME,
        _ => return None,
    };
    Some(here.and(paths(&first[1..], &second[1..])?))
}

/// How the two relate, if they conflict.
fn conflict(first: &Pattern, second: &Pattern) -> Option<Covers> {
    // A pattern with a host wins over one without.
    if first.host != second.host {
        return None;
    }
    let covers =
        methods(&first.method, &second.method)?.and(paths(&first.segments, &second.segments)?);
    (covers.0 == covers.1).then_some(covers)
}

/// Whether `mount` takes its subtree out of `route`, as it does out of `GET /`. Between two plain
/// patterns that would be a conflict, but a mount has no method with which to settle it.
pub fn carves(mount: &Route, route: &Route) -> bool {
    mount.is_mount()
        && route.pattern.host.is_empty()
        && paths(&mount.pattern.segments, &route.pattern.segments) == Some(NARROWER)
}

pub fn check(routes: &[Route]) -> syn::Result<()> {
    let mut errors = routes.iter().enumerate().filter_map(|(at, route)| {
        let mut earlier = routes[..at].iter().filter(|other| !carves(route, other) && !carves(other, route));
        let (other, covers) = earlier.find_map(|other| Some((other, conflict(&route.pattern, &other.pattern)?)))?;
        let why = if covers == SAME {
            "they match the same requests; remove one".into()
        } else {
            let path = common_path(&route.pattern.segments, &other.pattern.segments);
            format!("both match `{path}`, and neither is more specific; narrow the method or the path of one")
        };
        Some(Error::new(route.literal.span(), format!("{} conflicts with {}: {why}", route.shown(), other.shown())))
    });
    let Some(mut first) = errors.next() else { return Ok(()) };
    first.extend(errors);
    Err(first)
}

fn common_path(first: &[Segment], second: &[Segment]) -> String {
    let segment = |at: usize| match (first.get(at), second.get(at)) {
        (Some(Segment::Literal(text)), _) | (_, Some(Segment::Literal(text))) => {
            String::from_utf8_lossy(text).into_owned()
        }
        (Some(Segment::Wildcard(name)), _) | (_, Some(Segment::Wildcard(name))) => name.clone(),
        _ => String::new(),
    };
    (0..first.len().max(second.len())).map(|at| String::from("/") + &segment(at)).collect()
}

#[cfg(test)]
mod tests {
    use super::{Pattern, conflict};

    #[test]
    fn every_pair_gets_the_verdict_of_gos_servemux() {
        let cases = include_str!("../../cases/routing-conflicts.jsonl");
        assert_eq!(cases.lines().count(), 500);
        for line in cases.lines() {
            let case: serde_json::Value = serde_json::from_str(line).unwrap();
            let [a, b] = ["a", "b"].map(|key| Pattern::parse(case[key].as_str().unwrap()).unwrap());
            assert_eq!(conflict(&a, &b).is_some(), case["conflict"], "{line}");
            assert_eq!(conflict(&b, &a).is_some(), case["conflict"], "{line}");
        }
    }
}
