//! The operation that a request is for. The tables cannot be asked, as middleware may answer before
//! they have routed the request.

use alloc::format;
use alloc::vec::Vec;

use crate::describe::walk::Route;
use crate::describe::{Operation, Step};
use crate::message::{Request, Response};
use crate::wire::percent;

pub(super) fn operation<'a>(
    routes: &'a [Route],
    request: &Request,
) -> Option<(&'a Route, &'a Operation)> {
    // A mount is among the routes, and so keeps a request that none of its own routes matches.
    let matching =
        routes.iter().filter(|route| route.reach.steps.iter().all(|step| matches(step, request)));
    let route = matching
        .max_by_key(|route| route.reach.steps.iter().map(precedence).collect::<Vec<_>>())?;
    let listed_as = |method: &str| route.operations.iter().find(|one| one.method() == method);
    let as_get = || listed_as("GET").filter(|_| request.method() == "HEAD");
    Some((route, listed_as(request.method()).or_else(as_get)?)).filter(|_| !route.is_hidden())
}

/// Whether a table has sent the client to the clean path, or to that of a subtree.
pub(super) fn is_routers_redirect(request: &Request, response: &Response) -> bool {
    let path = request.full_path();
    let is_unclean = path.contains("//") || path.split('/').any(|part| part == "." || part == "..");
    let to = response.header("location").and_then(|location| location.split('?').next());
    response.status == 307 && (is_unclean || to == Some(&format!("{path}/")))
}

fn matches(step: &Step, request: &Request) -> bool {
    let (method, host) = (step.entry.method, step.entry.host);
    let asked_host = request.authority().unwrap_or_default();
    let is_host = asked_host.split_at_checked(host.len()).is_some_and(|(name, port)| {
        name.eq_ignore_ascii_case(host) && (port.is_empty() || port.starts_with(':'))
    });
    let (fixed, sent) = (step.fixed_segments(), request.full_path().split('/'));
    let count = sent.clone().count();
    let fits = |(fixed, sent): (&&str, &str)| match fixed.starts_with('{') {
        true => !sent.is_empty(),
        false => percent::decode(fixed.as_bytes()) == percent::decode(sent.as_bytes()),
    };
    (["", request.method()].contains(&method) || (method, request.method()) == ("GET", "HEAD"))
        && (host.is_empty() || is_host)
        && (if step.entry.subtree { count > fixed.len() } else { count == fixed.len() })
        && fixed.iter().zip(sent).all(fits)
}

/// Of the patterns of one table that match a request, the greatest is the most specific. A table
/// in which that could be in doubt does not compile.
fn precedence(step: &Step) -> (bool, Vec<bool>, bool, bool) {
    let literals = step.fixed_segments().iter().map(|segment| !segment.starts_with('{')).collect();
    let method = step.entry.method;
    (!step.entry.host.is_empty(), literals, !method.is_empty(), method == "HEAD")
}
