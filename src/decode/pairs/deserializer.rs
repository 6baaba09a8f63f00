//! The `Deserializer` itself: thin, since it is compiled once for each of the user's types.

use serde::de::value::{BorrowedBytesDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Visitor};

use super::facts::Fact;
use super::fields::Fields;
use super::items::{Items, Sequence};
use super::keys::Keys;
use super::offer::Offer;
use super::pair::FILE_PART;
use super::tree::{KeyEnd, Name, Progress};
use super::value::{Role, Value};
use super::variant::Variant;
use crate::decode::buffered::heard;
use crate::decode::complaint::marker;
use crate::decode::fault::Fault;
use crate::decode::json;

macro_rules! scalars {
    ($($method:ident $visit:ident $read:ident($($argument:expr)?);)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(self.$read($($argument)?)?)
        }
    )*};
}

macro_rules! units {
    ($($method:ident($($ignored:ty)?);)*) => {$(
        fn $method<V: Visitor<'a>>(self, $(_: $ignored,)? visitor: V) -> Result<V::Value, Fault> {
            visitor.visit_unit()
        }
    )*};
}

impl<'a> Deserializer<'a> for Value<'a> {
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
        deserialize_bytes visit_borrowed_bytes bytes();
        deserialize_byte_buf visit_borrowed_bytes bytes();
    }

    units! {
        deserialize_unit();
        deserialize_unit_struct(&'static str);
        deserialize_ignored_any();
    }

    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.instead {
            // A key that is not UTF-8 is no field's, and is passed over like any other.
            Some(Err(key)) => visitor.visit_borrowed_bytes(key),
            Some(Ok(key)) => visitor.visit_borrowed_str(key),
            None => {
                self.node.buffered.is_tag.set(Some(true));
                visitor.visit_borrowed_str(self.text()?)
            }
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_flag = typeid::of::<V::Value>() == typeid::of::<Option<bool>>();
        if self.is_none(is_flag)? {
            return visitor.visit_none();
        }
        visitor.visit_some(Self { is_optional: true, ..self })
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == FILE_PART {
            let pieces = self.file()?.into_iter().map(BorrowedBytesDeserializer::new);
            return visitor.visit_newtype_struct(SeqDeserializer::new(pieces));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let items = self.pass.facts.places(typeid::of::<V>(), 1);
        if let Some(text) = self.json().filter(|_| self.pass.facts.has(items, Fact::JsonArray)) {
            return json::part(text, |reader| reader.deserialize_seq(visitor));
        }
        visitor.visit_seq(Items::new(self, typeid::of::<V>(), Sequence::List)?)
    }

    fn deserialize_tuple<V: Visitor<'a>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_seq(Items::new(self, typeid::of::<V>(), Sequence::Tuple(length))?)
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
        if let Some(text) = self.json() {
            return json::part(text, |reader| reader.deserialize_map(visitor));
        }
        let keys = Keys::of_map(self, typeid::of::<V>(), &visitor)?;
        visitor.visit_map(keys)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Some(text) = self.json() {
            return json::part(text, |reader| reader.deserialize_struct(name, names, visitor));
        }
        let mut fields = Fields::new(self, typeid::of::<V>(), names)?;
        visitor.visit_map(&mut fields).map_err(|fault| fields.review(fault))
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Some(text) = self.json().filter(|text| !variants.contains(text)) {
            return json::part(text, |reader| reader.deserialize_enum(name, variants, visitor));
        }
        visitor.visit_enum(Variant::new(self, typeid::of::<V>(), variants)?)
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        // A `Value` takes anything as it comes. Any other type may be serde's buffer.
        let is_value = typeid::of::<V::Value>() == typeid::of::<serde_json::Value>();
        match self.offer()? {
            Offer::Text(Ok(text)) => visitor.visit_borrowed_str(text),
            Offer::Text(Err(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Offer::Unsigned(number) => visitor.visit_u64(number),
            Offer::Signed(number) => visitor.visit_i64(number),
            Offer::Single(number) => visitor.visit_f32(number),
            Offer::Double(number) => visitor.visit_f64(number),
            Offer::Bool(value) => visitor.visit_bool(value),
            Offer::Null => visitor.visit_unit(),
            Offer::Marker(number) => visitor.visit_char(marker(number)),
            Offer::File => self.deserialize_newtype_struct(FILE_PART, visitor),
            Offer::Json(text) => json::part(text, |reader| reader.deserialize_any(visitor)),
            Offer::List { commas, gaps } => visitor.visit_seq(Items::new(
                self,
                typeid::of::<V>(),
                Sequence::Buffered { commas, gaps },
            )?),
            Offer::Object => visitor.visit_map(Keys::of_buffered(
                self,
                if is_value { KeyEnd::Last } else { KeyEnd::First },
            )?),
        }
    }
}

impl<'a> Value<'a> {
    /// Whether an `Option` here is `None`. A blank wildcard is used up by that.
    #[inline(never)]
    fn is_none(&self, is_flag: bool) -> Result<bool, Fault> {
        let (pass, node) = (self.pass, self.content());
        if self.is_positional() {
            let none = node.entries.get(pass.taken.get()).is_none_or(|entry| entry.leaf.is_blank);
            pass.taken.update(|taken| taken + usize::from(none));
            return Ok(none);
        }
        if self.role == Role::Key {
            return Ok(false);
        }
        if self.role == Role::Item && matches!(node.name, Name::Index(_)) {
            self.learn(Fact::Optional)?;
        }
        if self.skips && node.is_nested && node.progress.get() == Progress::Read && node.depth > 0 {
            pass.skip();
            return Ok(true);
        }
        let is_single = self.has(Fact::Single) && (self.role == Role::Field || !node.is_nested);
        let is_blank = !node.is_filled || (is_single && node.leaf.is_none_or(|leaf| leaf.is_blank));
        Ok(is_blank && !(is_flag && self.is_bare()))
    }

    fn offer(&self) -> Result<Offer<'a>, Fault> {
        if self.is_positional() {
            return Ok(Offer::Text(Ok(self.text()?)));
        }
        if let (Role::Key, Some(key)) = (self.role, self.instead) {
            return Ok(Offer::Text(key));
        }
        heard::listen();
        if !core::ptr::eq(self.node, self.pass.nothing) {
            self.node.buffered.is_buffered.set(true);
        }
        match self.json().filter(|_| self.role != Role::Member) {
            Some(text) => Ok(Offer::Json(text)),
            None => Ok(Offer::of(self.node, self.instead.and_then(Result::ok))),
        }
    }
}
