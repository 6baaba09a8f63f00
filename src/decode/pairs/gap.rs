//! An index that is left out of a list of `Option`s.
//!
//! One short name can leave out thousands, so a gap takes none of the bookkeeping of a `Value`.

use serde::de::{Deserializer, Visitor};
use serde::forward_to_deserialize_any;

use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;

pub(super) struct Gap;

impl<'a> Deserializer<'a> for Gap {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'a>>(self, _: V) -> Result<V::Value, Fault> {
        Err(Kind::Required.into())
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_none()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
