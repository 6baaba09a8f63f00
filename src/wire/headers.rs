use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::lean::{Used, concat, display, same};

/// Headers that the library did not write itself: only those need checking.
pub(crate) static OUTSIDE_HEADERS: Used = Used::new();

/// The headers of a request or a response, in order. Names match in any case.
///
/// Nothing is checked on the way in. A header that cannot be sent, such as one with a line break,
/// turns the reply into a logged 500.
#[derive(Clone, Default)]
pub struct Headers(Vec<(String, Vec<u8>)>);

impl Headers {
    /// The first value of `name`, if there is one and it is UTF-8.
    #[inline(never)]
    pub fn get(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.bytes(name)?).ok()
    }

    /// Every value of `name` that is UTF-8.
    pub fn get_all(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.iter().filter(move |(other, _)| same(other, name));
        named.filter_map(|(_, value)| str::from_utf8(value).ok())
    }

    /// Every header, with its value as it is on the wire.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_slice()))
    }

    /// Adds a value beside those that `name` already has.
    pub fn append(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.append_text(name.as_ref(), display(&value));
    }

    /// [`append`](Self::append) without formatting, which takes an indirect call.
    pub(crate) fn append_text(&mut self, name: &str, value: String) {
        OUTSIDE_HEADERS.mark();
        self.push(name, value.into());
    }

    /// Replaces the values of `name`. `Set-Cookie` is added instead: each one is another cookie.
    pub fn set(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.make_room(name.as_ref());
        self.append(name, value);
    }

    /// Removes every value of `name`.
    #[inline(never)]
    pub fn remove(&mut self, name: &str) {
        self.retain(|other| !same(other, name));
    }

    /// Headers from a host or from the `http` crate.
    #[cfg(any(target_family = "wasm", feature = "http"))]
    pub(crate) fn from_outside(entries: Vec<(String, Vec<u8>)>) -> Self {
        OUTSIDE_HEADERS.mark();
        Self(entries)
    }

    pub(crate) fn entries(&self) -> &[(String, Vec<u8>)] {
        &self.0
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&str) -> bool) {
        self.0.retain(|(name, _)| keep(name));
    }

    #[inline(never)]
    pub(crate) fn bytes(&self, name: &str) -> Option<&[u8]> {
        self.iter().find(|(other, _)| same(other, name)).map(|(_, value)| value)
    }

    #[inline(never)]
    pub(crate) fn push(&mut self, name: &str, value: Vec<u8>) {
        self.0.push((concat(&[name]), value));
    }

    /// Takes all of `other`, in place of the headers of the same names.
    #[inline(never)]
    pub(crate) fn overlay(&mut self, other: &Self) {
        other.iter().for_each(|(name, _)| self.make_room(name));
        other.iter().for_each(|(name, value)| self.push(name, value.into()));
    }

    #[inline(never)]
    pub(crate) fn content_length(&self) -> Option<u64> {
        let digits = self.bytes("content-length").filter(|digits| !digits.is_empty())?;
        digits.iter().try_fold(0, |length: u64, digit| {
            // No body is that long, and below it nothing overflows.
            (digit.is_ascii_digit() && length < 1 << 60)
                .then(|| 10 * length + u64::from(digit - b'0'))
        })
    }

    fn make_room(&mut self, name: &str) {
        if !same(name, "set-cookie") {
            self.remove(name);
        }
    }
}

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let secrets = ["authorization", "proxy-authorization", "cookie", "set-cookie"];
        let entries = self.iter().map(|(name, value)| {
            let is_secret = secrets.iter().any(|secret| name.eq_ignore_ascii_case(secret));
            (name, if is_secret { "…".into() } else { String::from_utf8_lossy(value) })
        });
        formatter.debug_map().entries(entries).finish()
    }
}

/// Whether `text` is a token of RFC 9110, as methods and header names must be.
#[inline(never)]
pub(crate) fn is_token(text: &[u8]) -> bool {
    let allowed = |byte: &u8| {
        byte.is_ascii_alphanumeric() || b"-!#$%&'*+.^_`|~".iter().any(|mark| mark == byte)
    };
    !text.is_empty() && text.iter().all(allowed)
}
