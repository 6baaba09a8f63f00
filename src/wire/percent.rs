//! Percent escapes, and what each place in a message needs escaped.

use alloc::borrow::Cow;
use alloc::string::String;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode, utf8_percent_encode};

/// Browsers read a backslash as a slash, so `/\host` would leave the site.
pub(crate) const URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\');
pub(crate) const COOKIE_ATTRIBUTE: &AsciiSet = &CONTROLS.add(b' ').add(b';');
pub(crate) const COOKIE_VALUE: &AsciiSet =
    &COOKIE_ATTRIBUTE.add(b'"').add(b',').add(b'\\').add(b'%');
pub(crate) const COOKIE_NAME: &AsciiSet = &COOKIE_ATTRIBUTE.add(b'"').add(b',').add(b'=');

/// Decodes the valid escapes and leaves the others as text.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    percent_decode(bytes).into()
}

pub(crate) fn encode(text: &str, set: &'static AsciiSet) -> String {
    utf8_percent_encode(text, set).collect()
}
