//! As much of SQLite's syntax as it takes to tell where a statement ends and what it does.

use alloc::vec::Vec;
use core::iter;

use crate::host::sql::Verb;

/// The statements of a script, without their semicolons and the comments between them.
pub(super) fn split(script: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    let mut tokens = tokens(script).peekable();
    while tokens.peek().is_some() {
        let mut statement = Vec::new();
        for (at, token) in tokens.by_ref() {
            if token == ";" && !is_within_trigger(&statement) {
                break;
            }
            statement.push((at, token));
        }
        if let (Some((start, _)), Some((at, last))) = (statement.first(), statement.last()) {
            statements.push(&script[*start..at + last.len()]);
        }
    }
    statements
}

/// The body of a trigger holds semicolons, and ends with `; END`.
fn is_within_trigger(tokens: &[(usize, &str)]) -> bool {
    let is = |at: usize, words: &[&str]| tokens.get(at).is_some_and(|token| is_any(token.1, words));
    let kind = if is(1, &["TEMP", "TEMPORARY"]) { 2 } else { 1 };
    let has_ended = matches!(tokens, [.., (_, ";"), (_, last)] if is_any(last, &["END"]));
    is(0, &["CREATE"]) && is(kind, &["TRIGGER"]) && !has_ended
}

/// What `statement` does, or `None` if it begins or ends a transaction.
pub(super) fn verb(statement: &str) -> Option<Verb> {
    const READS: &[&str] = &["SELECT", "VALUES"];
    const CHANGES: &[&str] = &["INSERT", "REPLACE", "UPDATE", "DELETE"];
    const TRANSACTIONS: &[&str] = &["BEGIN", "COMMIT", "END", "ROLLBACK", "SAVEPOINT", "RELEASE"];

    let mut tokens = tokens(statement).map(|(_, token)| token);
    let mut word = tokens.next().unwrap_or_default();
    if is_any(word, &["WITH"]) {
        // The verb follows the closing bracket of the last common table expression.
        let (mut depth, mut previous) = (0, "");
        let is_verb = |token: &_| {
            let follows_bracket = depth == 0 && previous == ")";
            depth += i32::from(*token == "(") - i32::from(*token == ")");
            previous = *token;
            follows_bracket && !is_any(token, &["AS", ","])
        };
        word = tokens.find(is_verb).unwrap_or_default();
    }
    match word {
        _ if is_any(word, READS) => Some(Verb::Read),
        _ if is_any(word, CHANGES) => Some(Verb::Change),
        _ if is_any(word, TRANSACTIONS) => None,
        _ => Some(Verb::Other),
    }
}

fn is_any(token: &str, words: &[&str]) -> bool {
    words.iter().any(|word| token.eq_ignore_ascii_case(word))
}

/// Each word, quoted text and punctuation mark with its offset. Spaces and comments are left out.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    let mut rest = text;
    iter::from_fn(move || {
        loop {
            rest =
                rest.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == BYTE_ORDER_MARK);
            let at = text.len() - rest.len();
            let (token, after) = rest.split_at(token_length(rest)?);
            rest = after;
            if !token.starts_with("--") && !token.starts_with("/*") {
                return Some((at, token));
            }
        }
    })
}

/// A doubled quote within quoted text reads as two tokens side by side, which does no harm here.
fn token_length(text: &str) -> Option<usize> {
    const DELIMITERS: [(&str, &str); 6] =
        [("--", "\n"), ("/*", "*/"), ("'", "'"), ("\"", "\""), ("`", "`"), ("[", "]")];
    let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '$') || !c.is_ascii();

    let first = text.chars().next()?;
    let length = match DELIMITERS.iter().find(|(open, _)| text.starts_with(open)) {
        Some((open, close)) => {
            text[open.len()..].find(close).map(|at| open.len() + at + close.len())
        }
        None if in_word(first) => text.find(|c| !in_word(c)),
        None => Some(1),
    };
    Some(length.unwrap_or(text.len()))
}
