//! Asks a type for the names of its fields.

use serde::de::value::Error;
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

type Names = Option<&'static [&'static str]>;

/// The names that `T` reads, aliases too. A map, or a struct with `flatten`, does not say.
pub(super) fn names<T: DeserializeOwned>() -> Names {
    let mut names = None;
    // This always fails, as no value is given.
    let _ = T::deserialize(Question(&mut names));
    names
}

struct Question<'a>(&'a mut Names);

impl<'de> Deserializer<'de> for Question<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(de::Error::custom(""))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = Some(fields);
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
