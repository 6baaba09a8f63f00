use alloc::borrow::Cow;

use crate::wire::percent;

/// A `{name}` or `{name...}` of a pattern.
#[derive(Debug)]
pub struct Wildcard {
    /// The name between the braces.
    pub name: &'static str,
    /// How many segments stand before it.
    pub position: usize,
    /// Whether it takes the rest of the path.
    pub rest: bool,
}

impl Wildcard {
    pub(crate) fn value<'a>(&self, path: &'a str) -> Cow<'a, [u8]> {
        let pieces = if self.rest { self.position + 2 } else { usize::MAX };
        let raw = path.as_bytes().splitn(pieces, |&byte| byte == b'/').nth(self.position + 1);
        percent::decode(raw.unwrap_or_default())
    }
}
