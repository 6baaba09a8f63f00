//! The variant of an enum.

use core::any::TypeId;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::facts::{Fact, Place};
use super::tree::{Name, Node, has_steps};
use super::value::{Role, Value};
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;

pub(super) struct Variant<'a> {
    name: &'a str,
    value: Value<'a>,
    /// The node of the variant's data, if any was sent.
    data: Option<&'a Node<'a>>,
    variants: &'static [&'static str],
    first: Place,
}

impl<'a> Variant<'a> {
    /// A variant is a value (`color=red`), or a step of the name if it has data (`shape.circle.r=1`).
    #[inline(never)]
    pub(super) fn new(
        value: Value<'a>,
        visitor: TypeId,
        variants: &'static [&'static str],
    ) -> Result<Self, Fault> {
        let (node, first) = (value.content(), value.pass.facts.places(visitor, variants.len()));
        let variant = |name, data| Ok(Self { name, value, data, variants, first });
        value.node.buffered.is_tag.set(Some(true));
        if value.instead.is_some() && value.role != Role::Key {
            return variant(variants.first().copied().unwrap_or_default(), None);
        }
        let mut text = value;
        if node.is_nested && !value.is_positional() {
            // A form has inputs for all the variants, and leaves those blank that are not chosen.
            let rank = |data: &&Node<'_>| {
                (data.is_filled, data.entries.iter().map(|entry| entry.leaf.rank).max())
            };
            let sent =
                value.pass.splitter.fields(node, variants, 0)?.children.iter().max_by_key(rank);
            match (sent, node.leaf.filter(|leaf| !leaf.is_blank)) {
                (Some(data @ &Node { name: Name::Field(_, name), .. }), _)
                    if data.is_filled || node.leaf.is_none() =>
                {
                    value.pass.is_present.set(true);
                    return variant(name, Some(data));
                }
                (_, Some(leaf)) => text.instead = Some(leaf.text),
                _ if node.is_filled || value.role == Role::Root => {
                    return Err(Kind::NoVariant(variants).into());
                }
                _ => return Err(Kind::Blank.into()),
            }
        }
        let name = text.text()?;
        if !variants.contains(&name) {
            if name.trim().is_empty() {
                return Err(Kind::Blank.into());
            }
            value.split_at_commas(name)?;
            if value.role == Role::Entry && has_steps(node.name) {
                value.learn(Fact::NestedValues)?;
            }
        }
        let data = node.children().iter().find(|data| node.is_nested && data.is_called(name));
        variant(name, data.filter(|_| !value.is_positional()))
    }

    fn data(self) -> Value<'a> {
        let at = self.variants.iter().position(|name| *name == self.name).unwrap_or(0);
        let name = Name::Field(at, self.variants.get(at).copied().unwrap_or_default());
        let data =
            self.data.unwrap_or_else(|| self.value.pass.splitter.absent(self.value.node, name));
        self.value.child(data, Role::Fixed, self.first.plus(at))
    }
}

impl<'a> EnumAccess<'a> for Variant<'a> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'a>>(self, seed: V) -> Result<(V::Value, Self), Fault> {
        Ok((seed.deserialize(BorrowedStrDeserializer::<Fault>::new(self.name))?, self))
    }
}

impl<'a> VariantAccess<'a> for Variant<'a> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'a>>(self, seed: T) -> Result<T::Value, Fault> {
        self.data().read(|data| seed.deserialize(data))
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.data().read(|data| data.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'a>>(
        self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.data().read(|data| data.deserialize_struct("", names, visitor))
    }
}
