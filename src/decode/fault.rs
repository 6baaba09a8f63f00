//! The error type of both readers, which serde builds as well as they do.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::{self, Write};

use serde::de::{self, Unexpected};

use super::buffered::heard;
use super::complaint::{Complaint, Given, Kind};
use crate::error::shorten;
use crate::lean::display;

/// A longer message of a `Deserialize` impl is mostly the input, and is not even written out.
const MAX_MESSAGE: usize = 200;

pub(super) struct Fault(pub(super) Box<Details>);

pub(super) struct Details {
    pub(super) complaint: Complaint,
    /// The way through JSON, built on the way out with a dot before each name: `.items[0].sku`.
    pub(super) path: String,
    /// For JSON, the offset of the innermost value that the fault came out of. The pairs decoder
    /// sets it to 0, only to mark that it has already recorded which node failed.
    pub(super) at: Option<usize>,
}

impl From<Complaint> for Fault {
    fn from(complaint: Complaint) -> Self {
        Self(Box::new(Details { complaint, path: String::new(), at: None }))
    }
}

impl From<Kind> for Fault {
    #[inline(never)]
    fn from(kind: Kind) -> Self {
        Complaint::from(kind).into()
    }
}

impl Fault {
    pub(super) fn kind(&self) -> &Kind {
        &self.0.complaint.kind
    }

    #[inline(never)]
    fn from_serde(kind: Kind, given: Given) -> Self {
        let complaint = Complaint { kind, given };
        heard::note(&complaint);
        complaint.into()
    }

    #[inline(never)]
    fn saying(message: &dyn fmt::Display) -> Self {
        let mut text = Bounded(String::new());
        let is_whole = write!(text, "{message}").is_ok();
        // This is how `deny_unknown_fields` reports a name beside a flattened field.
        let kind = match text.0.strip_prefix("unknown field `") {
            Some(name) => Kind::Unknown(shorten(name.strip_suffix('`').unwrap_or(name))),
            None => Kind::Custom(if is_whole { text.0 } else { String::new() }),
        };
        Self::from_serde(kind, Given::Unknown)
    }
}

/// Text that fails once it would pass [`MAX_MESSAGE`].
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fitting = piece.floor_char_boundary(MAX_MESSAGE - self.0.len());
        self.0.push_str(piece.get(..fitting).unwrap_or_default());
        if fitting == piece.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::saying(&message)
    }

    #[inline(never)]
    fn invalid_type(given: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::from_serde(Kind::Mismatch(display(&expected)), Given::of(given))
    }

    fn invalid_value(given: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(given, expected)
    }

    fn invalid_length(_length: usize, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(Unexpected::Other(""), expected)
    }

    fn unknown_variant(given: &str, variants: &'static [&'static str]) -> Self {
        Self::from_serde(Kind::Choices(variants), Given::text(given.as_bytes()))
    }

    fn unknown_field(name: &str, _fields: &'static [&'static str]) -> Self {
        Self::from_serde(Kind::Unknown(shorten(name)), Given::Unknown)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::from_serde(Kind::Missing(name), Given::Unknown)
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::from_serde(Kind::Duplicate(name), Given::Unknown)
    }
}

/// Only a `Deserialize` impl that wraps one error in another sees this.
impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Kind::Custom(message) = self.kind() {
            return formatter.write_str(message);
        }
        if let Some(field) = self.0.complaint.field() {
            formatter.write_str(field)?;
            formatter.write_str(" ")?;
        }
        formatter.write_str(&self.0.complaint.explain().1)
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Fault {}
