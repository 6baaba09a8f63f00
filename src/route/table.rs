//! A table as a `Handler`.

use alloc::string::String;

use super::clean::clean;
use super::matched;
use super::tree::{Match, Patterns};
use crate::error::Error;
use crate::lean::{concat, piece, split};
use crate::message::{Handler, Next, Request, Response};
use crate::respond::{Answer, Finish, Redirect, Running};
use crate::wire::Headers;

/// What is wanted of one of a table's handlers.
pub enum Visit<'a> {
    /// Run the handler on this request. The second field is all the arms of the handler's table.
    Serve(Request, &'a Arms),
    /// Add the handler to the OpenAPI document. The builder is passed as `Any` because its type is
    /// in `openapi`, which this module must not import.
    #[cfg(feature = "openapi")]
    Describe(&'a mut dyn core::any::Any),
}

/// The handlers of a table, by number.
pub type Arms = dyn Fn(usize, Visit<'_>) -> Option<Running>;

/// `ROUTED` is false for `h!(handler)`, whose first arm takes every request as it is.
pub struct Table<F, const ROUTED: bool> {
    patterns: &'static Patterns,
    arms: F,
    #[cfg(feature = "openapi")]
    describe: fn(&Arms, &mut dyn core::any::Any),
}

impl<F: Fn(usize, Visit<'_>) -> Option<Running> + 'static, const ROUTED: bool> Table<F, ROUTED> {
    pub fn new(patterns: &'static Patterns, arms: F) -> Self {
        #[cfg(feature = "log")]
        crate::config::log_bridge::install();
        Self {
            patterns,
            arms,
            #[cfg(feature = "openapi")]
            describe: |_, _| {},
        }
    }

    #[cfg(feature = "openapi")]
    pub fn described(self, describe: fn(&Arms, &mut dyn core::any::Any)) -> Self {
        Self { describe, ..self }
    }
}

impl<F: Fn(usize, Visit<'_>) -> Option<Running> + 'static, const ROUTED: bool> Handler
    for Table<F, ROUTED>
{
    async fn handle(&self, mut request: Request) -> Response {
        let arm = if ROUTED { route(self.patterns, &mut request) } else { Ok(0) };
        let running = match arm {
            Ok(arm) => (self.arms)(arm, Visit::Serve(request.share(), &self.arms))
                .unwrap_or_else(|| refuse(404, "")),
            Err(running) => running,
        };
        Finish { running, request }.await
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn core::any::Any) {
        (self.describe)(&self.arms, builder);
    }
}

#[inline(never)]
fn route(patterns: &'static Patterns, request: &mut Request) -> Result<usize, Running> {
    let chosen = choose(patterns, request);
    matched::record(request, chosen.as_ref().ok());
    let route = chosen?.route;
    for _ in 0..route.strips {
        let path = request.path();
        request.place.prefix += 1 + split(piece(path, 1, path.len()), b'/').0.len();
    }
    request.place.wildcards = route.wildcards;
    request.place.taken = 0;
    Ok(route.arm)
}

/// Finds the route for a request. The `Err` is a finished answer: a redirect to the cleaned path or
/// to the path with a trailing slash, a 404, a 405, or a 400 for the target `*`.
fn choose(patterns: &Patterns, request: &Request) -> Result<Match, Running> {
    let sent = request.path();
    if matches!(sent.as_bytes(), b"*") {
        return Err(refuse(400, ""));
    }
    let path = clean(sent);
    let found = patterns.find(request, request.method(), &path);
    let inexact = !found.as_ref().is_some_and(Match::is_exact);
    let subtree =
        if inexact && !path.ends_with('/') { concat(&[&path, "/"]) } else { String::new() };
    if !subtree.is_empty()
        && patterns.find(request, request.method(), &subtree).is_some_and(|found| found.is_exact())
    {
        return Err(redirect(request, &subtree));
    }
    if path != sent {
        return Err(redirect(request, &path));
    }
    found.ok_or_else(|| {
        let methods = patterns.allowed(request, &path, &subtree);
        refuse(if methods.is_empty() { 404 } else { 405 }, &methods)
    })
}

#[inline(never)]
fn refuse(status: u16, allowed: &str) -> Running {
    let mut headers = Headers::default();
    if !allowed.is_empty() {
        headers.push("allow", concat(&[allowed]).into());
    }
    Answer::Failed(Error::plain(status, String::new(), headers)).into()
}

#[inline(never)]
fn redirect(request: &Request, path: &str) -> Running {
    let prefix = piece(request.full_path(), 0, request.place.prefix);
    let mark = if request.query().is_empty() { "" } else { "?" };
    let location = concat(&[prefix, path, mark, request.query()]);
    Answer::Response(Redirect::temporary(location).into_response()).into()
}

/// `inner` behind middleware, which `start` calls.
pub fn wrap(
    inner: impl Handler,
    start: impl Fn(Request, Next) -> Running + 'static,
) -> impl Handler {
    Wrapped { inner: Next::new(inner), start }
}

struct Wrapped<F> {
    inner: Next,
    start: F,
}

impl<F: Fn(Request, Next) -> Running + 'static> Handler for Wrapped<F> {
    async fn handle(&self, request: Request) -> Response {
        Finish { running: (self.start)(request.share(), self.inner.clone()), request }.await
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn core::any::Any) {
        self.inner.describe(builder);
    }
}
