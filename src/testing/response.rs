use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::Error;
use crate::host::native::{World, block_on};
use crate::message::{Body, Response};
use crate::wire::{Headers, StatusCode};

/// How much of a body a failed check prints.
const SHOWN: usize = 4096;

/// A response. Its body is read only when asked for, so an endless stream can be tested.
///
/// A method that cannot give what it promises panics, as does a failed `assert_…`, and prints the response.
pub struct TestResponse {
    /// The request's method and target.
    line: String,
    status: StatusCode,
    headers: Headers,
    body: RefCell<Body>,
    /// As much of the body as has been read.
    read: RefCell<Vec<u8>>,
    /// The tag of the error, if the app's own error handler wrote the body.
    tag: Option<String>,
    world: Rc<World>,
}

impl TestResponse {
    pub(super) fn new(
        line: String,
        Response { status, headers, body }: Response,
        tag: Option<String>,
        world: Rc<World>,
    ) -> Self {
        Self {
            line,
            status,
            headers,
            body: RefCell::new(body),
            read: RefCell::default(),
            tag,
            world,
        }
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The first value of a header.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)
    }

    /// All the headers.
    pub fn headers(&self) -> &Headers {
        &self.headers
    }

    /// Runs the handler up to its next write, and gives that. `None` is the end, and an error is
    /// an aborted stream.
    pub fn chunk(&self) -> Result<Option<Vec<u8>>, Error> {
        let chunk = block_on(&self.world, self.body.borrow_mut().chunk())?;
        self.read.borrow_mut().extend(chunk.iter().flatten());
        Ok(chunk)
    }

    /// The whole body, with any chunks that were already read.
    #[track_caller]
    pub fn bytes(&self) -> Vec<u8> {
        loop {
            match self.chunk() {
                Ok(Some(_)) => {}
                Ok(None) => return self.read.borrow().clone(),
                Err(error) => self.fail(format_args!("the stream was aborted: {error:?}")),
            }
        }
    }

    /// The whole body as text.
    #[track_caller]
    pub fn text(&self) -> String {
        match String::from_utf8(self.bytes()) {
            Ok(text) => text,
            Err(error) => self.fail(format_args!("the body is not text: {error}")),
        }
    }

    /// The whole body, read as JSON.
    #[track_caller]
    pub fn json<T: DeserializeOwned>(&self) -> T {
        match serde_json::from_slice(&self.bytes()) {
            Ok(value) => value,
            Err(error) => self.fail(format_args!("the body is not the JSON expected: {error}")),
        }
    }

    /// Checks the status.
    #[track_caller]
    pub fn assert_status(&self, status: impl Into<StatusCode>) -> &Self {
        let status = status.into();
        self.expect(self.status == status, format_args!("the status {status}"))
    }

    /// Checks that one of a header's values is `value`.
    #[track_caller]
    pub fn assert_header(&self, name: &str, value: &str) -> &Self {
        self.expect(
            self.headers.get_all(name).any(|other| other == value),
            format_args!("the header {name}: {value}"),
        )
    }

    /// Checks the whole body.
    #[track_caller]
    pub fn assert_text(&self, text: &str) -> &Self {
        self.expect(self.bytes() == text.as_bytes(), format_args!("the body {text:?}"))
    }

    /// Checks that the body is this value as JSON, whatever its spacing and its order of keys.
    #[track_caller]
    pub fn assert_json<T: Serialize + ?Sized>(&self, value: &T) -> &Self {
        let text = crate::respond::json::encode(value).expect("the expected value");
        self.expect(
            serde_json::from_str(&text).ok() == Some(self.json::<Value>()),
            format_args!("the JSON {text}"),
        )
    }

    /// Checks the status, and the tag of the error. With an [error handler](crate::Config::error_handler),
    /// the body may have any shape, and need not hold the tag.
    #[track_caller]
    pub fn assert_error(&self, status: impl Into<StatusCode>, tag: &str) -> &Self {
        self.assert_status(status);
        let Some(handled) = &self.tag else {
            return self
                .expect(self.json::<Value>()["error"] == tag, format_args!("the error {tag}"));
        };
        let is_written = || {
            serde_json::from_slice::<Value>(&self.bytes()).is_ok_and(|body| body["error"] == tag)
        };
        self.expect(handled == tag || is_written(), format_args!("the error {tag}, not {handled}"))
    }

    #[track_caller]
    fn expect(&self, holds: bool, what: fmt::Arguments<'_>) -> &Self {
        if holds { self } else { self.fail(format_args!("expected {what}")) }
    }

    #[track_caller]
    fn fail(&self, why: fmt::Arguments<'_>) -> ! {
        panic!("{why}\n{self:?}")
    }
}

impl fmt::Debug for TestResponse {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{} -> {}", self.line, self.status)?;
        for (name, value) in self.headers.iter() {
            writeln!(formatter, "{name}: {}", String::from_utf8_lossy(value))?;
        }
        let body = self.body.borrow();
        let bytes = [&self.read.borrow(), body.whole().unwrap_or_default()].concat();
        let rest = match (body.whole(), bytes.len().saturating_sub(SHOWN)) {
            (None, _) => "(the stream goes on)".into(),
            (_, 0) => String::new(),
            (_, more) => format!("({more} more bytes)"),
        };
        write!(formatter, "\n{}{rest}", String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]))
    }
}
