//! `Content-Encoding` and `Accept-Encoding`.

use crate::error::{ExtractError, shorten_bytes};
use crate::lean::same;
#[cfg(not(feature = "compression"))]
use crate::message::Response;
use crate::wire::Headers;
use crate::wire::parameters::{Parameterized, trim};

/// The codings that have been applied to a body, in order, without `identity`.
pub(crate) fn codings(headers: &Headers) -> impl Iterator<Item = &[u8]> {
    (headers.iter().filter(|(name, _)| same(name, "content-encoding")))
        .flat_map(|(_, line)| line.split(|&byte| byte == b',').map(trim))
        .filter(|name| !name.is_empty() && !same(name, "identity"))
}

/// What was read from a response's `bytes`, or an error that names their coding if they are still
/// packed. The header alone does not show that: some servers put a charset in it.
pub(super) fn unless_packed<T>(
    read: Result<T, ExtractError>,
    bytes: &[u8],
    headers: &Headers,
) -> Result<T, ExtractError> {
    const ADVICE: &str = if cfg!(feature = "compression") {
        ", which was not unpacked; ask only for gzip in Accept-Encoding, and for no range"
    } else {
        ", which was not unpacked; send no Accept-Encoding, or for gzip turn on the feature `compression`"
    };
    let is_known = |name: &&[u8]| {
        ["gzip", "x-gzip", "br", "zstd", "deflate", "compress"]
            .iter()
            .any(|known| same(name, known))
    };
    // In some charsets any bytes are text, so gzip's first two count as well as a failure.
    match codings(headers).find(is_known) {
        Some(name) if read.is_err() || bytes.starts_with(&[0x1F, 0x8B]) => {
            let message = ["the body has the Content-Encoding ", &shorten_bytes(name), ADVICE];
            Err(ExtractError::saying("unsupported_media_type", &message))
        }
        _ => read,
    }
}

#[cfg(not(feature = "compression"))]
impl Response {
    /// Nothing can be unpacked without the feature.
    pub(super) fn unpacked(self) -> Self {
        self
    }
}

#[cfg(feature = "compression")]
fn is_gzip(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"gzip") || name.eq_ignore_ascii_case(b"x-gzip")
}

/// Whether gzip has been applied once, and nothing else. Each further layer would multiply what a
/// small body can cost.
#[cfg(feature = "compression")]
pub(crate) fn is_only_gzip(headers: &Headers) -> bool {
    let mut codings = codings(headers);
    codings.next().is_some_and(is_gzip) && codings.next().is_none()
}

/// Whether `Cache-Control` forbids changing the coding.
#[cfg(feature = "compression")]
pub(crate) fn forbids_transform(headers: &Headers) -> bool {
    (headers.get_all("cache-control").flat_map(|line| line.split(',')))
        .any(|directive| directive.trim().eq_ignore_ascii_case("no-transform"))
}

/// The weight that `Accept-Encoding` gives `coding`, in thousandths. 0 means that it is not wanted.
pub(crate) fn weight(headers: &Headers, coding: &str) -> u16 {
    let weight_of = |name: &str| {
        let items = headers.get_all("accept-encoding").flat_map(|line| line.split(','));
        let mut items = items.map(|item| Parameterized::parse(item.as_bytes()));
        let item = items.find(|item| item.is(name) || (name == "gzip" && item.is("x-gzip")))?;
        Some(item.get("q").map_or(1000, |value| thousandths(&value)))
    };
    weight_of(coding).or_else(|| weight_of("*")).unwrap_or(0)
}

/// A weight that cannot be read is 0, so that nobody gets a coding which they may not know.
fn thousandths(value: &[u8]) -> u16 {
    match value {
        [b'1'] | [b'1', b'.', ..] => 1000,
        [b'0', b'.', digits @ ..] if digits.iter().all(u8::is_ascii_digit) => digits
            .iter()
            .zip([100, 10, 1])
            .map(|(digit, unit)| u16::from(digit - b'0') * unit)
            .sum(),
        _ => 0,
    }
}
