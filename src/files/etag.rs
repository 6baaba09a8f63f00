//! Entity tags: RFC 9110, section 8.8.3.

use alloc::format;
use alloc::string::String;

use twox_hash::XxHash64;

use crate::wire::percent;

#[derive(Clone, Copy)]
pub(super) struct ETag<'a> {
    weak: bool,
    /// What stands between the quotes.
    opaque: &'a [u8],
}

impl<'a> ETag<'a> {
    /// The tag that `text` is, with nothing after it.
    pub(super) fn parse(text: &'a [u8]) -> Option<Self> {
        Self::parse_first(text).filter(|(_, rest)| rest.is_empty()).map(|(tag, _)| tag)
    }

    /// The tag that `text` starts with, and the rest.
    fn parse_first(text: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let unmarked = text.strip_prefix(b"W/");
        let inside = unmarked.unwrap_or(text).strip_prefix(b"\"")?;
        let end = inside.iter().position(|byte| matches!(byte, 0..=b' ' | b'"' | 0x7f))?;
        let (opaque, rest) = inside.split_at(end);
        Some((Self { weak: unmarked.is_some(), opaque }, rest.strip_prefix(b"\"")?))
    }

    /// The tags of a list, up to its first fault. A tag may itself hold a comma.
    pub(super) fn list(mut text: &'a [u8]) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || {
            let start = text.iter().position(|byte| !matches!(byte, b',' | b' ' | b'\t'))?;
            let tag;
            (tag, text) = Self::parse_first(&text[start..])?;
            Some(tag)
        })
    }

    /// Whether the two stand for the very same bytes.
    pub(super) fn matches_strongly(self, other: ETag<'_>) -> bool {
        !self.weak && !other.weak && self.opaque == other.opaque
    }

    /// Whether the two stand for the same content, perhaps in other bytes.
    pub(super) fn matches_weakly(self, other: ETag<'_>) -> bool {
        self.opaque == other.opaque
    }
}

/// `text` itself if it is a tag, or else a strong tag that holds it.
pub(super) fn from_text(text: String) -> String {
    match ETag::parse(text.as_bytes()) {
        Some(_) => text,
        None => format!("\"{}\"", percent::encode(&text, r#""%\"#)),
    }
}

/// A strong tag for these bytes.
pub(super) fn from_bytes(bytes: &[u8]) -> String {
    format!("\"{:016x}\"", XxHash64::oneshot(0, bytes))
}
