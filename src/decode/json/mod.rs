//! Decodes JSON into a user's type. Byte-order marks, UTF-16 and a declared charset are accepted.
//!
//! The reader is our own, and is tested against `serde_json`. That one would bring its float parser
//! to every app, needs a second pass to name the field at fault, and quotes the client's value.
//!
//! Good input takes one pass. After a fault, `review` may read again, within a budget: to list more
//! missing fields, or to find a value that serde had buffered.

mod buffer;
mod deserializer;
mod explain;
mod fast;
mod missing;
mod name;
mod nested;
mod notes;
mod path;
mod reader;
mod reread;
mod review;
mod tree;
mod whole;

use alloc::borrow::Cow;

use serde::de::DeserializeOwned;

pub(crate) use self::explain::DECODE_ERROR;
use self::reader::Reader;
use self::review::{Verdict, review};
use super::Charset;
use super::buffered::heard;
use super::fault::Fault;
use crate::error::ExtractError;
use crate::wire::parameters::Parameterized;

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

/// Deserializes `text`. `review` takes over if serde fails, or if it succeeds after dropping an
/// error, as a flattened `Option` does. The loop repeats only to read buffered numbers such as
/// `30.0` as integers.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ExtractError> {
    let mut reader = Reader::new(text);
    let outcome = loop {
        let (value, fault) = match read::<T>(&mut reader) {
            Ok(value) if reader.notes.dropped.is_empty() => break Ok(value),
            Ok(value) => (Some(value), None),
            Err(fault) => (None, Some(fault)),
        };
        match (review(text, &reader, fault, &|reader| read::<T>(reader).err()), value) {
            (Verdict::Refuse(error), _) => break Err(error),
            (Verdict::Accept, Some(value)) => break Ok(value),
            _ => {
                reader = Reader::new(text);
                reader.notes.prefers_integers = true;
            }
        }
    };
    heard::stop();
    outcome
}

#[inline(never)]
fn read<T: DeserializeOwned>(reader: &mut Reader<'_>) -> Result<T, Fault> {
    reader.peek();
    let start = reader.at;
    let value = T::deserialize(&mut *reader).map_err(|fault| path::at(fault, Some(start)))?;
    reader.notes.after_value(Some(start));
    reader.end().map(|()| value)
}

/// Reads the JSON of a form's part, in one pass.
pub(super) fn part<'a, T>(
    text: &'a str,
    read: impl FnOnce(&mut Reader<'a>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut reader = Reader::new(text);
    let outcome = read(&mut reader).and_then(|value| reader.end().map(|()| value));
    outcome.map_err(|fault| explain::of_part(fault, text))
}
