//! The `Deserializer` itself: thin, since it is compiled once for each of the user's types.

use core::mem::take;

use serde::de::value::{BorrowedBytesDeserializer, BorrowedStrDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::fault::{Fault, Kind};
use super::fields::Fields;
use super::items::Items;
use super::keys::Keys;
use super::lessons::Shape;
use super::node::{Entry, Node};
use super::{FILE_PART, guess};

macro_rules! scalars {
    ($($method:ident $visit:ident $read:ident($($argument:expr)?);)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(self.$read($($argument)?)?)
        }
    )*};
}

impl<'a> Deserializer<'a> for Node<'a> {
    type Error = Fault;

    scalars! {
        deserialize_bool visit_bool boolean();
        deserialize_i8 visit_i8 integer(true);
        deserialize_i16 visit_i16 integer(true);
        deserialize_i32 visit_i32 integer(true);
        deserialize_i64 visit_i64 integer(true);
        deserialize_i128 visit_i128 integer(true);
        deserialize_u8 visit_u8 integer(false);
        deserialize_u16 visit_u16 integer(false);
        deserialize_u32 visit_u32 integer(false);
        deserialize_u64 visit_u64 integer(false);
        deserialize_u128 visit_u128 integer(false);
        deserialize_f32 visit_f32 float();
        deserialize_f64 visit_f64 float();
        deserialize_char visit_char character();
        deserialize_str visit_borrowed_str text();
        deserialize_string visit_borrowed_str text();
    }

    /// A name that is not UTF-8 is no field's, and is passed over like any other.
    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.text() {
            Ok(name) => visitor.visit_borrowed_str(name),
            Err(fault) if self.is_top() => Err(fault),
            Err(_) => self.deserialize_bytes(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_borrowed_bytes(self.leaf()?.value)
    }

    fn deserialize_byte_buf<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.take_none() {
            visitor.visit_none()
        } else {
            visitor.visit_some(Self { optional: true, ..self })
        }
    }

    fn deserialize_unit<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == FILE_PART {
            return visitor.visit_newtype_struct(SeqDeserializer::new(
                self.file()?.into_iter().map(BorrowedBytesDeserializer::new),
            ));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_seq(Items::new(self, None)?)
    }

    fn deserialize_tuple<V: Visitor<'a>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_seq(Items::new(self, Some(length))?)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let keys = Keys::new(self, Shape::of::<V>(&[]), &visitor, false)?;
        visitor.visit_map(keys)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut fields = Fields::new(self, Shape::of::<V>(names), names)?;
        visitor.visit_map(&mut fields).map_err(|fault| fields.in_struct(fault))
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.variant(variants)?)
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        guess::visit(self, visitor)
    }
}

impl<'a> Node<'a> {
    /// Whether an `Option` here is `None`. A blank wildcard is used up by that.
    fn take_none(&self) -> bool {
        if !self.is_positional() {
            return self.entries.iter().all(Entry::is_blank);
        }
        let none = self.entries.get(self.pass.taken.get()).is_none_or(Entry::is_blank);
        self.pass.taken.update(|taken| taken + usize::from(none));
        none
    }

    /// A variant is a value (`color=red`), or a step of the name if it has data (`shape.circle.r=1`).
    fn variant(mut self, variants: &'static [&'static str]) -> Result<Variant<'a>, Fault> {
        let (top, mut entries) = (self.is_top(), take(&mut self.entries));
        let known = |entry: &Entry<'a>| {
            variants.iter().find(|name| !entry.is_leaf() && name.as_bytes() == entry.step(top).0)
        };
        let nested = entries.iter().rev().find_map(known).filter(|_| !self.is_positional());
        if let Some(&name) = nested {
            self.enter()?;
            self.pass.present.update(|present| present || top);
            entries = entries
                .into_iter()
                .map(|entry| entry.step(top))
                .filter(|step| step.0 == name.as_bytes())
                .map(|step| step.1)
                .collect();
            return Ok(Variant { name, data: self.child(entries) });
        }
        if !self.is_positional() {
            let is_named = top || !entries.is_empty();
            entries.retain(|entry| entry.is_leaf() && !top);
            if is_named && entries.is_empty() {
                return Err(Kind::NoVariant(variants).into());
            }
        }
        self.entries = entries;
        let name = if self.stand_in.is_some() {
            variants.first().copied().unwrap_or_default()
        } else {
            self.text()?
        };
        if name.trim().is_empty() && !variants.contains(&name) {
            return Err(Kind::Blank.into());
        }
        Ok(Variant { name, data: self.child(alloc::vec::Vec::new()) })
    }
}

struct Variant<'a> {
    name: &'a str,
    data: Node<'a>,
}

impl<'a> Variant<'a> {
    fn read<T>(self, read: impl FnOnce(Node<'a>) -> Result<T, Fault>) -> Result<T, Fault> {
        read(self.data).map_err(|fault| fault.blank_is_required().within(self.name))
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
        self.read(|data| seed.deserialize(data))
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.read(|data| data.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'a>>(
        self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.read(|data| data.deserialize_struct("", names, visitor))
    }
}
