//! The fields of a struct.

use core::any::TypeId;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, MapAccess};

use super::facts::{Fact, Place};
use super::split::first_name;
use super::tree::{Name, Node};
use super::value::{Role, Value};
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;

pub(super) struct Fields<'a> {
    value: Value<'a>,
    names: &'static [&'static str],
    first: Place,
    aliases: u128,
    /// The fields that were sent and are not offered yet, in the order of `names`.
    sent: &'a [Node<'a>],
    /// A key for `deny_unknown_fields` to refuse.
    unknown: Option<&'a [u8]>,
    /// The position of the next name, and of the last two that were offered.
    next: usize,
    offered: (usize, usize),
    current: Value<'a>,
}

impl<'a> Fields<'a> {
    #[inline(never)]
    pub(super) fn new(
        value: Value<'a>,
        visitor: TypeId,
        names: &'static [&'static str],
    ) -> Result<Self, Fault> {
        value.expect_nested()?;
        let facts = &value.pass.facts;
        let first = facts.places(visitor, names.len());
        let is_alias = |at: &usize| facts.has(first.plus(*at), Fact::Alias);
        let aliases = (0..names.len().min(128)).filter(is_alias).fold(0, |bits, at| bits | 1 << at);
        let branch = value.pass.splitter.fields(value.content(), names, aliases)?;
        let (sent, unknown) = (&branch.children[..], branch.unknown);
        Ok(Self {
            value,
            names,
            first,
            aliases,
            sent,
            unknown,
            next: 0,
            offered: (0, 0),
            current: value,
        })
    }

    #[inline(never)]
    fn next_name(&mut self) -> Option<&'a str> {
        while let Some(&name) = self.names.get(self.next) {
            let at = self.next;
            self.next += 1;
            if let Some(field) = self.field(at) {
                (self.current, self.offered) = (field, (self.offered.1, at));
                return Some(name);
            }
        }
        self.current = self.value.child(self.value.pass.nothing, Role::Fixed, Place::default());
        self.unknown.take().map(|key| str::from_utf8(key).unwrap_or("\u{FFFD}"))
    }

    /// The value of the field at this position, unless it is left to its default.
    fn field(&mut self, at: usize) -> Option<Value<'a>> {
        let (pass, place) = (self.value.pass, self.first.plus(at));
        let is_this = |node: &&Node<'_>| node.name.field() == Some(at);
        let mut node = self.sent.first().filter(is_this);
        if let Some(sent) = node {
            self.sent = self.sent.get(1..).unwrap_or_default();
            let was_present = pass.is_present.get();
            let field = self.value.child(sent, Role::Field, place);
            let has_strays = sent.is_nested && field.has(Fact::Single);
            if has_strays && let Some(stray) = sent.entries.iter().find(|entry| !entry.is_leaf()) {
                self.unknown =
                    self.unknown.or(stray.leaf.pair.name.get(stray.start..).map(without_dot));
            }
            if field.is_refused_blank() || (has_strays && sent.leaf.is_none()) {
                pass.is_present.set(was_present);
                node = None;
            } else if !pass.is_given_up(sent) {
                return Some(field);
            }
        }
        let absent = self.value.node.absent_children().find(is_this);
        let absent = absent.or(pass.facts.has(place, Fact::OfferAbsent).then_some(pass.nothing));
        match node.or(absent) {
            Some(node) if !pass.is_given_up(node) => {
                Some(self.value.child(node, Role::Field, place))
            }
            Some(_) => {
                pass.skip();
                None
            }
            None => None,
        }
    }

    /// Learns from an error of the struct's own visitor, for the next pass: a missing field has no
    /// default, and a duplicate field means that two of the names are aliases.
    #[inline(never)]
    pub(super) fn review(&self, fault: Fault) -> Fault {
        let (pass, node) = (self.value.pass, self.value.node);
        match *fault.kind() {
            _ if fault.0.at.is_some() => {}
            // The field has no default. The next pass offers it, as absent.
            Kind::Missing(name)
                if let Some(at) = self.names.iter().position(|other| *other == name) =>
            {
                let at = first_name(at, self.aliases);
                let is_this = |child: &&Node<'_>| child.name.field() == Some(at);
                let mut known =
                    self.value.content().children().iter().chain(node.absent_children());
                if known.any(|child| is_this(&child) && pass.is_given_up(child)) {
                    return fault;
                }
                let is_new = !node.absent_children().any(|child| is_this(&child));
                let field = pass.splitter.absent(node, Name::Field(at, name));
                if pass.facts.has(self.first.plus(at), Fact::Required) && is_new {
                    let required = self.value.child(field, Role::Field, self.first.plus(at));
                    return required
                        .read(|_| Err::<(), _>(Kind::Required.into()))
                        .err()
                        .unwrap_or(fault);
                }
                pass.facts.has_news.update(|has_news| has_news || is_new);
            }
            // serde lists a field's names next to each other. The last two names offered belong to
            // one field, so each name after the first of them, up to the second, is an alias.
            Kind::Duplicate(_) => {
                (self.offered.0 + 1..=self.offered.1).filter(|at| *at < 128).for_each(|at| {
                    pass.facts.learn(self.first.plus(at), Fact::Alias);
                })
            }
            _ => {}
        }
        fault
    }
}

fn without_dot(name: &[u8]) -> &[u8] {
    name.strip_prefix(b".").unwrap_or(name)
}

impl<'a> MapAccess<'a> for Fields<'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some(name) = self.next_name() else { return Ok(None) };
        seed.deserialize(BorrowedStrDeserializer::new(name)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.current.read(|value| seed.deserialize(value))
    }
}
