//! Header values of the form `kind; name=value; name="value"`: media types and dispositions.

use alloc::vec::Vec;

use super::is_token;
use crate::lean::same;

#[derive(Clone, Copy, Default)]
pub(crate) struct Parameterized<'a> {
    /// What stands before the first `;`.
    pub(crate) kind: &'a [u8],
    parameters: &'a [u8],
}

impl<'a> Parameterized<'a> {
    pub(crate) fn parse(value: &'a [u8]) -> Self {
        let (kind, parameters) = split(value, b';');
        Self { kind: trim(kind), parameters }
    }

    pub(crate) fn is(&self, kind: &str) -> bool {
        same(self.kind, kind)
    }

    #[inline(never)]
    pub(crate) fn is_json(&self) -> bool {
        let (group, subtype) = split(self.kind, b'/');
        let suffix = subtype.rsplit(|&byte| byte == b'+').next().unwrap_or_default();
        is_token(group) && is_token(subtype) && same(suffix, "json")
    }

    /// The first parameter called `name`, without its quotes.
    #[inline(never)]
    pub(crate) fn get(&self, name: &str) -> Option<Vec<u8>> {
        let mut rest = self.parameters;
        loop {
            let end = rest.iter().position(|byte| matches!(byte, b'=' | b';'))?;
            let (found, has_value) = (trim(&rest[..end]), rest[end] == b'=');
            rest = rest[end + 1..].trim_ascii_start();
            if has_value {
                let value = take_value(&mut rest);
                if same(found, name) {
                    return Some(value);
                }
            }
        }
    }
}

fn take_value(rest: &mut &[u8]) -> Vec<u8> {
    let Some(mut quoted) = rest.strip_prefix(b"\"") else {
        let (value, after) = split(rest, b';');
        *rest = after;
        return trim(value).into();
    };
    let mut value = Vec::new();
    loop {
        match quoted {
            // Browsers send a backslash as it is (`C:\a.png`) and other clients escape with it, so
            // it is an escape only before what needs one, and not before the very last quote.
            [b'\\', byte @ (b'"' | b'\\'), after @ ..] if !after.is_empty() => {
                value.push(*byte);
                quoted = after;
            }
            [] | [b'"', ..] => break,
            [byte, after @ ..] => {
                value.push(*byte);
                quoted = after;
            }
        }
    }
    *rest = split(quoted, b';').1;
    value
}

#[inline(never)]
pub(crate) fn trim(bytes: &[u8]) -> &[u8] {
    bytes.trim_ascii()
}

/// What stands before and after the first `mark`; with no mark, all of it stands before.
#[inline(never)]
pub(crate) fn split(bytes: &[u8], mark: u8) -> (&[u8], &[u8]) {
    match bytes.iter().position(|&byte| byte == mark) {
        Some(at) => (&bytes[..at], &bytes[at + 1..]),
        None => (bytes, &bytes[bytes.len()..]),
    }
}
