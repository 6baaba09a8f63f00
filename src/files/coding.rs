//! The codings in which a file may have been compressed beforehand, and how much a client likes each.

use crate::wire::Headers;
use crate::wire::parameters::Parameterized;

/// Each coding with the ending of its files. The first wins a tie, as it gives the smaller file.
pub(super) const CODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];

/// The weight that `Accept-Encoding` gives `coding`, in thousandths. 0 means that it is not wanted.
pub(super) fn weight(headers: &Headers, coding: &str) -> u16 {
    let weight_of = |name: &str| {
        let items = headers.get_all("accept-encoding").flat_map(|line| line.split(','));
        let mut items = items.map(|item| Parameterized::parse(item.as_bytes()));
        let item = items.find(|item| item.is(name))?;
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
