use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// The headers of a request or a response, in order. Names match in any case.
///
/// Nothing is checked on the way in. A header that cannot be sent, such as one with a line break,
/// turns the reply into a logged 500.
#[derive(Clone, Default)]
pub struct Headers(pub(crate) Vec<(String, Vec<u8>)>);

impl Headers {
    /// The first value of `name`, if there is one and it is UTF-8.
    pub fn get(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.bytes(name)?).ok()
    }

    /// Every value of `name` that is UTF-8.
    pub fn get_all(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.iter().filter(move |(other, _)| other.eq_ignore_ascii_case(name));
        named.filter_map(|(_, value)| str::from_utf8(value).ok())
    }

    /// Every header, with its value as it is on the wire.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_slice()))
    }

    /// Adds a value beside those that `name` already has.
    pub fn append(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.push(name.as_ref(), value.to_string().into());
    }

    /// Replaces the values of `name`. `Set-Cookie` is added instead: each one is another cookie.
    pub fn set(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.make_room(name.as_ref());
        self.append(name, value);
    }

    /// Removes every value of `name`.
    pub fn remove(&mut self, name: &str) {
        self.0.retain(|(other, _)| !other.eq_ignore_ascii_case(name));
    }

    pub(crate) fn bytes(&self, name: &str) -> Option<&[u8]> {
        self.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub(crate) fn push(&mut self, name: &str, value: Vec<u8>) {
        self.0.push((name.into(), value));
    }

    /// Takes all of `other`, in place of the headers of the same names.
    pub(crate) fn overlay(&mut self, mut other: Self) {
        other.iter().for_each(|(name, _)| self.make_room(name));
        self.0.append(&mut other.0);
    }

    pub(crate) fn content_length(&self) -> Option<u64> {
        self.get("content-length")?.parse().ok()
    }

    fn make_room(&mut self, name: &str) {
        if !name.eq_ignore_ascii_case("set-cookie") {
            self.remove(name);
        }
    }
}

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.iter().map(|(name, value)| (name, String::from_utf8_lossy(value)));
        formatter.debug_map().entries(entries).finish()
    }
}

/// Whether `text` is a token of RFC 9110, as methods and header names must be.
pub(crate) fn is_token(text: &[u8]) -> bool {
    let allowed = |byte: &u8| byte.is_ascii_graphic() && !br#""(),/:;<=>?@[\]{}"#.contains(byte);
    !text.is_empty() && text.iter().all(allowed)
}
