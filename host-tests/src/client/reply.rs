//! What came back.

use std::borrow::Cow;
use std::fmt;

use serde_json::Value;

/// A reply as it was on the wire.
#[derive(Clone, Default)]
pub struct Reply {
    /// The status, or 0 if the connection was cut before it.
    pub status: u16,
    /// The headers in order, with their names in lower case.
    pub headers: Vec<(String, String)>,
    /// As much of the body as came.
    pub body: Vec<u8>,
    /// Whether the connection ended before the reply did.
    pub cut: bool,
}

impl Reply {
    /// The first value of a header.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.values(name).first().copied()
    }

    /// All the values of a header.
    pub fn values(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(other, _)| other.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str()).collect()
    }

    /// The body as text.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.body)
    }

    /// The body as text. Panics unless this is a whole 200.
    #[track_caller]
    pub fn ok(&self) -> String {
        assert!(self.status == 200 && !self.cut, "not a whole 200: {self:?}");
        self.text().into_owned()
    }

    /// The body as JSON. Panics if it is none.
    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_slice(&self.body) {
            Ok(value) => value,
            Err(error) => panic!("not JSON ({error}): {self:?}"),
        }
    }
}

impl fmt::Debug for Reply {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { status, headers, body, cut } = self;
        let (headers, size) = (format!("{headers:?}"), body.len());
        let start = String::from_utf8_lossy(&body[..size.min(300)]);
        let end = if *cut { ", cut short" } else { "" };
        write!(formatter, "{status} {headers:.500} with {size} bytes{end}: {start:?}")
    }
}
