//! The keys of a map, or of a struct with a `flatten` field.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;

use serde::de::{self, DeserializeSeed, MapAccess};

use super::fault::{Fault, Kind};
use super::lessons::{Lesson, Shape};
use super::node::{Entry, Node};
use super::{Pair, Source, guess};

static NO_PAIR: Pair<'_> =
    Pair { name: Cow::Borrowed(b""), value: Cow::Borrowed(b""), file: None, fallback: false };

pub(super) struct Keys<'a> {
    node: Node<'a>,
    shape: Shape,
    flattened: bool,
    split: bool,
    groups: vec::IntoIter<(&'a [u8], Vec<Entry<'a>>)>,
    current: (&'a [u8], Vec<Entry<'a>>),
}

impl<'a> Keys<'a> {
    pub(super) fn new(
        mut node: Node<'a>,
        shape: Shape,
        expected: &dyn de::Expected,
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
        for name in pass.guesses.absent_in(shape) {
            if groups.iter().all(|(key, _)| *key != name.as_bytes()) {
                groups.push((name.as_bytes(), Vec::new()));
            }
        }
        Ok(Self {
            node,
            shape,
            flattened,
            split,
            groups: groups.into_iter(),
            current: (b"", Vec::new()),
        })
    }

    fn value(&mut self) -> Node<'a> {
        let (key, entries) = (self.current.0, take(&mut self.current.1));
        let unsplit = (!self.split && key.iter().any(|byte| matches!(byte, b'.' | b'[')))
            .then_some(self.shape);
        Node {
            unsplit,
            absent_as: self.node.pass.guesses.absent_as(self.shape, key),
            ..self.node.child(entries)
        }
    }

    fn in_value(&self, fault: Fault) -> Fault {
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
