//! The keys of a map, or of a struct with a `flatten` field.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;

use serde::de::{self, DeserializeSeed, MapAccess};

use super::fault::{Fault, Kind};
use super::lessons::{Field, Lesson, Shape};
use super::node::{Entry, Node};
use super::{Pair, Source, guess, swallowed};

static NO_PAIR: Pair<'_> =
    Pair { name: Cow::Borrowed(b""), value: Cow::Borrowed(b""), file: None, fallback: false };

pub(super) struct Keys<'a> {
    node: Node<'a>,
    shape: Shape,
    flattened: bool,
    split: bool,
    is_untyped: bool,
    groups: vec::IntoIter<(&'a [u8], Vec<Entry<'a>>)>,
    current: (&'a [u8], Vec<Entry<'a>>),
}

impl<'a> Keys<'a> {
    /// `is_untyped` is for a map that serde has asked for as any value at all.
    pub(super) fn new(
        mut node: Node<'a>,
        shape: Shape,
        expected: &dyn de::Expected,
        is_untyped: bool,
    ) -> Result<Self, Fault> {
        node.enter()?;
        let pass = node.pass;
        // serde asks for a map, and gives no field names, when a struct has a `flatten` field.
        let flattened = expected.to_string().starts_with("struct ");
        if flattened && pass.source == Source::Header {
            return Err(Kind::Misuse("cannot use #[serde(flatten)], which hides the names that headers are matched to; take each struct as a `Header` argument of its own").into());
        }
        if flattened {
            guess::note_buffered(pass, shape);
            swallowed::watch();
        }
        let split = if flattened {
            !pass.guesses.whole_keys
        } else {
            pass.lessons.has(Lesson::SplitKeys(shape))
        };

        let (mut groups, mut places) = (Vec::<(_, Vec<_>)>::new(), BTreeMap::new());
        let top = node.is_top();
        for entry in take(&mut node.entries).into_iter().filter(|entry| top || !entry.is_leaf()) {
            pass.present.update(|present| present || !entry.is_blank());
            let (key, entry) = match entry.rest.strip_suffix(b"[]").unwrap_or(entry.rest) {
                [b'.', key @ ..] if !split && !top => (key, Entry { rest: b"", ..entry }),
                key if !split && top => (key, Entry { rest: b"", ..entry }),
                _ => entry.step(top),
            };
            let place = *places.entry(key).or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), || (key, Vec::new()));
            groups[place].1.push(entry);
        }
        groups.retain(|(_, entries)| !pass.guesses.leaves_out(&node, entries));
        for (name, _) in pass.guesses.absent_in(shape, is_untyped) {
            if groups.iter().all(|(key, _)| *key != name) {
                groups.push((name, Vec::new()));
            }
        }
        Ok(Self {
            node,
            shape,
            flattened,
            split,
            is_untyped,
            groups: groups.into_iter(),
            current: (b"", Vec::new()),
        })
    }

    fn value(&mut self) -> Node<'a> {
        let (key, mut entries) = (self.current.0, take(&mut self.current.1));
        if self.skips_blanks() && self.node.winner(&entries).is_some_and(|entry| entry.is_blank()) {
            entries.clear();
        }
        let unsplit = (!self.split && key.iter().any(|byte| matches!(byte, b'.' | b'[')))
            .then_some(self.shape);
        let mut absent = self.node.pass.guesses.absent_in(self.shape, self.is_untyped);
        Node {
            unsplit,
            spot: self.node.spot_of(self.groups.len()),
            absent_as: absent.find_map(|(name, holds)| holds.filter(|_| name == key)),
            ..self.node.child(entries)
        }
    }

    /// All the values of a map are of one type, and so learn as one field.
    fn skips_blanks(&self) -> bool {
        self.node.pass.lessons.has(Lesson::SkipBlank(Field(self.shape, 0)))
    }

    fn in_value(&self, fault: Fault) -> Fault {
        if matches!(fault.0.kind, Kind::Blank) && !self.flattened && !self.skips_blanks() {
            return Kind::Retry(Lesson::SkipBlank(Field(self.shape, 0))).into();
        }
        let fault = if self.flattened { fault } else { fault.blank_is_required() };
        fault.within(&String::from_utf8_lossy(self.current.0))
    }
}

impl<'a> MapAccess<'a> for Keys<'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some(group) = self.groups.next() else { return Ok(None) };
        self.current = group;
        let key = self.node.child(vec![Entry::leaf(&NO_PAIR, self.current.0)]);
        seed.deserialize(key).map(Some).map_err(|fault| self.in_value(fault.blank_is_required()))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        seed.deserialize(self.value()).map_err(|fault| self.in_value(fault))
    }
}
