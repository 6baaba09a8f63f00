//! Shortcuts through the commonest JSON. Each takes an offset and gives the one that it has reached.
//! For any other text, good or bad, it gives `None`, and the `Reader` goes the long way.

/// Where the next token starts.
#[inline(always)]
pub(super) fn token(text: &str, mut at: usize) -> usize {
    while let Some(b' ' | b'\n' | b'\r' | b'\t') = text.as_bytes().get(at) {
        at += 1;
    }
    at
}

/// Where the next quote, backslash or control character is, or else the end.
#[inline(always)]
pub(super) fn plain_end(text: &str, mut at: usize) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    // Eight bytes at a time: the lowest byte that is one of those gets its top bit set.
    while let Some(bytes) = text.as_bytes().get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*bytes);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let stops = (below(word, b' ') | equal(b'"') | equal(b'\\')) & (ONES << 7);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while text.as_bytes().get(at).is_some_and(|byte| !matches!(byte, ..b' ' | b'"' | b'\\')) {
        at += 1;
    }
    at
}

/// A string with no escape.
#[inline(always)]
pub(super) fn string(text: &str, at: usize) -> Option<(&str, usize)> {
    let start = after(b'"', text, at)?;
    let end = plain_end(text, start);
    Some((text.get(start..end)?, after(b'"', text, end)?))
}

/// Up to 19 digits, with a comma or a closing mark right after them.
#[inline(always)]
pub(super) fn integer(text: &str, at: usize) -> Option<(u64, usize)> {
    let mut number = 0;
    for (count, &byte) in text.as_bytes().get(at..)?.iter().enumerate().take(20) {
        match byte {
            b'0'..=b'9' if count < 19 && (count == 0 || number > 0) => {
                number = number * 10 + u64::from(byte - b'0');
            }
            b',' | b']' | b'}' if count > 0 => return Some((number, at + count)),
            _ => break,
        }
    }
    None
}

/// The name of an object's next member if it has no escape, and where its value starts.
#[inline(always)]
pub(super) fn member(text: &str, at: usize, first: bool) -> Option<(&str, usize)> {
    let at = if first { at } else { after(b',', text, at)? };
    let (name, at) = string(text, token(text, at))?;
    Some((name, token(text, after(b':', text, at)?)))
}

/// The offset after `mark`, if that stands at `at`.
#[inline(always)]
pub(super) fn after(mark: u8, text: &str, at: usize) -> Option<usize> {
    (*text.as_bytes().get(at)? == mark).then_some(at + 1)
}
