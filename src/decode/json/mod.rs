//! JSON as people save it.
//!
//! The reader is our own, and is tested against `serde_json`. That one would bring its float parser
//! to every app, needs a second pass to name the field at fault, and quotes the client's value.

mod deserializer;
mod fault;
mod name;
mod nested;
mod reader;

use alloc::borrow::Cow;

use serde::de::DeserializeOwned;

use self::reader::Reader;
use super::Charset;
use crate::error::ExtractError;
use crate::wire::parameters::Parameterized;

pub(crate) const DECODE_ERROR: &str = "json_decode_error";

/// The text of a body. A byte-order mark outranks the declared charset.
pub(crate) fn text<'a>(
    bytes: &'a [u8],
    media_type: Parameterized<'_>,
) -> Result<Cow<'a, str>, ExtractError> {
    let (charset, bytes) = match (Charset::marked(bytes)?, bytes) {
        (Some(marked), _) => marked,
        // JSON starts with ASCII and holds no NUL, so a NUL here can only be half of a wide character.
        (None, [0, 0, 0, 1..=127, ..] | [1..=127, 0, 0, 0, ..]) => {
            (Charset::named(b"UTF-32")?, bytes)
        }
        (None, [0, 1..=127, ..]) => (Charset::Utf16 { big_endian: true }, bytes),
        (None, [1..=127, 0, ..]) => (Charset::Utf16 { big_endian: false }, bytes),
        (None, _) => (Charset::declared(media_type)?.unwrap_or(Charset::Utf8), bytes),
    };
    charset
        .decode(bytes)
        .map_err(|fault| ExtractError::saying(DECODE_ERROR, &["the body ", &fault]))
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ExtractError> {
    let mut reader = Reader::new(text);
    let value = T::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value));
    value.map_err(|fault| fault.explain(text))
}
