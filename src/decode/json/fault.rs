//! Why a document was refused: with the field's path, and without its value.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use core::fmt;

use serde::de::{self, Unexpected};

use super::DECODE_ERROR;
use super::reader::Reader;
use crate::decode::expected;
use crate::decode::pairs::MAX_DEPTH;
use crate::error::{ExtractError, FieldError, shorten};
use crate::lean::{append, concat, decimal, display};

pub(super) struct Fault(Box<Details>);

struct Details {
    kind: Kind,
    /// Built on the way out, with a dot before each name: `.items[0].sku`.
    path: String,
}

pub(super) enum Kind {
    Syntax {
        what: &'static str,
        at: usize,
    },
    TooDeep,
    Missing,
    Duplicate,
    Unknown,
    Complaint(String),
    /// A `Deserialize` impl's own message.
    Custom(String),
}

impl From<Kind> for Fault {
    #[inline(never)]
    fn from(kind: Kind) -> Self {
        Self(Box::new(Details { kind, path: String::new() }))
    }
}

impl Fault {
    #[inline(never)]
    pub(super) fn complaint(pieces: &[&str]) -> Self {
        Kind::Complaint(concat(pieces)).into()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn mismatch(expected: &dyn de::Expected) -> Self {
        Kind::Complaint(expected::mismatch(&display(&expected))).into()
    }

    /// Adds to a complaint what it leaves unsaid about the value that was sent.
    #[cold]
    #[inline(never)]
    pub(super) fn adding(mut self, remark: &str) -> Self {
        if let Kind::Complaint(complaint) = &mut self.0.kind {
            append(complaint, &[remark]);
        }
        self
    }

    /// The same fault, seen from the object that has the member `name`.
    #[cold]
    #[inline(never)]
    pub(super) fn in_member(mut self, name: &str) -> Self {
        self.0.path = concat(&[".", &shorten(name), &self.0.path]);
        self
    }

    /// As [`in_member`](Self::in_member), for a fault in the name itself.
    #[cold]
    #[inline(never)]
    pub(super) fn in_name(self, name: &str) -> Self {
        if self.0.path.is_empty() { self.in_member(name) } else { self }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn in_item(mut self, index: usize) -> Self {
        self.0.path = concat(&["[", &decimal(index as u64), "]", &self.0.path]);
        self
    }

    /// What the client is told about `text`.
    #[inline(never)]
    pub(super) fn explain(self, text: &str) -> ExtractError {
        let field = self.0.path.strip_prefix('.').unwrap_or(&self.0.path);
        let custom;
        let (kind, rule, complaint) = match &self.0.kind {
            Kind::Syntax { what, at } => return syntax(what, text, *at, field),
            Kind::TooDeep => {
                let limit = decimal(MAX_DEPTH as u64);
                let pieces = ["the body is nested deeper than the limit of ", &limit, " levels"];
                return ExtractError::saying(DECODE_ERROR, &pieces);
            }
            Kind::Missing => ("validation_failed", "required", "is required"),
            Kind::Duplicate => (DECODE_ERROR, "duplicate", "is given twice"),
            Kind::Unknown => (DECODE_ERROR, "unknown", "is not a known field"),
            Kind::Complaint(complaint) => (DECODE_ERROR, "type", complaint.as_str()),
            Kind::Custom(message) => {
                let quoted =
                    Reader::new(text).find_scalar(&|value| expected::quotes(message, value));
                custom = expected::custom(message, quoted.iter().map(|value| value.as_bytes()));
                (DECODE_ERROR, "type", custom.as_str())
            }
        };
        ExtractError::listing(kind, vec![FieldError::about(field, rule, complaint)], false)
    }
}

fn syntax(what: &str, text: &str, at: usize, field: &str) -> ExtractError {
    let (before, after) = text.as_bytes().split_at_checked(at).unwrap_or_default();
    let (mut line, mut column) = (1, 1);
    for &byte in before {
        if byte == b'\n' {
            (line, column) = (line + 1, 1);
        } else if !matches!(byte, 0x80..0xC0) {
            column += 1;
        }
    }
    let (what, hint) = match after {
        [] => ("it ends too early", ""),
        [b'\'', ..] | [0xE2, 0x80, 0x9C..=0x9E, ..] => (what, "; JSON has plain double quotes"),
        [b'/', b'/' | b'*', ..] => (what, "; JSON has no comments"),
        _ => (what, ""),
    };
    let (line, column, field) = (decimal(line), decimal(column), shorten(field));
    let near = if field.is_empty() { "" } else { ", near " };
    let start = "the body is not valid JSON: ";
    let pieces = [start, what, " at line ", &line, " column ", &column, near, &field, hint];
    ExtractError::saying(DECODE_ERROR, &pieces)
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Kind::Custom(display(&message)).into()
    }

    fn invalid_type(_given: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected)
    }

    fn invalid_value(_given: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected)
    }

    fn invalid_length(_length: usize, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected)
    }

    #[inline(never)]
    fn unknown_variant(_given: &str, variants: &'static [&'static str]) -> Self {
        let (mut complaint, mut before) = (concat(&["must be one of"]), " ");
        for variant in variants {
            append(&mut complaint, &[core::mem::replace(&mut before, ", "), variant]);
        }
        Kind::Complaint(complaint).into()
    }

    #[inline(never)]
    fn unknown_field(name: &str, _fields: &'static [&'static str]) -> Self {
        Self::from(Kind::Unknown).in_member(name)
    }

    #[inline(never)]
    fn missing_field(name: &'static str) -> Self {
        Self::from(Kind::Missing).in_member(name)
    }

    #[inline(never)]
    fn duplicate_field(name: &'static str) -> Self {
        Self::from(Kind::Duplicate).in_member(name)
    }
}

/// Only a `Deserialize` impl that wraps one error in another sees this.
impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match &self.0.kind {
            Kind::Syntax { what, .. } => what,
            Kind::TooDeep => "it is nested too deeply",
            Kind::Missing => "a field is missing",
            Kind::Duplicate => "a field is given twice",
            Kind::Unknown => "a field is not known",
            Kind::Complaint(words) | Kind::Custom(words) => words,
        })
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Fault {}
