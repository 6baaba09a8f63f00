//! JSON as people save it.

mod depth;
mod message;

use alloc::borrow::Cow;
use alloc::format;

use serde::de::DeserializeOwned;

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
        .map_err(|fault| ExtractError::new(DECODE_ERROR, format!("the body {fault}")))
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ExtractError> {
    depth::check(text)?;
    let reader = || {
        let mut reader = serde_json::Deserializer::from_str(text);
        reader.disable_recursion_limit();
        reader
    };
    let mut first = reader();
    match T::deserialize(&mut first) {
        Ok(value) => {
            first.end().map(|()| value).map_err(|error| message::explain(&error, None, text))
        }
        // Tracking the path costs an allocation for each key, so only bad input pays for it.
        Err(error) => {
            let tracked = serde_path_to_error::deserialize::<_, T>(&mut reader()).err();
            Err(message::explain(&error, tracked.as_ref().map(|tracked| tracked.path()), text))
        }
    }
}
