//! The `range` rule of a field that could not be read.
//!
//! A decoder knows only a field's type, so for `page=x` its error gives the whole range of that
//! integer type. Validation does not run, as there is no value. So each type with rules can look up
//! a field's range by name, and `narrow` puts that range in the message.

use alloc::string::{String, ToString};
use core::fmt::Display;

use crate::error::FieldError;
use crate::lean::{concat, decimal, piece, split};

/// The most newtypes and flattened fields to follow without using up a step of the name. Such a
/// type can contain itself, so without a limit the lookup might never end.
const MAX_NAMELESS: u8 = 6;
const ASKS_FOR_INTEGER: &str = "must be a whole number from ";

/// The least and the greatest integer that a rule allows.
pub type Range = (Option<i64>, Option<i64>);

/// What is left of a field's name on the wire, such as `.items[0].count`.
#[derive(Clone, Copy)]
pub struct Way<'a> {
    rest: &'a [u8],
    nameless: u8,
}

impl Way<'_> {
    /// The way on from the field `name`, if it leads there. A flattened field has no name.
    #[inline(never)]
    pub fn field(self, name: &str) -> Option<Self> {
        if name.is_empty() {
            return (self.nameless < MAX_NAMELESS)
                .then_some(Self { nameless: self.nameless + 1, ..self });
        }
        let ([b'.' | b'[', rest @ ..] | rest) = self.rest;
        let (start, rest) = rest.split_at_checked(name.len())?;
        let ([b']', rest @ ..] | rest) = rest;
        // A header has dashes for a field's underscores.
        let is_same =
            name.bytes().zip(start).all(|pair| pair.0 == *pair.1 || pair == (b'_', &b'-'));
        (is_same && matches!(rest, [] | [b'.' | b'[', ..])).then_some(Self { rest, nameless: 0 })
    }

    /// The way on from any item or key. The items of a repeated name have no step of their own.
    pub fn item(self) -> Option<Self> {
        let Some(inner) = self.rest.get(1..) else { return self.field("") };
        let end = inner.iter().position(|byte| matches!(byte, b'.' | b'['));
        Some(Self { rest: inner.get(end.unwrap_or(inner.len())..)?, nameless: 0 })
    }

    /// `range`, if the way ends here.
    pub fn end(self, range: Range) -> Option<Range> {
        self.rest.is_empty().then_some(range)
    }
}

/// A bound that is a constant, if it is an integer. `step` makes an exclusive one inclusive.
pub fn whole(bound: &dyn Display, step: i64) -> Option<i64> {
    bound.to_string().parse::<i64>().ok()?.checked_add(step)
}

/// Puts the rule's range in place of the type's, in a reader's error about an integer.
#[inline(never)]
pub(crate) fn narrow(error: &mut FieldError, range_at: fn(Way<'_>) -> Option<Range>) -> Option<()> {
    let (least, rest) = split(error.complaint().strip_prefix(ASKS_FOR_INTEGER)?, b' ');
    let (most, remark) = split(rest?.strip_prefix("to ")?, b',');
    let (min, max) = range_at(Way { rest: error.field.as_bytes(), nameless: 0 })?;
    let shown = |bound: Option<i64>, own| match bound {
        Some(bound) => concat(&[if bound < 0 { "-" } else { "" }, &decimal(bound.unsigned_abs())]),
        None => String::from(own),
    };
    let (from, to) = (shown(min, least), shown(max, most));
    // The ends of a 64-bit type say nothing to a person.
    let words: &[&str] = match (min, max) {
        (Some(_), None) if most.len() > 10 => {
            &["must be a whole number of at least ", &from, " that fits in 64 bits"]
        }
        (None, Some(_)) if least.len() > 11 => {
            &["must be a whole number of at most ", &to, " that fits in 64 bits"]
        }
        _ => &[ASKS_FOR_INTEGER, &from, " to ", &to],
    };
    let subject = piece(&error.message, 0, error.message.len() - error.complaint().len());
    let comma = if remark.is_some() { "," } else { "" };
    error.message = concat(&[subject, &concat(words), comma, remark.unwrap_or_default()]);
    Some(())
}
