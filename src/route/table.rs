//! A table as a `Handler`.

use alloc::boxed::Box;
use alloc::string::String;
use core::future::ready;

use super::clean::clean;
use super::tree::{Route, Tree, allowed, find};
use crate::error::{Error, HttpError};
use crate::message::{Handler, Next, Request, Response};
use crate::respond::{Answer, Redirect, Running, finish};

/// What is wanted of one of a table's handlers.
pub enum Visit<'a> {
    /// With the table that it is in.
    Serve(Request, &'a Arms),
    /// Its entry in the OpenAPI document, whose builder a later layer names.
    #[cfg(feature = "openapi")]
    Describe(&'a mut dyn core::any::Any),
}

/// The handlers of a table, by number.
pub type Arms = dyn Fn(usize, Visit<'_>) -> Option<Running>;

pub struct Table<F> {
    /// Gives the arm that serves a request, or the reply if none does.
    route: fn(&'static [Tree], &mut Request) -> Result<usize, Answer>,
    trees: &'static [Tree],
    arms: F,
    #[cfg(feature = "openapi")]
    describe: fn(&Arms, &mut dyn core::any::Any),
}

impl<F: Fn(usize, Visit<'_>) -> Option<Running> + 'static> Table<F> {
    pub fn new(trees: &'static [Tree], arms: F) -> Self {
        Self { route, trees, ..Self::single(arms) }
    }

    /// Sends every request, as it is, to the first arm.
    pub fn single(arms: F) -> Self {
        Self {
            route: |_, _| Ok(0),
            trees: &[],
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

impl<F: Fn(usize, Visit<'_>) -> Option<Running> + 'static> Handler for Table<F> {
    fn handle(&self, mut request: Request) -> impl Future<Output = Response> {
        let arm = (self.route)(self.trees, &mut request);
        finish(start(&self.arms, arm, &request), request)
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn core::any::Any) {
        (self.describe)(&self.arms, builder);
    }
}

fn start(arms: &Arms, arm: Result<usize, Answer>, request: &Request) -> Running {
    let running = arm
        .and_then(|arm| arms(arm, Visit::Serve(request.share(), arms)).ok_or_else(|| refuse(404)));
    running.unwrap_or_else(|answer| Box::pin(ready(answer.into())))
}

fn route(trees: &'static [Tree], request: &mut Request) -> Result<usize, Answer> {
    let route = choose(trees, request)?;
    let segments = request.path().as_bytes().split(|&byte| byte == b'/').skip(1);
    request.place.prefix +=
        segments.take(route.strips).map(|segment| segment.len() + 1).sum::<usize>();
    request.place.wildcards = route.wildcards;
    request.place.taken = 0;
    Ok(route.arm)
}

fn choose(trees: &[Tree], request: &Request) -> Result<&'static Route, Answer> {
    if request.path() == "*" {
        return Err(refuse(400));
    }
    let path = clean(request.path());
    let found = find(trees, request, &path);
    let mut subtree = String::new();
    if !found.as_ref().is_some_and(|found| found.exact) && !path.ends_with('/') {
        subtree = String::from(&*path) + "/";
        if find(trees, request, &subtree).is_some_and(|found| found.exact) {
            return Err(redirect(request, &subtree));
        }
    }
    if path != request.path() {
        return Err(redirect(request, &path));
    }
    found.map(|found| found.route).ok_or_else(|| {
        match allowed(trees, request, &[&path, &subtree]).join(", ") {
            methods if methods.is_empty() => refuse(404),
            methods => Answer::Failed(
                HttpError::new(405, "method_not_allowed").header("allow", methods).into(),
            ),
        }
    })
}

fn refuse(status: u16) -> Answer {
    Answer::Failed(Error::own(status, String::new()))
}

fn redirect(request: &Request, path: &str) -> Answer {
    let prefix = request.full_path().get(..request.place.prefix).unwrap_or_default();
    let mark = if request.query().is_empty() { "" } else { "?" };
    Answer::Response(
        Redirect::temporary(String::from(prefix) + path + mark + request.query()).into_response(),
    )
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
    fn handle(&self, request: Request) -> impl Future<Output = Response> {
        finish((self.start)(request.share(), self.inner.clone()), request)
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn core::any::Any) {
        self.inner.describe(builder);
    }
}
