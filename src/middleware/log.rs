use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use core::pin::pin;

use super::contract::Middleware;
use super::request_id::{self, RequestId};
use super::trace;
use crate::config::log::emit;
use crate::config::scope::Scope;
use crate::error::Error;
use crate::host::Stopwatch;
use crate::message::{Body, Next, Request, Response};
use crate::route::Matched;
use crate::wire::{StatusCode, percent, push_json};

/// Writes one line for each request to the [configured logger](crate::Config::logger), when its
/// response begins. The query is left out, as it may hold secrets.
///
/// ```text
/// GET /users/7 200 0.412ms route="GET /users/{id}" request_id=5f0c2a9be1d47a36
/// ```
///
/// It also gives the request a [`RequestId`], sends that back as `X-Request-Id`, and passes a valid
/// `traceparent` on to each [`fetch`](crate::fetch).
///
/// ```
/// use mint_wasi::h;
/// use mint_wasi::middleware::Log;
///
/// h! {
///     wrap = Log::new().json().skip(|request| request.path() == "/health");
///     "GET /health" => || (),
/// }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Log {
    json: bool,
    skip: Option<fn(&Request) -> bool>,
}

impl Log {
    /// Logs every request, as text.
    pub const fn new() -> Self {
        Self { json: false, skip: None }
    }

    /// Writes each line as a JSON object, also those that others log during the request.
    pub const fn json(mut self) -> Self {
        self.json = true;
        self
    }

    /// Writes no line for the requests for which `when` is true. They still have an id and a
    /// trace, and a 5xx is still logged. A second call replaces the first.
    pub const fn skip(mut self, when: fn(&Request) -> bool) -> Self {
        self.skip = Some(when);
        self
    }
}

impl Middleware for Log {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response, Error> {
        let scope = Rc::new(Scope {
            request_id: RequestId::attach(&mut request).as_str().into(),
            json: self.json,
            trace: trace::context(request.headers()),
        });
        let is_skipped = self.skip.is_some_and(|when| when(&request));
        let entry = (!is_skipped).then(|| Entry::start(&mut request, scope.clone()));

        let mut response = scope.run(pin!(next.handle(request))).await;
        if let Some(mut entry) = entry {
            entry.status = Some(response.status);
        }
        response.headers.remove(request_id::HEADER);
        response.headers.push(request_id::HEADER, scope.request_id.as_bytes().into());
        if response.body.is_stream() {
            response.body = in_scope(response.take_body(), scope);
        }
        Ok(response)
    }
}

/// The same stream. A handler that writes its response goes on running inside it.
fn in_scope(mut body: Body, scope: Rc<Scope>) -> Body {
    let (origin, size, limit) = (body.origin, body.size(), body.limit);
    let next = async move || scope.run(pin!(body.chunk())).await;
    let mut scoped = Body::around_stream(next).declared(origin, size);
    scoped.limit = limit;
    scoped
}

/// A line that is written when this is dropped, so that a request which is given up has one too.
struct Entry {
    request: Request,
    scope: Rc<Scope>,
    matched: Matched,
    stopwatch: Stopwatch,
    status: Option<StatusCode>,
}

impl Entry {
    fn start(request: &mut Request, scope: Rc<Scope>) -> Self {
        let (stopwatch, matched) = (Stopwatch::start(), Matched::attach(request));
        Self { request: request.share(), scope, matched, stopwatch, status: None }
    }

    fn text(&self) -> String {
        // With spaces and quotes escaped, the client's text cannot pass for another field.
        let [method, path] = [self.request.method(), self.request.full_path()]
            .map(|text| percent::encode(text, percent::URL));
        let status = self.status.map(StatusCode::digits);
        let status = status.as_deref().unwrap_or("-");
        let mut line = [&method, " ", &path, " ", status, " ", &self.milliseconds(), "ms"].concat();
        if let Some(pattern) = self.matched.pattern() {
            push_json(&mut line, " route=", &pattern);
        }
        line + " request_id=" + &self.scope.request_id
    }

    fn json(&self) -> String {
        let mut line = String::new();
        push_json(&mut line, r#"{"level":"info","method":"#, self.request.method());
        push_json(&mut line, r#","path":"#, self.request.full_path());
        match self.matched.pattern() {
            Some(pattern) => push_json(&mut line, r#","route":"#, &pattern),
            None => line.push_str(r#","route":null"#),
        }
        let status = self.status.map(StatusCode::digits);
        line.extend([r#","status":"#, status.as_deref().unwrap_or("null")]);
        line.extend([r#","duration_ms":"#, &self.milliseconds()]);
        push_json(&mut line, r#","request_id":"#, &self.scope.request_id);
        line + "}"
    }

    /// With three decimals. Formatting a float would add its tables to the component.
    fn milliseconds(&self) -> String {
        let microseconds = self.stopwatch.microseconds();
        format!("{}.{:03}", microseconds / 1000, microseconds % 1000)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        emit(&if self.scope.json { self.json() } else { self.text() });
    }
}
