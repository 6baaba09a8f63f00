//! serde's words for a type, turned into a client's, and never with the client's value in them.

use alloc::string::String;

use crate::lean::{concat, decimal};
use crate::wire::parameters::trim;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Text,
    Bool,
    Integer { signed: bool, bits: u32 },
    Float,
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
            "f32" | "f64" => Self::Float,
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

    pub(super) fn complaint(self) -> String {
        concat(&[match self {
            Self::Text => "must be a string",
            Self::Bool => "must be true or false",
            Self::Float => "must be a number, such as 1.5",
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

/// The complaint about a value that is not what `words` describe.
pub(super) fn mismatch(words: &str) -> String {
    match Expected::parse(words) {
        Some(expected) if words.starts_with("a nonzero") => {
            concat(&[&expected.complaint(), ", and not 0"])
        }
        Some(expected) => expected.complaint(),
        None => concat(&["must be ", words]),
    }
}

/// The complaint for a `Deserialize` impl's own message, which is left out if it quotes an input.
pub(super) fn custom<'a>(message: &str, mut inputs: impl Iterator<Item = &'a [u8]>) -> String {
    if message.len() > 200 || inputs.any(|input| quotes(message, trim(input))) {
        concat(&["is not valid"])
    } else {
        concat(&["is not valid: ", message])
    }
}

/// A shorter input is no secret, and is often in a message by chance.
#[inline(never)]
pub(super) fn quotes(message: &str, input: &[u8]) -> bool {
    input.len() >= 4 && message.as_bytes().windows(input.len()).any(|window| window == input)
}
