//! What is wrong with a value, as serde or one of our readers reports it.

use alloc::string::String;

use serde::de::Unexpected;

use super::expected::{self, Expected};
use crate::lean::{append, concat};

#[derive(Clone, PartialEq)]
pub(super) struct Complaint {
    pub(super) kind: Kind,
    pub(super) given: Given,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    /// The value is not what its visitor says, in these words, that it is `expecting`.
    Mismatch(String),
    /// The value names none of an enum's variants.
    Choices(&'static [&'static str]),
    Missing(&'static str),
    Duplicate(&'static str),
    Unknown(String),
    /// A `Deserialize` impl's own message. It is empty if that was too long to show.
    Custom(String),
    /// A reader's own words about the value.
    Invalid(String),
    /// A reader's own words about the encoding, or a limit.
    Unreadable(&'static str),
    /// The text is not JSON at this offset.
    Syntax(&'static str, usize),
    /// Pairs have no value here.
    Required,
    /// Pairs have a blank for a type that cannot hold one.
    Blank,
    /// Pairs have longer names, or a last value that is blank, where one value is wanted.
    NotSingle,
    /// Pairs name none of the variants of an enum that has data.
    NoVariant(&'static [&'static str]),
    /// The app's type cannot be filled from pairs.
    Misuse(&'static str),
    /// The pass was stopped on purpose, to run another.
    Retry,
}

/// The value that serde was given, in enough detail to look for it in the input.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Given {
    /// A hash of the text.
    Text(u64),
    Number(f64),
    Bool(bool),
    Null,
    List,
    Object,
    File,
    /// The [marker] with this number.
    Marker(usize),
    Unknown,
}

/// Markers come from Unicode's planes for private use.
const FIRST_MARKER: usize = 0xF_0000;

/// Returns a marker: a private-use character to offer serde in place of a value. Nearly every type
/// refuses it, and serde's error repeats it, so its `number` shows which value was being read.
pub(super) fn marker(number: usize) -> char {
    char::from_u32((FIRST_MARKER + number) as u32).unwrap_or_default()
}

impl Given {
    pub(super) fn text(text: &[u8]) -> Self {
        let mix = |hash: u64, byte: &u8| hash.wrapping_mul(131).wrapping_add(u64::from(*byte));
        Self::Text(text.iter().take(64).fold(text.len() as u64, mix))
    }

    pub(super) fn of(unexpected: Unexpected<'_>) -> Self {
        let marker = |character| (character as usize).checked_sub(FIRST_MARKER).map(Self::Marker);
        match unexpected {
            Unexpected::Char(character) => marker(character).unwrap_or(Self::Unknown),
            // A visitor that has no use for characters reports them as text.
            Unexpected::Str(text) => (text.chars().next().filter(|_| text.len() == 4))
                .and_then(marker)
                .unwrap_or_else(|| Self::text(text.as_bytes())),
            Unexpected::Bytes(bytes) => Self::text(bytes),
            Unexpected::Unsigned(number) => Self::Number(number as f64),
            Unexpected::Signed(number) => Self::Number(number as f64),
            Unexpected::Float(number) => Self::Number(number),
            Unexpected::Bool(value) => Self::Bool(value),
            Unexpected::Unit => Self::Null,
            Unexpected::Seq => Self::List,
            Unexpected::Map => Self::Object,
            Unexpected::NewtypeStruct => Self::File,
            _ => Self::Unknown,
        }
    }
}

impl Kind {
    /// Whether this is a map's refusal of another kind of value. A struct's has other words.
    pub(super) fn wants_map(&self) -> bool {
        matches!(self, Self::Mismatch(words) if words == "a map")
    }

    /// Whether no variant of an untagged enum has fitted.
    pub(super) fn is_untagged(&self) -> bool {
        matches!(self, Self::Custom(message) if message.contains("untagged enum"))
    }
}

impl From<Kind> for Complaint {
    fn from(kind: Kind) -> Self {
        Self { kind, given: Given::Unknown }
    }
}

impl Complaint {
    pub(super) fn expected(&self) -> Option<Expected> {
        if let Kind::Mismatch(words) = &self.kind { Expected::parse(words) } else { None }
    }

    /// The field that the complaint is about, where it was raised for the struct around that field.
    pub(super) fn field(&self) -> Option<&str> {
        match &self.kind {
            Kind::Missing(name) | Kind::Duplicate(name) => Some(name),
            Kind::Unknown(name) => Some(name),
            _ => None,
        }
    }

    /// The rule that was broken, and the words that follow the value's name in the message.
    pub(super) fn explain(&self) -> (&'static str, String) {
        let (rule, pieces): (_, &[&str]) = match &self.kind {
            Kind::Mismatch(words) => return ("type", expected::mismatch(words)),
            Kind::Choices(names) => return ("type", listed("must be one of", names)),
            Kind::NoVariant(names) => return ("required", listed("must have one of", names)),
            Kind::Missing(_) | Kind::Required | Kind::Blank => ("required", &["is required"]),
            Kind::Duplicate(_) => ("duplicate", &["is given twice"]),
            Kind::Unknown(_) => ("unknown", &["is not a known field"]),
            Kind::Custom(message) if !message.is_empty() => ("type", &["is not valid: ", message]),
            Kind::Custom(_) | Kind::Retry => ("type", &["is not valid"]),
            Kind::Invalid(words) => ("type", &[words]),
            Kind::NotSingle => ("type", &["must be a single value, with no further name after it"]),
            Kind::Syntax(what, _) => ("type", &["is not valid JSON: ", what]),
            Kind::Unreadable(words) | Kind::Misuse(words) => ("encoding", &[words]),
        };
        (rule, concat(pieces))
    }
}

fn listed(start: &str, names: &[&str]) -> String {
    let mut text = concat(&[start]);
    for (at, name) in names.iter().enumerate() {
        append(&mut text, &[if at == 0 { " " } else { ", " }, name]);
    }
    text
}
