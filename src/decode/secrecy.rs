//! Keeps the client's values out of the messages that `Deserialize` impls write.

use alloc::string::String;

use crate::wire::parameters::trim;

/// Shorter text is no secret, and is often in a message by chance.
const SHORTEST: usize = 4;
/// A message may cut or escape a long value, so only this many bytes of its start are looked for.
const COMPARED: usize = 8;
/// With more values than this to look for, the message is left out unchecked.
const MAX_VALUES: usize = 256;
/// A type that parses a value may quote one word of it. This many words are looked for.
const MAX_WORDS: usize = 32;

/// Empties a message if it may quote one of the values that it is about.
pub(super) struct Secrecy<'m> {
    message: &'m mut String,
    values: usize,
}

impl<'m> Secrecy<'m> {
    pub(super) fn new(message: &'m mut String) -> Self {
        Self { message, values: 0 }
    }

    /// Looks for one more value, and says whether the message still stands.
    #[inline(never)]
    pub(super) fn hide(&mut self, value: &[u8]) -> bool {
        self.values += 1;
        // Only the first value is also searched word by word. Among a struct's many values, some
        // word would match the message by chance.
        let words = value.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
        let mut words = words.take(if self.values == 1 { MAX_WORDS } else { 0 });
        if self.values > MAX_VALUES
            || self.quotes(trim(value))
            || words.any(|word| word.len() > SHORTEST && self.quotes(word))
        {
            self.message.clear();
        }
        !self.message.is_empty()
    }

    #[inline(never)]
    fn quotes(&self, text: &[u8]) -> bool {
        let start = text.get(..COMPARED).unwrap_or(text);
        let is_here = |at| {
            let mut rest = unescaped(self.message.as_bytes().get(at..).unwrap_or_default());
            unescaped(start).all(|byte| rest.next() == Some(byte))
        };
        unescaped(start).count() >= SHORTEST && (0..self.message.len()).any(is_here)
    }
}

fn unescaped(text: &[u8]) -> impl Iterator<Item = &u8> {
    text.iter().filter(|byte| **byte != b'\\')
}
