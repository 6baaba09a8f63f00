//! One copy of each, in place of the hundreds of bytes that `core`'s own put at every call.

use alloc::string::String;
use core::fmt::{self, Write};

#[inline(never)]
pub(crate) fn append(text: &mut String, pieces: &[&str]) {
    pieces.iter().for_each(|piece| text.push_str(piece));
}

#[inline(never)]
pub(crate) fn concat(pieces: &[&str]) -> String {
    let mut text = String::with_capacity(pieces.iter().map(|piece| piece.len()).sum());
    append(&mut text, pieces);
    text
}

#[inline(never)]
pub(crate) fn decimal(number: u64) -> String {
    let mut text = if number < 10 { String::new() } else { decimal(number / 10) };
    append(&mut text, &[hex((number % 10) as u8)]);
    text
}

/// The upper-case digit of a number below 16.
#[inline(never)]
pub(crate) fn hex(digit: u8) -> &'static str {
    piece("0123456789ABCDEF", digit.into(), usize::from(digit) + 1)
}

/// As `to_string`, which panics if `value` fails; this keeps what was written.
#[inline(never)]
pub(crate) fn display(value: &dyn fmt::Display) -> String {
    struct Text(String);
    impl Write for Text {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            append(&mut self.0, &[piece]);
            Ok(())
        }
    }

    let mut text = Text(String::new());
    let _ = fmt::write(&mut text, format_args!("{value}"));
    text.0
}

/// `text[start..end]`, or nothing where that would panic.
pub(crate) fn piece(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).unwrap_or_default()
}

/// Whether the two are the same in any ASCII case.
#[inline(always)]
pub(crate) fn same(text: impl AsRef<[u8]>, other: &str) -> bool {
    text.as_ref().len() == other.len() && starts_with(text.as_ref(), other)
}

/// Whether `text` starts with `start` in any ASCII case.
#[inline(never)]
pub(crate) fn starts_with(text: &[u8], start: &str) -> bool {
    text.len() >= start.len()
        && text.iter().zip(start.as_bytes()).all(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
}

/// What stands before the first `mark`, which is ASCII, and what follows if there is one.
#[inline(never)]
pub(crate) fn split(text: &str, mark: u8) -> (&str, Option<&str>) {
    let at = text.bytes().position(|byte| byte == mark).unwrap_or(text.len());
    (piece(text, 0, at), (at < text.len()).then(|| piece(text, at + 1, text.len())))
}
