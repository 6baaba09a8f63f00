//! From one row to a Rust type: a struct by the columns' names, a tuple by their order, and
//! anything else from the only column.

use alloc::format;
use alloc::string::String;

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::error::Mismatch;
use super::value::Cell;
use crate::host::sql::Value;

/// The columns of a row that have not been read yet.
pub(super) struct Row<'a> {
    pub(super) names: &'a [String],
    pub(super) values: &'a [Value],
}

impl<'de> Row<'de> {
    /// Reads the next column, and names it in an error.
    fn next<T>(
        &mut self,
        read: impl FnOnce(Cell<'de>) -> Result<T, Mismatch>,
    ) -> Result<T, Mismatch> {
        let column = self.names.split_off_first().zip(self.values.split_off_first());
        let (name, value) = column.ok_or_else(|| Mismatch("there are too few columns".into()))?;
        let class = match value {
            Value::Null => "NULL",
            Value::Integer(_) => "an integer",
            Value::Real(_) => "a float",
            Value::Text(_) => "text",
            Value::Blob(_) => "a blob",
        };
        read(Cell(value)).map_err(|cause| Mismatch(format!("column `{name}` is {class}: {cause}")))
    }

    fn only<T>(
        mut self,
        read: impl FnOnce(Cell<'de>) -> Result<T, Mismatch>,
    ) -> Result<T, Mismatch> {
        match self.values.len() {
            1 => self.next(read),
            count => Err(Mismatch(format!("it gives {count} columns: use a struct or a tuple"))),
        }
    }
}

macro_rules! from_only_column {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Mismatch> {
            self.only(|cell| cell.$method($($argument,)* visitor))
        }
    )*};
}

impl<'de> Deserializer<'de> for Row<'de> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_map(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.values {
            [Value::Blob(_)] => self.only(|cell| cell.deserialize_seq(visitor)),
            _ => visitor.visit_seq(self),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        match self.values {
            values if values.len() == length => visitor.visit_seq(self),
            // To serde, an array of bytes is a tuple.
            [Value::Blob(_)] => self.only(|cell| cell.deserialize_tuple(length, visitor)),
            values => {
                Err(Mismatch(format!("it gives {} columns for a tuple of {length}", values.len())))
            }
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if let [Value::Null] = self.values {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_unit()
    }

    from_only_column! {
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_bool() deserialize_f32() deserialize_f64() deserialize_char()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
    serde::forward_to_deserialize_any!(map struct unit_struct identifier ignored_any);
}

impl<'de> SeqAccess<'de> for Row<'de> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Mismatch> {
        (!self.values.is_empty()).then(|| self.next(|cell| seed.deserialize(cell))).transpose()
    }
}

impl<'de> MapAccess<'de> for Row<'de> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Mismatch> {
        self.names.first().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Mismatch> {
        self.next(|cell| seed.deserialize(cell))
    }
}
