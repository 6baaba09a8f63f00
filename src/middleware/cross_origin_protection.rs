use super::contract::Middleware;
use super::origins::Origins;
use crate::describe::Operation;
use crate::error::{Error, HttpError};
use crate::extract::Extractor;
use crate::message::{Next, Request, Response};

/// Refuses, with a 403, a write that a browser sends for a page of another origin. An app that
/// knows its users by a cookie needs this against cross-site request forgery.
///
/// The rules are those of Go's `http.CrossOriginProtection`. `GET`, `HEAD` and `OPTIONS` always
/// pass, so they must change nothing. So does a request with neither `Sec-Fetch-Site` nor
/// `Origin`, as other clients than browsers send it.
///
/// ```
/// use mint_wasi::h;
/// use mint_wasi::middleware::CrossOriginProtection;
///
/// h! {
///     wrap = CrossOriginProtection::new().trust_origin("https://app.example");
///     "POST /transfers" => || "done",
/// }
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct CrossOriginProtection {
    trusted: Origins,
    skip: Option<fn(&Request) -> bool>,
}

const NAME: &str = "CrossOriginProtection";

impl CrossOriginProtection {
    /// Trusts only the app's own origin.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trusts one more origin, written `scheme://host` or `scheme://host:port`. Any other text
    /// makes each request a 500 whose log line says why.
    pub fn trust_origin(mut self, origin: impl AsRef<str>) -> Self {
        self.trusted.add(origin.as_ref());
        self
    }

    /// Trusts the origins that `read` finds in an extractor, such as `Env` or `State`. It runs only
    /// for a request that would otherwise be refused.
    pub fn trust_origins_from<E: Extractor, I: IntoIterator<Item: AsRef<str>>>(
        mut self,
        read: impl Fn(E) -> I + 'static,
    ) -> Self {
        self.trusted.add_from(read);
        self
    }

    /// Leaves unprotected the requests for which `when` is true. A second call replaces the first.
    pub fn skip(mut self, when: fn(&Request) -> bool) -> Self {
        self.skip = Some(when);
        self
    }

    async fn is_exempt(&self, request: &Request) -> Result<bool, Error> {
        if self.skip.is_some_and(|when| when(request)) {
            return Ok(true);
        }
        match request.headers().bytes("origin") {
            Some(origin) => self.trusted.contains(origin, request, NAME).await,
            None => Ok(false),
        }
    }
}

impl Middleware for CrossOriginProtection {
    async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
        self.trusted.check(NAME)?;
        if let Some(message) = objection(&request)
            && !self.is_exempt(&request).await?
        {
            return Err(HttpError::new(403, "cross_origin_request").message(message).into());
        }
        Ok(next.handle(request).await)
    }

    fn describe_operation(&self, operation: &mut Operation) {
        if !is_safe(operation.method()) {
            operation.error(403).description("A browser sent this for a page of another origin.");
        }
    }
}

fn is_safe(method: &str) -> bool {
    matches!(method, "GET" | "HEAD" | "OPTIONS")
}

/// What shows that this is a write from another origin, if it is one.
fn objection(request: &Request) -> Option<&'static str> {
    if is_safe(request.method()) {
        return None;
    }
    let header = |name| request.headers().bytes(name).filter(|value| !value.is_empty());
    match header("sec-fetch-site") {
        Some(b"same-origin" | b"none") => None,
        Some(_) => Some("Sec-Fetch-Site says that the request comes from another origin"),
        // Old browsers do not send it, and none does to a host on plain HTTP, loopback aside.
        None if is_own(header("origin")?, request) => None,
        None if request.authority().is_none() => {
            Some("the request has an Origin, and no host is known to compare it with")
        }
        None => Some("the request's Origin is not the host that it was sent to"),
    }
}

/// The scheme is not compared: behind a proxy, the app cannot know its own.
fn is_own(origin: &[u8], request: &Request) -> bool {
    let host = str::from_utf8(origin).ok().and_then(|origin| origin.split_once("://"));
    host.zip(request.authority()).is_some_and(|((_, host), own)| host.eq_ignore_ascii_case(own))
}
