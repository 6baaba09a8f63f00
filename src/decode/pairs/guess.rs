//! Types for the values that serde buffers: under `flatten`, and in an enum with a `tag`.
//!
//! serde asks for such a value without saying what it wants, gets text, and only later refuses it
//! as a number. The refusal tells which text it was and what was wanted, so the next pass offers that.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::Visitor;

use super::fault::{Fault, Given, Kind};
use super::items::Items;
use super::keys::Keys;
use super::lessons::Shape;
use super::node::{Entry, Node, Pass};
use super::{FILE_PART, Pair};
use crate::decode::expected::Expected;

/// Under a flattened map the input picks the names, so their number needs a bound.
const MAX_GUESSES: usize = 64;

/// Learns from a fault, or else names the input in it. It is reached through a pointer, so that an
/// app with no such type does not carry it.
pub(super) type Teacher = for<'a> fn(&mut Guesses<'a>, &'a [Pair<'a>], Shape, &mut Fault) -> bool;

#[derive(Default)]
pub(super) struct Guesses<'a> {
    /// What the pairs of a name hold; `None` is anything but a blank.
    typed: Vec<(&'a [u8], Option<Expected>)>,
    /// The fields that were missed, and what they hold once that is known.
    absent: Vec<(Shape, &'static str, Option<Expected>)>,
    /// A repeated name is a list only where one was asked for.
    last_wins: bool,
    /// Dots are part of a name.
    pub(super) whole_keys: bool,
}

pub(super) fn note_buffered(pass: &Pass<'_>, shape: Shape) {
    pass.buffered.set(Some((shape, teach)));
}

impl<'a> Guesses<'a> {
    fn of(&self, entry: &Entry<'_>) -> impl Iterator<Item = Option<Expected>> {
        self.typed
            .iter()
            .filter(|(name, _)| **name == *entry.pair.name)
            .map(|(_, expected)| *expected)
    }

    /// Whether these entries are a blank for a type that cannot hold one.
    pub(super) fn leaves_out(&self, node: &Node<'a>, entries: &[Entry<'a>]) -> bool {
        let blank = node.winner(entries).filter(Entry::is_blank);
        blank.is_some_and(|entry| {
            self.of(&entry).next().is_some_and(|first| first != Some(Expected::List))
        })
    }

    pub(super) fn absent_in(&self, shape: Shape) -> impl Iterator<Item = &'static str> {
        self.absent.iter().filter(move |(other, ..)| *other == shape).map(|(_, name, _)| *name)
    }

    pub(super) fn absent_as(&self, shape: Shape, key: &[u8]) -> Option<Expected> {
        self.absent.iter().find(|(other, name, _)| *other == shape && name.as_bytes() == key)?.2
    }

    fn learn_type(
        &mut self,
        pair: &'a Pair<'a>,
        expected: Option<Expected>,
        fault: &mut Fault,
    ) -> bool {
        let guess = (&*pair.name, expected);
        let blank = Entry::leaf(pair, &pair.value).is_blank();
        let helps = blank || !matches!(expected, None | Some(Expected::Text | Expected::Object));
        fault.0.path = crate::error::shorten_bytes(&pair.name);
        if !helps || self.typed.contains(&guess) {
            return false;
        }
        if self.typed.len() == MAX_GUESSES {
            const { assert!(MAX_GUESSES == 64) };
            fault.0.kind = Kind::Unreadable(
                "is past the limit of 64 names that are not text under #[serde(flatten)]; use a map field without it",
            );
            return false;
        }
        self.typed.push(guess);
        true
    }
}

fn teach<'a>(
    guesses: &mut Guesses<'a>,
    pairs: &'a [Pair<'a>],
    shape: Shape,
    fault: &mut Fault,
) -> bool {
    match fault.0.kind {
        Kind::Mismatch { given: Given::Text { address }, expected, .. } => {
            let pair = pairs.iter().find(|pair| pair.value.as_ptr().addr() == address);
            pair.is_some_and(|pair| guesses.learn_type(pair, expected, fault))
        }
        // A field beside the flattened one.
        Kind::Blank => {
            let pair = pairs.iter().find(|pair| *pair.name == *fault.0.path.as_bytes());
            pair.is_some_and(|pair| guesses.learn_type(pair, None, fault))
        }
        Kind::Mismatch { given: Given::List, .. } => {
            !core::mem::replace(&mut guesses.last_wins, true)
        }
        Kind::Mismatch { given: Given::Object, .. } => {
            !core::mem::replace(&mut guesses.whole_keys, true)
        }
        Kind::Missing(name) if name.contains(['.', '[']) && !guesses.whole_keys => {
            guesses.whole_keys = true;
            true
        }
        Kind::Missing(name) if guesses.absent_in(shape).all(|other| other != name) => {
            guesses.absent.push((shape, name, None));
            true
        }
        // Each absent field is settled before the next is missed, so this is about the last one.
        Kind::Mismatch { given: Given::Nothing, expected, .. } => match guesses.absent.last_mut() {
            Some((.., holds @ None))
                if matches!(expected, Some(Expected::Bool | Expected::List)) =>
            {
                *holds = expected;
                true
            }
            Some((_, name, _)) => {
                fault.0.kind = Kind::Missing(name);
                false
            }
            None => false,
        },
        Kind::Custom(ref mut message) if message.contains("untagged enum") => {
            *message = String::from(
                "it fits no variant; an untagged enum gets every value as text, so give it a tag",
            );
            false
        }
        _ => false,
    }
}

/// `deserialize_any`: text, unless the names or an earlier pass say otherwise.
pub(super) fn visit<'a, V: Visitor<'a>>(node: Node<'a>, visitor: V) -> Result<V::Value, Fault> {
    let guesses = node.pass.guesses;
    if node.is_positional() || node.stand_in {
        return visitor.visit_borrowed_str(node.text()?);
    }
    if node.is_top() || !node.entries.iter().all(Entry::is_leaf) {
        let indexed = |entry: &Entry<'_>| entry.step(false).0.iter().all(u8::is_ascii_digit);
        if !node.is_top() && node.entries.iter().all(indexed) {
            return visitor.visit_seq(Items::new(node, None)?);
        }
        let shape = Shape::of::<V>(&[]);
        if node.is_top() || node.pass.buffered.get().is_none() {
            note_buffered(node.pass, shape);
        }
        let keys = Keys::new(node, shape, &visitor)?;
        return visitor.visit_map(keys);
    }
    let Some(entry) = node.winner(&node.entries) else {
        return match node.absent_as {
            Some(Expected::Bool) => visitor.visit_bool(false),
            Some(_) => visitor.visit_seq(Items::new(node, None)?),
            None => visitor.visit_unit(),
        };
    };
    let wanted = |expected| guesses.of(&entry).any(|guess| guess == Some(expected));
    let listed = node.entries.len() > 1 && !guesses.last_wins;
    if !node.is_item && (listed || wanted(Expected::List) || entry.pair.name.ends_with(b"[]")) {
        return visitor.visit_seq(Items::new(node, None)?);
    }
    if entry.pair.file.as_ref().is_some_and(|file| !file.name.is_empty()) {
        return serde::Deserializer::deserialize_newtype_struct(node, FILE_PART, visitor);
    }
    match guesses.of(&entry).flatten().find(|expected| *expected != Expected::List) {
        Some(_) if entry.is_blank() => visitor.visit_unit(),
        Some(Expected::Bool) => visitor.visit_bool(node.boolean()?),
        Some(Expected::Float) => visitor.visit_f64(node.float()?),
        Some(expected @ Expected::Integer { signed, bits }) => {
            let magnitude = 1_i128 << (bits.min(64) - u32::from(signed));
            let range = if signed { -magnitude } else { 0 }..magnitude;
            let number = node.word()?.parse::<i128>().ok().filter(|number| range.contains(number));
            let number = number.ok_or_else(|| Kind::Invalid(expected.complaint()))?;
            if number < 0 {
                visitor.visit_i64(number as i64)
            } else {
                visitor.visit_u64(number as u64)
            }
        }
        _ => visitor.visit_borrowed_str(node.text()?),
    }
}
