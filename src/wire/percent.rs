//! Percent escapes, and what each place in a message needs escaped.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use percent_encoding::percent_decode;

use crate::lean::{append, hex, piece};

/// Browsers read a backslash as a slash, so `/\host` would leave the site.
pub(crate) const URL: &str = r#""<>\"#;
pub(crate) const COOKIE_ATTRIBUTE: &str = ";";
pub(crate) const COOKIE_VALUE: &str = r#";",\%"#;
pub(crate) const COOKIE_NAME: &str = r#";",="#;

/// Decodes the valid escapes and leaves the others as text.
#[inline(never)]
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    #[expect(
        clippy::manual_contains,
        reason = "`contains` brings a large search into every component"
    )]
    if !bytes.iter().any(|&byte| byte == b'%') {
        return bytes.into();
    }
    let mut decoded = Vec::with_capacity(bytes.len());
    for byte in percent_decode(bytes) {
        decoded.push(byte);
    }
    decoded.into()
}

/// Escapes the characters of `set`, and all that is not visible ASCII. The crate's encoder has a
/// table of 768 bytes, which would be in every component.
#[inline(never)]
pub(crate) fn encode(text: &str, set: &str) -> String {
    let mut encoded = String::new();
    for (at, byte) in text.bytes().enumerate() {
        if byte.is_ascii_graphic() && set.bytes().all(|other| other != byte) {
            append(&mut encoded, &[piece(text, at, at + 1)]);
        } else {
            append(&mut encoded, &["%", hex(byte >> 4), hex(byte & 15)]);
        }
    }
    encoded
}
