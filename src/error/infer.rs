//! A status from the words of a message.

use crate::lean::same;
use crate::wire::StatusCode;

/// The first row with a phrase in the message wins.
const PHRASES: [(u16, &[&str]); 6] = [
    (404, &["not found", "doesn't exist", "doesn’t exist", "does not exist"]),
    (401, &["unauthorized", "auth", "authentication", "authorization"]),
    (403, &["forbidden"]),
    (408, &["timeout"]),
    (409, &["conflict", "exists"]),
    (400, &["invalid", "validation", "bad request"]),
];

pub(super) fn status(message: &str) -> StatusCode {
    let row =
        PHRASES.iter().find(|(_, phrases)| phrases.iter().any(|phrase| holds(message, phrase)));
    row.map_or(500, |(status, _)| *status).into()
}

#[inline(never)]
fn holds(message: &str, phrase: &str) -> bool {
    let mut in_word = false;
    message.char_indices().any(|(at, character)| {
        let starts_word = !core::mem::replace(&mut in_word, is_letter(character));
        let split = message.get(at..).and_then(|rest| rest.split_at_checked(phrase.len()));
        starts_word
            && split
                .is_some_and(|(words, after)| same(words, phrase) && !after.starts_with(is_letter))
    })
}

/// Outside ASCII, all but the blocks of punctuation: Unicode's own tables would add to every component.
#[inline(never)]
fn is_letter(character: char) -> bool {
    match character {
        '\0'..='\u{bf}' => character.is_ascii_alphanumeric() || character == '_',
        '\u{2000}'..='\u{2bff}' | '\u{3000}'..='\u{303f}' | '\u{ff00}'..='\u{ff20}' => false,
        _ => true,
    }
}
