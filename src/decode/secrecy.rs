//! Keeps the client's values out of the messages that `Deserialize` impls write.

use alloc::vec::Vec;

use super::complaint::{Complaint, Kind};
use crate::wire::parameters::trim;

/// Shorter text is no secret, and is often in a message by chance.
const SHORTEST: usize = 4;
/// A message may cut or escape a long value, so only this many bytes of its start are looked for.
const COMPARED: usize = 8;
/// With more values than this to look for, the message is left out unchecked.
const MAX_VALUES: usize = 256;

/// Empties the complaint's own message if it may quote one of the values that it is about.
pub(super) fn censor(complaint: &mut Complaint, values: &[impl AsRef<[u8]>]) {
    let Kind::Custom(message) = &mut complaint.kind else { return };
    let unescaped: Vec<u8> = message.bytes().filter(|byte| *byte != b'\\').collect();
    let quotes = |text: &[u8]| {
        let start: Vec<u8> = text.iter().copied().take(COMPARED).filter(|b| *b != b'\\').collect();
        start.len() >= SHORTEST && unescaped.windows(start.len()).any(|window| window == start)
    };
    // A type that parses a single value may also quote one word of it.
    let quotes_a_word = |value: &[u8]| {
        let mut words = value
            .split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
            .take(MAX_VALUES / 8);
        words.any(|word| word.len() > SHORTEST && quotes(word))
    };
    if values.len() > MAX_VALUES
        || values.iter().any(|value| quotes(trim(value.as_ref())))
        || matches!(values, [only] if quotes_a_word(only.as_ref()))
    {
        message.clear();
    }
}

/// How many values [`censor`] needs to see, at most.
pub(super) const ENOUGH: usize = MAX_VALUES + 1;
