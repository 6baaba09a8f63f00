//! The fields of a struct.

use alloc::vec::{self, Vec};
use core::hash::{Hash, Hasher};
use core::mem::{discriminant, take};

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, MapAccess};

use super::Source;
use super::fault::{Fault, Kind};
use super::lessons::{Field, Lesson, Shape, Spot};
use super::node::{Entry, Node};

pub(super) struct Fields<'a> {
    node: Node<'a>,
    shape: Shape,
    names: &'static [&'static str],
    /// The entries of each name.
    known: Vec<Vec<Entry<'a>>>,
    /// These are offered too, for `deny_unknown_fields` to refuse.
    unknown: vec::IntoIter<&'a str>,
    next: usize,
    /// The place of each name that was offered, and which field serde took it for.
    offered: Vec<(usize, Identity)>,
    /// The place of the name whose value is next, unless that name is unknown.
    current: Option<usize>,
    /// Whether that value is nothing but blanks.
    is_blank: bool,
}

/// A hash of which variant a key is: serde's derive has one for each field, whatever its aliases.
#[derive(Clone, Copy, Default, PartialEq)]
struct Identity(u64);

impl Hasher for Identity {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }
}

impl<'a> Fields<'a> {
    pub(super) fn new(
        mut node: Node<'a>,
        shape: Shape,
        names: &'static [&'static str],
    ) -> Result<Self, Fault> {
        node.enter()?;
        let lessons = node.pass.lessons;
        let (mut known, mut unknown) = (alloc::vec![Vec::new(); names.len()], Vec::new());
        for entry in take(&mut node.entries) {
            let matches = names
                .iter()
                .enumerate()
                .filter_map(|(at, name)| Some((at, after(&node, entry.rest, name)?)));
            // The longest name wins, so that a field called `a.b` is not taken for part of `a`.
            if let Some((at, rest)) = matches.min_by_key(|(_, rest)| rest.len()) {
                let (at, inner) = (lessons.canonical(Field(shape, at)), Entry { rest, ..entry });
                if !inner.is_leaf() && lessons.has(Lesson::Scalar(Field(shape, at))) {
                    let name = entry.rest.strip_prefix(b".").unwrap_or(entry.rest);
                    unknown.push(str::from_utf8(name).unwrap_or("\u{FFFD}"));
                    continue;
                }
                node.pass.present.update(|present| present || !entry.is_blank());
                known[at].push(inner);
            } else {
                let name = str::from_utf8(entry.step(node.is_top()).0).unwrap_or("\u{FFFD}");
                // Offered by this name, the header `x_count` would fill the field meant for `x-count`.
                if !names.contains(&name) {
                    unknown.push(name);
                }
            }
        }
        Ok(Self {
            node,
            shape,
            names,
            known,
            unknown: unknown.into_iter(),
            next: 0,
            offered: Vec::new(),
            current: None,
            is_blank: false,
        })
    }

    fn next_name(&mut self) -> Option<&'a str> {
        let lessons = self.node.pass.lessons;
        self.current = None;
        while let Some(entries) = self.known.get_mut(self.next) {
            let field = Field(self.shape, self.next);
            self.next += 1;
            if lessons.has(Lesson::StandIn(self.node.spot.then(field.1)))
                && lessons.stand_in(field).is_none()
            {
                continue;
            }
            if lessons.has(Lesson::Files(field)) {
                entries.retain(|entry| !entry.is_blank());
            }
            if lessons.has(Lesson::SkipBlank(field))
                && self.node.winner(entries).is_none_or(|entry| entry.is_blank())
            {
                entries.clear();
            }
            let wanted = |at| {
                lessons.has(Lesson::Offer(Field(self.shape, at)))
                    && lessons.canonical(Field(self.shape, at)) == field.1
            };
            if !entries.is_empty() || (0..self.names.len()).any(wanted) {
                self.current = Some(field.1);
                return Some(self.names[field.1]);
            }
        }
        self.unknown.next()
    }

    fn spot(&self, at: usize) -> Spot {
        self.node.spot.then(at)
    }

    /// The stand-in of a field whose error is noted.
    fn stand_in(&self, at: usize) -> Option<&'static str> {
        let lessons = self.node.pass.lessons;
        let is_noted = lessons.has(Lesson::StandIn(self.spot(at)));
        is_noted.then(|| lessons.stand_in(Field(self.shape, at)))?
    }

    fn value(&mut self) -> Node<'a> {
        let mut value = self.node.child(Vec::new());
        let Some(at) = self.current else { return value };
        (value.spot, value.is_field) = (self.spot(at), true);
        match self.stand_in(at) {
            None => value.entries = take(&mut self.known[at]),
            text => value.stand_in = text,
        }
        let is_blank = |entry: &Entry<'_>| entry.is_leaf() && entry.is_blank();
        self.is_blank = !value.entries.is_empty() && value.entries.iter().all(is_blank);
        value
    }

    /// What a fault in the current value means.
    fn in_value(&self, mut fault: Fault) -> Fault {
        let Some(at) = self.current else { return fault };
        let (field, lessons) = (Field(self.shape, at), self.node.pass.lessons);
        let lesson = match (&fault.0.kind, self.stand_in(at)) {
            (Kind::Retry(_), _) => return fault,
            (_, Some(text)) => Some(Lesson::Refuses(field, text)),
            (Kind::Blank, _) => Some(Lesson::SkipBlank(field)),
            (Kind::NoFile, _) => Some(Lesson::Files(field)),
            (Kind::Nested, _) => Some(Lesson::Scalar(field)),
            _ => (self.is_blank && fault.is_refusal()).then_some(Lesson::SkipBlank(field)),
        };
        if let Some(lesson) = lesson.filter(|lesson| !lessons.has(*lesson)) {
            return Kind::Retry(lesson).into();
        }
        fault.0.spot.get_or_insert(self.spot(at));
        fault.blank_is_required().within(&self.node.wire_name(self.names[at]))
    }

    /// What a fault of the struct's own visitor means.
    pub(super) fn in_struct(&self, fault: Fault) -> Fault {
        let lesson = match fault.0.kind {
            _ if !fault.0.path.is_empty() => None,
            Kind::Missing(name) => {
                let at = self.names.iter().position(|other| *other == name);
                let lessons = self.node.pass.lessons;
                let spot = |at| self.spot(lessons.canonical(Field(self.shape, at)));
                let is_left_out = |at| {
                    lessons.has(Lesson::StandIn(spot(at)))
                        && lessons.has(Lesson::Offer(Field(self.shape, at)))
                };
                if at.is_some_and(is_left_out) {
                    return Kind::Noted.into();
                }
                at.map(|at| Lesson::Offer(Field(self.shape, at)))
            }
            Kind::Duplicate(_) => {
                self.offered.split_last().and_then(|((last, identity), earlier)| {
                    let (first, _) = earlier.iter().find(|(_, other)| other == identity)?;
                    Some(Lesson::Alias(Field(self.shape, *last), *first))
                })
            }
            _ => None,
        };
        lesson
            .filter(|lesson| !self.node.pass.lessons.has(*lesson))
            .map_or(fault, |lesson| Kind::Retry(lesson).into())
    }
}

/// What follows the field `name` in `rest`, if `rest` is for that field.
fn after<'a>(node: &Node<'_>, rest: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let (rest, close): (_, &[u8]) = match rest {
        _ if node.is_top() => (rest, b""),
        [b'.', rest @ ..] => (rest, b""),
        [b'[', rest @ ..] => (rest, b"]"),
        _ => return None,
    };
    let (start, rest) = rest.split_at_checked(name.len())?;
    let same = if node.pass.source == Source::Header {
        name.bytes().zip(start).all(|(ours, theirs)| {
            theirs.eq_ignore_ascii_case(if ours == b'_' { &b'-' } else { &ours })
        })
    } else {
        start == name.as_bytes()
    };
    rest.strip_prefix(close).filter(|rest| same && matches!(rest.first(), None | Some(b'.' | b'[')))
}

impl<'a> MapAccess<'a> for Fields<'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some(name) = self.next_name() else { return Ok(None) };
        let key = seed.deserialize(BorrowedStrDeserializer::<Fault>::new(name))?;
        if let Some(at) = self.current {
            let mut identity = Identity::default();
            discriminant(&key).hash(&mut identity);
            self.offered.push((at, identity));
        }
        Ok(Some(key))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        seed.deserialize(self.value()).map_err(|fault| self.in_value(fault))
    }
}
