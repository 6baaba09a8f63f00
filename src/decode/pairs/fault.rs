//! Why a pass failed.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;

use serde::de::{self, Unexpected};

use super::lessons::{Lesson, Spot};
use super::swallowed;
use crate::decode::expected::{self, Expected};
use crate::error::shorten;

pub(super) struct Fault(pub(super) Box<Details>);

pub(super) struct Details {
    pub(super) kind: Kind,
    /// The input's name, built on the way out.
    pub(super) path: String,
    /// The innermost struct field that it arose in.
    pub(super) spot: Option<Spot>,
}

pub(super) enum Kind {
    /// Run again, knowing this.
    Retry(Lesson),
    /// What follows from an error that is noted already.
    Noted,
    Required,
    /// A type that cannot be blank got a blank, or nothing but nested names.
    Blank,
    /// A file got a blank.
    NoFile,
    /// A field of one value got a longer name.
    Nested,
    /// An enum got no name of these.
    NoVariant(&'static [&'static str]),
    /// serde wants a field that it was not offered.
    Missing(&'static str),
    Duplicate(&'static str),
    Unknown,
    /// A complaint about the value.
    Invalid(String),
    /// A visitor refused what it was given.
    Mismatch {
        given: Given,
        expected: Option<Expected>,
        is_f32: bool,
        complaint: String,
    },
    /// A `Deserialize` impl's own message.
    Custom(String),
    /// A complaint about the encoding.
    Unreadable(&'static str),
    /// The app's type cannot be filled from pairs.
    Misuse(&'static str),
}

#[derive(Clone, Copy)]
pub(super) enum Given {
    /// The address tells which pair it was, even after serde has buffered it.
    Text {
        address: usize,
    },
    Nothing,
    List,
    Object,
    Other,
}

impl From<Kind> for Fault {
    fn from(kind: Kind) -> Self {
        Self(Box::new(Details { kind, path: String::new(), spot: None }))
    }
}

impl Fault {
    /// The same fault, seen from the parent of `name`.
    pub(super) fn within(mut self, name: &str) -> Self {
        let dot = if self.0.path.is_empty() { "" } else { "." };
        self.0.path = shorten(name) + dot + &self.0.path;
        self
    }

    /// Whether a type has refused its value. If that was blank, the type cannot hold a blank.
    pub(super) fn is_refusal(&self) -> bool {
        matches!(self.0.kind, Kind::Mismatch { .. } | Kind::Custom(_))
    }

    /// For a list's item or a map's value, which cannot be left out as a field can.
    pub(super) fn blank_is_required(mut self) -> Self {
        if let Kind::Blank = self.0.kind {
            self.0.kind = Kind::Required;
        }
        self
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Kind::Custom(message.to_string()).into()
    }

    fn invalid_type(unexpected: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        let given = match unexpected {
            Unexpected::Str(text) => Given::Text { address: text.as_ptr().addr() },
            Unexpected::Bytes(bytes) => Given::Text { address: bytes.as_ptr().addr() },
            Unexpected::Unit => Given::Nothing,
            Unexpected::Seq => Given::List,
            Unexpected::Map => Given::Object,
            _ => Given::Other,
        };
        let words = expected.to_string();
        let (expected, is_f32) = (Expected::parse(&words), words == "f32");
        swallowed::note(Kind::Mismatch { given, expected, is_f32, complaint: String::new() });
        Kind::Mismatch { given, expected, is_f32, complaint: expected::mismatch(&words) }.into()
    }

    fn invalid_value(unexpected: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(unexpected, expected)
    }

    fn invalid_length(_length: usize, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(Unexpected::Other(""), expected)
    }

    fn unknown_variant(variant: &str, variants: &'static [&'static str]) -> Self {
        let given = Given::Text { address: variant.as_ptr().addr() };
        Kind::Mismatch {
            given,
            expected: None,
            is_f32: false,
            complaint: String::from("must be one of ") + &variants.join(", "),
        }
        .into()
    }

    fn unknown_field(name: &str, _fields: &'static [&'static str]) -> Self {
        Self::from(Kind::Unknown).within(name)
    }

    fn missing_field(name: &'static str) -> Self {
        swallowed::note(Kind::Missing(name));
        Kind::Missing(name).into()
    }

    fn duplicate_field(name: &'static str) -> Self {
        Kind::Duplicate(name).into()
    }
}

/// Only a `Deserialize` impl that wraps one error in another sees this.
impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match &self.0.kind {
            Kind::Invalid(words)
            | Kind::Custom(words)
            | Kind::Mismatch { complaint: words, .. } => words,
            Kind::Unreadable(words) | Kind::Misuse(words) => words,
            _ => "a value is missing or out of place",
        })
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Fault {}
