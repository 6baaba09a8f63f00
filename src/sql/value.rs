//! From one column's value to a Rust type.

use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{Deserializer, Visitor};

use super::error::Mismatch;
use super::json;
use crate::host::sql::Value;

/// Up to here, a float holds every integer exactly.
const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

pub(super) struct Cell<'a>(pub(super) &'a Value);

impl<'de> Cell<'de> {
    /// A list, a map or a struct is read from JSON text.
    fn compound<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Text(text) => {
                let mut reader = serde_json::Deserializer::from_str(text);
                let value = reader.deserialize_any(visitor);
                value
                    .and_then(|value| reader.end().map(|()| value))
                    .map_err(|error| Mismatch(json::describe(&error)))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    /// D1 cannot tell 2 from 2.0, so a whole float is an integer on every back end.
    fn integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match *self.0 {
            Value::Real(real) if real.abs() <= EXACT_INTEGERS && real == real as i64 as f64 => {
                visitor.visit_i64(real as i64)
            }
            _ => self.deserialize_any(visitor),
        }
    }
}

macro_rules! forward {
    ($to:ident: $($method:ident($($type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> Result<V::Value, Mismatch> {
            self.$to(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Cell<'de> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Integer(integer) => visitor.visit_i64(*integer),
            Value::Real(real) => visitor.visit_f64(*real),
            Value::Text(text) => visitor.visit_borrowed_str(text),
            Value::Blob(bytes) => {
                SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor)
            }
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Blob(bytes) => visitor.visit_borrowed_bytes(bytes),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match *self.0 {
            Value::Integer(integer) => visitor.visit_bool(integer != 0),
            Value::Real(real) => visitor.visit_bool(real != 0.0),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if let Value::Null = self.0 { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Text(variant) => visitor.visit_enum(StrDeserializer::new(variant)),
            _ => self.deserialize_any(visitor),
        }
    }

    forward!(integer:
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
    );
    forward!(compound:
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize)
        deserialize_map() deserialize_struct(&'static str, &'static [&'static str])
    );
    forward!(deserialize_bytes: deserialize_byte_buf());
    serde::forward_to_deserialize_any!(f32 f64 char str string unit unit_struct identifier);
}
