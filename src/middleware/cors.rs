use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::time::Duration;

use super::contract::Middleware;
use super::origins::Origins;
use super::vary::vary;
use crate::error::Error;
use crate::extract::Extractor;
use crate::message::{Next, Request, Response};
use crate::wire::{Headers, is_token};

/// Lets pages of other origins call the table, by the [Fetch standard].
///
/// It answers preflights itself, so they need no route. A setting that cannot be right, such as an
/// origin with a path, makes each request a 500 whose log line says why.
///
/// ```
/// use mint_wasi::h;
/// use mint_wasi::middleware::Cors;
///
/// h! {
///     wrap = Cors::new().allow_origin("https://app.example").allow_credentials();
///     "PUT /name" => || "saved",
/// }
/// ```
///
/// [Fetch standard]: https://fetch.spec.whatwg.org/#http-cors-protocol
#[derive(Debug)]
#[must_use]
pub struct Cors<O = NamedOrigins> {
    policy: Policy,
    kind: PhantomData<O>,
}

/// Marks a [`Cors`] that allows only the origins that it is given.
#[derive(Debug)]
#[non_exhaustive]
pub struct NamedOrigins;

/// Marks a [`Cors`] that allows every origin, and so cannot allow credentials.
#[derive(Debug)]
#[non_exhaustive]
pub struct AnyOrigin;

#[derive(Debug, Default)]
struct Policy {
    any_origin: bool,
    origins: Origins,
    credentials: bool,
    /// `None` allows whatever a preflight asks for, here and in `headers`.
    methods: Option<Vec<String>>,
    headers: Option<Vec<String>>,
    exposed: Vec<String>,
    /// In seconds, as the header has it.
    max_age: Option<String>,
}

impl Cors {
    /// Allows no origin yet.
    pub fn new() -> Self {
        Self { policy: Policy::default(), kind: PhantomData }
    }

    /// Allows every origin, as a public API does. Credentials cannot be allowed then:
    ///
    /// ```compile_fail,E0599
    /// mint_wasi::middleware::Cors::any_origin().allow_credentials();
    /// ```
    pub fn any_origin() -> Cors<AnyOrigin> {
        Cors { policy: Policy { any_origin: true, ..Policy::default() }, kind: PhantomData }
    }

    /// Allows one more origin, written `scheme://host` or `scheme://host:port`.
    pub fn allow_origin(mut self, origin: impl AsRef<str>) -> Self {
        self.policy.origins.add(origin.as_ref());
        self
    }

    /// Allows the origins that `read` finds in an extractor, such as `Env` or `State`. It runs only
    /// for a request from an origin that is not allowed already.
    pub fn allow_origins_from<E: Extractor, I: IntoIterator<Item: AsRef<str>>>(
        mut self,
        read: impl Fn(E) -> I + 'static,
    ) -> Self {
        self.policy.origins.add_from(read);
        self
    }

    /// Lets the allowed origins read the replies to requests that carry cookies.
    pub fn allow_credentials(mut self) -> Self {
        self.policy.credentials = true;
        self
    }
}

impl Default for Cors {
    fn default() -> Self {
        Self::new()
    }
}

impl<O> Cors<O> {
    /// Allows only these methods, in place of all. Browsers always allow `GET`, `HEAD` and `POST`.
    pub fn allow_methods(mut self, methods: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let methods = methods.into_iter().map(|method| method.as_ref().to_ascii_uppercase());
        self.policy.methods.get_or_insert_default().extend(methods);
        self
    }

    /// Allows only these request headers, in place of all. JSON needs `Content-Type` among them.
    pub fn allow_headers(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let names = names.into_iter().map(|name| name.as_ref().into());
        self.policy.headers.get_or_insert_default().extend(names);
        self
    }

    /// Lets scripts read these response headers, beside the few that they always can.
    pub fn expose_headers(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.policy.exposed.extend(names.into_iter().map(|name| name.as_ref().into()));
        self
    }

    /// How long a browser may keep the answer to a preflight, in place of its own 5 seconds.
    pub fn max_age(mut self, age: Duration) -> Self {
        self.policy.max_age = Some(age.as_secs().to_string());
        self
    }
}

impl<O: 'static> Middleware for Cors<O> {
    fn handle(
        &self,
        request: Request,
        next: Next,
    ) -> impl Future<Output = Result<Response, Error>> {
        self.policy.handle(request, next)
    }
}

const ALLOW_ORIGIN: &str = "access-control-allow-origin";
const ALLOW_CREDENTIALS: &str = "access-control-allow-credentials";
const REQUEST_METHOD: &str = "access-control-request-method";
const REQUEST_HEADERS: &str = "access-control-request-headers";

impl Policy {
    async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
        self.check()?;
        let allowed = self.allowed_origin(&request).await?;
        let mut response;
        if is_preflight(&request) {
            response = Response::new(()).with_status(204);
            vary(&mut response.headers, "Access-Control-Request-Method");
            vary(&mut response.headers, "Access-Control-Request-Headers");
            if allowed.is_some() {
                self.answer_preflight(request.headers(), &mut response.headers);
            }
        } else {
            response = next.handle(request).await;
            // A reply that is passed on from another service must not bring that one's policy.
            response.headers.remove(ALLOW_ORIGIN);
            response.headers.remove(ALLOW_CREDENTIALS);
            if allowed.is_some() {
                push_list(&mut response.headers, "access-control-expose-headers", &self.exposed);
            }
        }
        if let Some(origin) = allowed {
            response.headers.push(ALLOW_ORIGIN, origin);
            if self.credentials {
                response.headers.push(ALLOW_CREDENTIALS, b"true".into());
            }
        }
        // Also with no `Origin`, or a cache would give this reply to a request that has one.
        if !self.any_origin {
            vary(&mut response.headers, "Origin");
        }
        Ok(response)
    }

    fn check(&self) -> Result<(), Error> {
        for name in self.methods.iter().chain(&self.headers).flatten().chain(&self.exposed) {
            let why = if !is_token(name.as_bytes()) {
                "is not the name of one method or header"
            } else if name == "*" && self.credentials {
                "is no wildcard where credentials are allowed: name each method or header"
            } else {
                continue;
            };
            return Err(Error::internal(["Cors: `", name, "` ", why].concat()));
        }
        self.origins.check("Cors")
    }

    /// The value of `Access-Control-Allow-Origin`, if the response gets one.
    async fn allowed_origin(&self, request: &Request) -> Result<Option<Vec<u8>>, Error> {
        if self.any_origin {
            return Ok(Some(b"*".into()));
        }
        let Some(origin) = request.headers().bytes("origin") else { return Ok(None) };
        Ok(self.origins.contains(origin, request, "Cors").await?.then(|| origin.into()))
    }

    fn answer_preflight(&self, asked: &Headers, answer: &mut Headers) {
        let lists = [
            (&self.methods, REQUEST_METHOD, "access-control-allow-methods"),
            (&self.headers, REQUEST_HEADERS, "access-control-allow-headers"),
        ];
        for (allowed, question, name) in lists {
            match allowed {
                Some(allowed) => push_list(answer, name, allowed),
                // The names are repeated, as `*` covers neither credentials nor `Authorization`.
                None => push_list(answer, name, &names(asked, question)),
            }
        }
        if let Some(seconds) = &self.max_age {
            answer.push("access-control-max-age", seconds.as_bytes().into());
        }
    }
}

fn is_preflight(request: &Request) -> bool {
    request.method() == "OPTIONS"
        && request.headers().bytes("origin").is_some()
        && request.headers().bytes(REQUEST_METHOD).is_some()
}

/// The well-formed names that the header `list` holds.
fn names(headers: &Headers, list: &str) -> Vec<String> {
    let items = headers.get_all(list).flat_map(|value| value.split(',')).map(str::trim_ascii);
    items.filter(|item| is_token(item.as_bytes())).map(String::from).collect()
}

fn push_list(headers: &mut Headers, name: &str, items: &[String]) {
    if !items.is_empty() {
        headers.push(name, items.join(", ").into());
    }
}
