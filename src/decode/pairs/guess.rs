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
use super::scalar::NOT_UTF8;
use super::{FILE_PART, Pair, swallowed};
use crate::decode::expected::Expected;

/// Under a flattened map the input picks the names, so their number needs a bound.
const MAX_GUESSES: usize = 64;

/// Learns from the fault of a pass, or else names the input in it. It is reached through a pointer,
/// so that an app with no such type does not carry it.
pub(super) type Teacher =
    for<'a> fn(&mut Guesses<'a>, &'a [Pair<'a>], Shape, Option<&mut Fault>) -> bool;

/// What the pairs of a name hold.
#[derive(Clone, Copy, PartialEq)]
struct Guess<'a> {
    name: &'a [u8],
    /// `None` is anything but a blank.
    expected: Option<Expected>,
    is_f32: bool,
}

/// A field that was missed.
struct Absent {
    /// The map that it is offered in. `None` is all the others, once that one has not helped.
    shape: Option<Shape>,
    name: &'static str,
    holds: Option<Expected>,
}

#[derive(Default)]
pub(super) struct Guesses<'a> {
    typed: Vec<Guess<'a>>,
    absent: Vec<Absent>,
    /// A guess for one item of a list holds for all, as there are too many to guess each.
    any_index: bool,
    /// A repeated name is a list only where one was asked for.
    last_wins: bool,
    /// Dots are part of a name.
    pub(super) whole_keys: bool,
}

pub(super) fn note_buffered(pass: &Pass<'_>, shape: Shape) {
    pass.buffered.set(Some((shape, teach)));
}

impl<'a> Guesses<'a> {
    fn of(&self, entry: &Entry<'_>) -> impl Iterator<Item = &Guess<'a>> {
        let name = &*entry.pair.name;
        self.typed.iter().filter(move |guess| {
            guess.name == name || (self.any_index && steps(guess.name).eq(steps(name)))
        })
    }

    /// Whether these entries are a blank for a type that cannot hold one.
    pub(super) fn leaves_out(&self, node: &Node<'a>, entries: &[Entry<'a>]) -> bool {
        let blank = node.winner(entries).filter(Entry::is_blank);
        blank.is_some_and(|entry| {
            self.of(&entry).next().is_some_and(|first| first.expected != Some(Expected::List))
        })
    }

    /// The fields to offer in a map, and what they hold. `is_untyped` is for one that serde buffers.
    pub(super) fn absent_in(
        &self,
        shape: Shape,
        is_untyped: bool,
    ) -> impl Iterator<Item = (&'static [u8], Option<Expected>)> {
        let offered =
            move |absent: &&Absent| absent.shape.map_or(is_untyped, |other| other == shape);
        self.absent.iter().filter(offered).map(|absent| (absent.name.as_bytes(), absent.holds))
    }

    fn learn_absent(&mut self, shape: Shape, name: &'static str) -> bool {
        let is_new =
            |shape| self.absent.iter().all(|other| (other.shape, other.name) != (shape, name));
        let shape = [Some(shape), None].into_iter().find(|shape| is_new(*shape));
        self.absent.extend(shape.map(|shape| Absent { shape, name, holds: None }));
        shape.is_some()
    }

    fn learn_type(&mut self, pair: &'a Pair<'a>, guess: Guess<'a>, fault: &mut Fault) -> bool {
        let expected = guess.expected;
        let blank = Entry::leaf(pair, &pair.value).is_blank();
        let helps = blank || !matches!(expected, None | Some(Expected::Text | Expected::Object));
        fault.0.path = crate::error::shorten_bytes(&pair.name);
        if str::from_utf8(&pair.value).is_err() {
            fault.0.kind = Kind::Unreadable(NOT_UTF8);
            return false;
        }
        if !helps || self.typed.contains(&guess) {
            return false;
        }
        if self.typed.len() == MAX_GUESSES
            && !self.any_index
            && steps(guess.name).any(|step| step.is_none())
        {
            self.any_index = true;
            self.typed.clear();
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

/// The steps of a name, with `None` for an index.
fn steps(name: &[u8]) -> impl Iterator<Item = Option<&[u8]>> {
    let steps = name.split(|byte| b".[]".contains(byte)).filter(|step| !step.is_empty());
    steps.map(|step| Some(step).filter(|step| !step.iter().all(u8::is_ascii_digit)))
}

fn teach<'a>(
    guesses: &mut Guesses<'a>,
    pairs: &'a [Pair<'a>],
    shape: Shape,
    fault: Option<&mut Fault>,
) -> bool {
    let mut swallowed = swallowed::take().into_iter();
    if let Some(fault) = fault {
        return learn(guesses, pairs, shape, fault);
    }
    // An untagged enum swallows faults too, and must not be steered away from the variant that fits.
    swallowed.any(|kind| {
        let is_safe = match kind {
            Kind::Mismatch { given: Given::Text { .. } | Given::Nothing, .. } => true,
            Kind::Missing(_) => !guesses.typed.is_empty(),
            _ => false,
        };
        is_safe && learn(guesses, pairs, shape, &mut kind.into())
    })
}

fn learn<'a>(
    guesses: &mut Guesses<'a>,
    pairs: &'a [Pair<'a>],
    shape: Shape,
    fault: &mut Fault,
) -> bool {
    match fault.0.kind {
        Kind::Mismatch { given: Given::Text { address }, expected, is_f32, .. } => {
            let pair = pairs.iter().find(|pair| pair.value.as_ptr().addr() == address);
            pair.is_some_and(|pair| {
                guesses.learn_type(pair, Guess { name: &pair.name, expected, is_f32 }, fault)
            })
        }
        // A field beside the flattened one.
        Kind::Blank => {
            let pair = pairs.iter().find(|pair| *pair.name == *fault.0.path.as_bytes());
            pair.is_some_and(|pair| {
                guesses.learn_type(
                    pair,
                    Guess { name: &pair.name, expected: None, is_f32: false },
                    fault,
                )
            })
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
        Kind::Missing(name) => guesses.learn_absent(shape, name),
        // Each absent field is settled before the next is missed, so this is about the last one.
        Kind::Mismatch { given: Given::Nothing, expected, .. } => match guesses.absent.last_mut() {
            Some(Absent { holds: holds @ None, .. })
                if matches!(expected, Some(Expected::Bool | Expected::List)) =>
            {
                *holds = expected;
                true
            }
            Some(Absent { name, .. }) => {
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
    if node.is_positional() || node.stand_in.is_some() {
        return visitor.visit_borrowed_str(node.text()?);
    }
    let shape = Shape::of::<V>(&[]);
    if node.is_top() || node.pass.buffered.get().is_none() {
        note_buffered(node.pass, shape);
    }
    if node.is_top() || !node.entries.iter().all(Entry::is_leaf) {
        let indexed = |entry: &Entry<'_>| entry.step(false).0.iter().all(u8::is_ascii_digit);
        if !node.is_top() && node.entries.iter().all(indexed) {
            return visitor.visit_seq(Items::new(node, None)?);
        }
        let keys = Keys::new(node, shape, &visitor, true)?;
        return visitor.visit_map(keys);
    }
    let Some(entry) = node.winner(&node.entries) else {
        return match node.absent_as {
            Some(Expected::Bool) => visitor.visit_bool(false),
            Some(_) => visitor.visit_seq(Items::new(node, None)?),
            None => visitor.visit_unit(),
        };
    };
    let wanted = |expected| guesses.of(&entry).any(|guess| guess.expected == Some(expected));
    let listed = node.entries.len() > 1 && !guesses.last_wins;
    if !node.is_item && (listed || wanted(Expected::List) || entry.pair.name.ends_with(b"[]")) {
        return visitor.visit_seq(Items::new(node, None)?);
    }
    if entry.pair.file.as_ref().is_some_and(|file| !file.name.is_empty()) {
        return serde::Deserializer::deserialize_newtype_struct(node, FILE_PART, visitor);
    }
    let mut known = guesses.of(&entry).filter_map(|guess| Some((guess.expected?, guess.is_f32)));
    match known.find(|(expected, _)| *expected != Expected::List) {
        Some(_) if entry.is_blank() => visitor.visit_unit(),
        Some((Expected::Bool, _)) => visitor.visit_bool(node.boolean()?),
        Some((Expected::Float, true)) => visitor.visit_f32(node.float()?),
        Some((Expected::Float, false)) => visitor.visit_f64(node.float()?),
        Some((expected @ Expected::Integer { signed, bits }, _)) => {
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
        // No field may want it, so bad UTF-8 is refused only once one does.
        _ => match node.text() {
            Err(fault) if matches!(fault.0.kind, Kind::Unreadable(_)) => {
                visitor.visit_borrowed_bytes(entry.value)
            }
            text => visitor.visit_borrowed_str(text?),
        },
    }
}
