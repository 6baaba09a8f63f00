//! serde's words for a type, turned into a client's.

use alloc::string::String;

use crate::lean::{concat, decimal};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Text,
    Bool,
    Integer { signed: bool, bits: u32 },
    Float { bits: u32 },
    List,
    Object,
}

impl Expected {
    /// From what a visitor says that it is `expecting`.
    pub(super) fn parse(words: &str) -> Option<Self> {
        let words = words.strip_prefix("a nonzero ").unwrap_or(words);
        Some(match words {
            "a string" => Self::Text,
            "a boolean" => Self::Bool,
            "f32" => Self::Float { bits: 32 },
            "f64" => Self::Float { bits: 64 },
            "a sequence" => Self::List,
            "a map" => Self::Object,
            _ if words.starts_with("struct ") && !words.ends_with(" elements") => Self::Object,
            _ => {
                let bits = match words.strip_prefix('u').or_else(|| words.strip_prefix('i'))? {
                    "size" => usize::BITS,
                    "8" => 8,
                    "16" => 16,
                    "32" => 32,
                    "64" => 64,
                    "128" => 128,
                    _ => return None,
                };
                Self::Integer { signed: words.starts_with('i'), bits }
            }
        })
    }

    /// As [`parse`](Self::parse), and also for the types whose own words tell a client more.
    pub(super) fn shape(words: &str) -> Option<Self> {
        let lists = ["a tuple", "an array", "tuple struct", "tuple variant"];
        if lists.iter().any(|start| words.starts_with(start)) {
            return Some(Self::List);
        }
        Self::parse(words)
    }

    pub(super) fn complaint(self) -> String {
        concat(&[match self {
            Self::Text => "must be a string",
            Self::Bool => "must be true or false",
            Self::Float { .. } => "must be a number, such as 1.5",
            Self::List => "must be a list",
            Self::Object => "must be an object",
            Self::Integer { signed, bits: bits @ ..=64 } => {
                let max = u64::MAX >> (64 - bits + u32::from(signed));
                let (minus, min) = if signed { ("-", max + 1) } else { ("", 0) };
                return concat(&[
                    "must be a whole number from ",
                    minus,
                    &decimal(min),
                    " to ",
                    &decimal(max),
                ]);
            }
            Self::Integer { .. } => "must be a whole number that fits in 128 bits",
        }])
    }
}

/// Texts to put in place of a bad or missing value, so that serde goes on to the next field. Between
/// them they read as text, a number, a UUID, a time, a date, an address and a URL.
pub(super) const PLACEHOLDERS: [&str; 8] = [
    "1",
    "00000000000000000000000000000000",
    "2000-01-01T00:00:00Z",
    "2000-01-01",
    "0.0.0.0",
    "a:b",
    "2000-01-01T00:00:00",
    "00:00:00",
];

/// The complaint about a value that is not what `words` describe.
pub(super) fn mismatch(words: &str) -> String {
    match Expected::parse(words) {
        Some(expected) if words.starts_with("a nonzero") => {
            concat(&[&expected.complaint(), ", and not 0"])
        }
        Some(expected) => expected.complaint(),
        None if words.starts_with("internally tagged")
            || words.starts_with("adjacently tagged") =>
        {
            Expected::Object.complaint()
        }
        None => concat(&["must be ", words]),
    }
}
