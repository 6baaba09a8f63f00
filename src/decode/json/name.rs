//! A member's name, as a field, a variant or the key of a map.

use alloc::borrow::Cow;

use serde::de::value::StrDeserializer;
use serde::de::{Deserializer, Expected, Visitor};
use serde::forward_to_deserialize_any;

use super::path::mismatch;
use super::reader::Reader;
use crate::decode::fault::Fault;

pub(super) struct Name<'n, 'a>(pub(super) &'n Cow<'a, str>);

impl<'a> Name<'_, 'a> {
    /// A reader of the number or boolean that the name spells.
    #[inline(never)]
    fn scalar(&self, expected: &dyn Expected) -> Result<Reader<'a>, Fault> {
        match *self.0 {
            Cow::Borrowed(text) if Reader::new(text).skip().is_ok_and(|value| value == text) => {
                let mut reader = Reader::new(text);
                reader.notes.is_key = true;
                Ok(reader)
            }
            _ => Err(mismatch(expected)),
        }
    }
}

macro_rules! scalars {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.scalar(&visitor)?.$method(visitor)
        }
    )*};
}

impl<'a> Deserializer<'a> for Name<'_, 'a> {
    type Error = Fault;

    scalars! {
        deserialize_bool deserialize_f32 deserialize_f64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
    }

    forward_to_deserialize_any! {
        <V: Visitor<'a>>
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct ignored_any
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0 {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_str(text),
        }
    }

    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.0)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _name: &'static str,
        _variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(StrDeserializer::new(self.0))
    }
}
