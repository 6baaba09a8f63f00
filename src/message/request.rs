use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::{Cell, OnceCell};
use core::fmt;

use super::upload::Upload;
use super::{Body, Wildcard};
use crate::lean::{Used, piece, split};
use crate::wire::Headers;

/// These flags record which parts of a [`Source`] the app reads. Without them, the vtable of
/// `dyn Source` would keep the code for both in every component.
pub(crate) static ASKS_HEADERS: Used = Used::new();
pub(crate) static ASKS_BODY: Used = Used::new();

/// A request: the one that a handler is answering, or one to send with [`fetch`](crate::fetch).
///
/// As an argument it mixes freely with the others: it takes the body only when asked for it.
///
/// ```
/// use mint_wasi::Request;
///
/// fn describe(request: Request) -> String {
///     let agent = request.header("User-Agent").unwrap_or("someone");
///     format!("{agent} asks to {} {}", request.method(), request.path())
/// }
/// ```
pub struct Request {
    head: Rc<Head>,
    exchange: Rc<Exchange>,
    values: Vec<Rc<dyn Any>>,
    pub(crate) place: Place,
}

/// The host's side of an incoming request. Each call into the host costs, so a part is fetched
/// only when something reads it.
pub(crate) trait Source {
    fn headers(&self) -> Headers;
    fn authority(&self) -> Option<String>;
    /// Called once at most, and after `headers`. A body of up to `at_once` bytes is about to be
    /// collected, so it may be read right away.
    fn body(&self, length: Option<u64>, at_once: u64) -> Body;
}

#[derive(Clone)]
struct Head {
    method: Cow<'static, str>,
    scheme: Option<String>,
    authority: OnceCell<Option<String>>,
    /// The path and query.
    target: String,
    headers: OnceCell<Headers>,
    source: Option<Rc<dyn Source>>,
}

/// What all the copies of one request have between them.
#[derive(Default)]
struct Exchange {
    /// `None` until the source is asked.
    body: Cell<Option<Body>>,
    upload: Upload,
    writer: Cell<Option<Box<dyn Any>>>,
}

/// How far routing has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    /// The bytes of the path that mounts have stripped.
    pub(crate) prefix: usize,
    pub(crate) wildcards: &'static [Wildcard],
    /// The wildcards that `Path` arguments have taken by position.
    pub(crate) taken: usize,
}

impl Request {
    /// A request with no headers and no body. `url` is absolute, or a path with its query.
    pub fn new(method: &str, url: impl AsRef<str>) -> Self {
        Self::of(String::from(method).into(), String::new(), None).with_url(url)
    }

    pub(crate) fn of(
        method: Cow<'static, str>,
        target: String,
        source: Option<Rc<dyn Source>>,
    ) -> Self {
        let head = Head {
            method,
            scheme: None,
            authority: OnceCell::new(),
            target,
            headers: OnceCell::new(),
            source,
        };
        Self {
            head: Rc::new(head),
            exchange: Rc::default(),
            values: Vec::new(),
            place: Place::default(),
        }
    }

    /// The head of `sent`, with no more than a server would know of it.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn received(sent: &Self) -> Self {
        let head = Head { scheme: None, ..Head::clone(&sent.head) };
        Self {
            head: Rc::new(head),
            exchange: Rc::default(),
            values: Vec::new(),
            place: Place::default(),
        }
    }

    /// The method, such as `GET`.
    pub fn method(&self) -> &str {
        &self.head.method
    }

    /// The host and port that the request is for, if the host program passes them on.
    pub fn authority(&self) -> Option<&str> {
        self.head.authority.get_or_init(|| self.head.source.as_ref()?.authority()).as_deref()
    }

    /// The path, still percent-encoded, without the prefix of any `mount`.
    #[inline(never)]
    pub fn path(&self) -> &str {
        let path = self.full_path();
        piece(path, self.place.prefix, path.len())
    }

    /// The path as the client sent it, with the prefix of any `mount`.
    pub fn full_path(&self) -> &str {
        split(self.target(), b'?').0
    }

    /// The query, still percent-encoded, without its `?`. It is empty if there is none.
    pub fn query(&self) -> &str {
        split(self.target(), b'?').1.unwrap_or_default()
    }

    /// [`path`](Self::path), then the query with its `?` if there is one.
    pub fn path_and_query(&self) -> &str {
        self.target().get(self.place.prefix..).unwrap_or_default()
    }

    /// The decoded value of the wildcard `name` in the pattern that matched, if it is UTF-8.
    pub fn path_value(&self, name: &str) -> Option<String> {
        let wildcard = self.place.wildcards.iter().find(|wildcard| wildcard.name == name)?;
        String::from_utf8(wildcard.value(self.path()).into_owned()).ok()
    }

    /// The first value of a header, if there is one and it is UTF-8.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers().get(name)
    }

    /// All the headers. Hosts leave `Host` out: see [`authority`](Self::authority).
    #[inline(never)]
    pub fn headers(&self) -> &Headers {
        ASKS_HEADERS.mark();
        self.head.headers.get_or_init(|| {
            self.head.source.as_ref().map(|source| source.headers()).unwrap_or_default()
        })
    }

    /// The headers, to change.
    pub fn headers_mut(&mut self) -> &mut Headers {
        let headers = &mut self.head_mut().headers;
        headers.get_mut().expect("`head_mut` loads the headers")
    }

    /// Takes the body. There is only one: reading a second take gives an error.
    pub fn take_body(&mut self) -> Body {
        let body = self.exchange.body.take();
        let is_unread = body.is_none() && self.head.source.is_some();
        self.exchange.body.set(body);
        let body = self.take_body_to_read().for_app();
        if is_unread { self.exchange.upload.track(body, self.headers()) } else { body }
    }

    /// [`take_body`](Self::take_body), for a caller that collects it at once, and hands it to nobody.
    #[inline(never)]
    pub(crate) fn take_body_to_read(&mut self) -> Body {
        ASKS_BODY.mark();
        let taken =
            Body::broken("the request's body was already taken by middleware or another argument");
        self.exchange.body.replace(Some(taken)).unwrap_or_else(|| match &self.head.source {
            Some(source) => source.body(self.headers().content_length(), 0),
            None => Body::default(),
        })
    }

    /// Fetches what is not here yet, as `headers` and `take_body` would, but from the source as
    /// `known` gives it.
    #[cfg(all(target_family = "wasm", not(feature = "p3")))]
    pub(crate) fn preload<S: Source>(
        &self,
        known: impl FnOnce(&dyn Source) -> &S,
        at_once: Option<u64>,
    ) {
        let Some(source) = self.head.source.as_deref().map(known) else { return };
        ASKS_HEADERS.mark();
        let headers = self.head.headers.get_or_init(|| source.headers());
        let Some(at_once) = at_once else { return };
        ASKS_BODY.mark();
        let length = headers.content_length();
        let body = self.exchange.body.take().unwrap_or_else(|| source.body(length, at_once));
        self.exchange.body.set(Some(body));
    }

    /// Puts a body in, or back, for whatever takes it next.
    pub fn set_body(&mut self, body: impl Into<Body>) {
        self.exchange.body.set(Some(body.into()));
    }

    /// Attaches a value for later middleware and extractors, in place of any other of its type.
    pub fn insert<T: 'static>(&mut self, value: T) {
        self.values.retain(|other| !other.is::<T>());
        self.values.push(Rc::new(value));
    }

    /// The value of this type that was [inserted](Self::insert).
    pub fn get<T: 'static>(&self) -> Option<&T> {
        self.values.iter().find_map(|value| value.downcast_ref())
    }

    /// The same request for another address: an absolute URL, or a path with its query.
    #[must_use]
    pub fn with_url(mut self, url: impl AsRef<str>) -> Self {
        self.set_url(url.as_ref());
        self
    }

    /// The same request with a header [set](Headers::set).
    #[must_use]
    pub fn with_header(mut self, name: impl AsRef<str>, value: impl fmt::Display) -> Self {
        self.headers_mut().set(name, value);
        self
    }

    /// The same request with another body.
    #[must_use]
    pub fn with_body(mut self, body: impl Into<Body>) -> Self {
        self.set_body(body);
        self
    }

    fn set_url(&mut self, url: &str) {
        let mut target = url.split('#').next().unwrap_or_default();
        self.place = Place::default();
        let head = self.head_mut();
        if let Some((scheme, rest)) =
            target.split_once("://").filter(|(scheme, _)| !scheme.contains(['/', '?']))
        {
            let authority;
            (authority, target) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
            head.scheme = Some(scheme.to_ascii_lowercase());
            head.authority = Some(authority.into()).into();
        }
        let root = if target.is_empty() || target.starts_with('?') { "/" } else { "" };
        head.target = String::from(root) + target;
    }

    #[cfg(feature = "tower")]
    pub(crate) fn set_method(&mut self, method: &str) {
        self.head_mut().method = String::from(method).into();
    }

    /// Another handle on the same request and the same one body.
    #[inline(never)]
    pub(crate) fn share(&self) -> Self {
        Self {
            head: self.head.clone(),
            exchange: self.exchange.clone(),
            values: self.values.clone(),
            place: self.place,
        }
    }

    /// Only an absolute URL gives one; an incoming request has none.
    pub(crate) fn scheme(&self) -> Option<&str> {
        self.head.scheme.as_deref()
    }

    pub(crate) fn target(&self) -> &str {
        &self.head.target
    }

    pub(crate) fn upload(&self) -> &Upload {
        &self.exchange.upload
    }

    /// Where a `ResponseWriter` leaves word for the code that runs its handler.
    pub(crate) fn writer(&self) -> &Cell<Option<Box<dyn Any>>> {
        &self.exchange.writer
    }

    fn head_mut(&mut self) -> &mut Head {
        // On WASI 0.3 taking the body ends the host's request, so no copy may be left without them.
        self.headers();
        Rc::make_mut(&mut self.head)
    }
}

/// A `GET` of this URL.
impl From<&str> for Request {
    fn from(url: &str) -> Self {
        Self::new("GET", url)
    }
}

/// A `GET` of this URL.
impl From<&String> for Request {
    fn from(url: &String) -> Self {
        Self::new("GET", url)
    }
}

/// A `GET` of this URL.
impl From<String> for Request {
    fn from(url: String) -> Self {
        Self::new("GET", url)
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Request");
        fields
            .field("method", &self.method())
            .field("target", &self.target())
            .finish_non_exhaustive()
    }
}
