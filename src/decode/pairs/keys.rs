//! The keys of a map, or of an object that serde buffers.

use alloc::string::ToString;
use core::any::TypeId;

use serde::de::value::U64Deserializer;
use serde::de::{self, DeserializeSeed, MapAccess};

use super::facts::{Fact, Place};
use super::members::Members;
use super::pair::Source;
use super::tree::{Branch, Form, KeyEnd, Name, Node, Progress};
use super::value::{Role, Value};
use crate::decode::buffered::{Edit, ODD_KEY, heard};
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;

pub(super) struct Keys<'a> {
    value: Value<'a>,
    place: Place,
    branch: &'a Branch<'a>,
    /// The position of the next child of a map.
    next: usize,
    /// The members of a buffered object that are not offered yet.
    members: Option<Members<'a>>,
    /// A member to offer once more.
    repeated: Option<&'a Node<'a>>,
    /// Whether the last key is to be the odd one.
    ends_with_odd_key: bool,
    current: Value<'a>,
}

impl<'a> Keys<'a> {
    #[inline(never)]
    pub(super) fn of_map(
        value: Value<'a>,
        visitor: TypeId,
        expected: &dyn de::Expected,
    ) -> Result<Self, Fault> {
        let facts = &value.pass.facts;
        let place = facts.places(visitor, 1);
        if !facts.has(place, Fact::Plain) {
            // serde asks for a map, and gives no field names, when a struct has a `flatten` field.
            if facts.has(place, Fact::Flattened) || expected.to_string().starts_with("struct ") {
                if value.pass.source() == Source::Header {
                    return Err(Kind::Misuse("cannot use #[serde(flatten)], which hides the names that headers are matched to; take each struct as a `Header` argument of its own").into());
                }
                facts.note(place, Fact::Flattened);
                value.expect_nested()?;
                return Self::of_buffered(value, KeyEnd::First);
            }
            facts.note(place, Fact::Plain);
        }
        value.expect_nested()?;
        value.content().buffered.is_map.set(Some(true));
        let end = match () {
            () if facts.has(place, Fact::NestedValues) => KeyEnd::First,
            () if facts.has(place, Fact::ListValues) => KeyEnd::BeforeIndex,
            () => KeyEnd::Last,
        };
        let branch = value.pass.splitter.keys(value.content(), end)?;
        let next = if value.skips { branch.window.get().0 } else { 0 };
        if next > 0 {
            value.pass.skip();
        }
        Ok(Self {
            value,
            place,
            branch,
            next,
            members: None,
            repeated: None,
            ends_with_odd_key: false,
            current: value,
        })
    }

    #[inline(never)]
    pub(super) fn of_buffered(value: Value<'a>, end: KeyEnd) -> Result<Self, Fault> {
        heard::listen();
        value.node.buffered.is_buffered.set(true);
        let branch = value.pass.splitter.keys(value.content(), end)?;
        value.pass.budget.visit(1);
        value.open_window(branch);
        Ok(Self {
            value,
            place: Place::default(),
            branch,
            next: 0,
            members: Some(Members::of(value.pass, value.node)),
            repeated: None,
            ends_with_odd_key: false,
            current: value,
        })
    }

    /// The next key. Its value is then `current`.
    #[inline(never)]
    fn next_key(&mut self) -> Option<Value<'a>> {
        self.current = match self.members {
            Some(_) => self.next_member()?,
            None => self.next_entry()?,
        };
        let Name::Key(key) = self.current.node.name else { return None };
        Some(self.value.key(self.current.node, key, self.place))
    }

    fn next_member(&mut self) -> Option<Value<'a>> {
        let mut next = self.repeated.take();
        while next.is_none() {
            let member = self.members.as_mut()?.next()?;
            let edit = member.buffered.edit.get();
            if self.value.pass.is_given_up(member) {
                self.value.pass.skip();
            } else if member.buffered.form.get() != Form::Omitted || edit != Edit::None {
                next = Some(member);
                self.repeated = next.filter(|_| edit == Edit::Repeat);
                self.ends_with_odd_key |= edit == Edit::Repeat;
            }
        }
        next.map(|member| self.value.child(member, Role::Member, self.place))
    }

    fn next_entry(&mut self) -> Option<Value<'a>> {
        loop {
            self.branch.window.set((self.next, self.branch.children.len()));
            let node = self.branch.children.get(self.next)?;
            self.next += 1;
            let entry = self.value.child(node, Role::Entry, self.place);
            if node.progress.get() == Progress::Failed {
                self.value.pass.skip();
            } else if !entry.is_refused_blank() {
                return Some(entry);
            }
        }
    }
}

impl<'a> MapAccess<'a> for Keys<'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        match self.next_key() {
            Some(key) => seed.deserialize(key).map(Some).map_err(|fault| key.fail_as_key(fault)),
            None if core::mem::take(&mut self.ends_with_odd_key) => {
                self.current = self.value.child(self.value.pass.nothing, Role::Member, self.place);
                seed.deserialize(U64Deserializer::new(ODD_KEY)).map(Some)
            }
            None => Ok(None),
        }
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.current.read(|value| seed.deserialize(value))
    }
}
