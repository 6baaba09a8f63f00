//! A key and its value as a name and a content that any file system can hold. This is part of the
//! stored format, which docs/state.md describes, so it cannot change.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use sha2::{Digest, Sha256};

use crate::error::Error;

/// File systems allow 255 bytes, and the name of a claim is longer than that of its record.
const MAX_NAME: usize = 160;
/// How much of a longer name is kept in front of `==` and the 64 digits of the key's hash.
const KEPT: usize = MAX_NAME - 2 - 64;

/// Where one key's value is kept.
pub(super) struct Record {
    pub(super) name: String,
    /// What stands in front of the value: if the name cannot hold the key, a line that does.
    header: String,
}

impl Record {
    pub(super) fn of(key: &str) -> Self {
        let escaped = escape(key);
        if escaped.len() <= MAX_NAME {
            return Self { name: escaped, header: String::new() };
        }
        let mut name = String::from(&escaped[..KEPT]) + "==";
        Sha256::digest(key).iter().for_each(|&byte| push_hex(&mut name, byte));
        Self { name, header: escaped + "\n" }
    }

    pub(super) fn content<'a>(&self, value: &'a [u8]) -> Cow<'a, [u8]> {
        match self.header.as_bytes() {
            [] => value.into(),
            header => [header, value].concat().into(),
        }
    }

    pub(super) fn value(&self, mut content: Vec<u8>) -> Result<Vec<u8>, Error> {
        if !content.starts_with(self.header.as_bytes()) {
            return Err(Error::internal(alloc::format!(
                "store: the record {} does not start with its key; restore it, or delete it",
                self.name
            )));
        }
        content.drain(..self.header.len());
        Ok(content)
    }
}

/// The key of the record called `name`, or `None` if that is no record's name. `content` is asked
/// only for a long key, and need give no more than the first line.
pub(super) fn key(
    name: &str,
    content: impl FnOnce() -> Result<Option<Vec<u8>>, Error>,
) -> Result<Option<String>, Error> {
    let key = if name.get(KEPT..KEPT + 2) == Some("==") {
        content()?.and_then(|content| unescape(content.split(|&byte| byte == b'\n').next()?))
    } else {
        unescape(name.as_bytes())
    };
    Ok(key.filter(|key| Record::of(key).name == name))
}

/// Capitals are escaped too, as some file systems take `A` for `a`. The mark is `=` because NATS,
/// which wasmCloud keeps its keys in, allows few others.
fn escape(key: &str) -> String {
    if key.is_empty() {
        return "=".into();
    }
    let is_windows_device = matches!(
        key.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    );
    let mut name = String::new();
    for (at, byte) in key.bytes().enumerate() {
        let is_plain = matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_');
        if is_plain && !(is_windows_device && at == 0) {
            name.push(byte.into());
        } else {
            name.push('=');
            push_hex(&mut name, byte);
        }
    }
    name
}

fn unescape(name: &[u8]) -> Option<String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16).map(|digit| digit as u8);
    let (mut key, mut rest) = (Vec::new(), name);
    loop {
        let byte;
        (byte, rest) = match rest {
            [] | [b'='] => return String::from_utf8(key).ok(),
            [b'=', high, low, rest @ ..] => (digit(high)? << 4 | digit(low)?, rest),
            [byte, rest @ ..] => (*byte, rest),
        };
        key.push(byte);
    }
}

fn push_hex(text: &mut String, byte: u8) {
    text.extend(
        [byte >> 4, byte & 15].iter().filter_map(|&digit| char::from_digit(digit.into(), 16)),
    );
}
