//! The `Deserializer` itself: thin, since it is compiled once for each of the user's types.

use alloc::borrow::Cow;
use core::iter::once;
use core::str::FromStr;

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Expected, IntoDeserializer, Visitor};

use super::fast;
use super::nested::{Items, Members};
use super::path::mismatch;
use super::reader::{Number, Reader};
use super::whole;
use crate::decode::complaint::{Given, Kind};
use crate::decode::fault::Fault;
use crate::lean::concat;

/// The names by which `serde_json`'s `RawValue`, and its `Number` with `arbitrary_precision`, take
/// the text of a value.
const RAW_VALUE: &str = "$serde_json::private::RawValue";
const RAW_NUMBER: &str = "$serde_json::private::Number";

impl<'a> Reader<'a> {
    #[inline(never)]
    fn expect_number(&mut self, expected: &dyn Expected) -> Result<Number<'a>, Fault> {
        match self.peek() {
            b'-' | b'0'..=b'9' => self.number(),
            b'"' => {
                let mut fault = self.refuse(expected);
                fault.0.complaint.given = Given::Text(0);
                Err(fault)
            }
            _ => Err(self.refuse(expected)),
        }
    }

    #[inline(never)]
    fn expect_string(&mut self, expected: &dyn Expected) -> Result<Cow<'a, str>, Fault> {
        if let Some((text, end)) = fast::string(self.text, self.at) {
            self.at = end;
            return Ok(text.into());
        }
        if self.peek() == b'"' { self.string() } else { Err(self.refuse(expected)) }
    }

    #[inline(never)]
    fn expect_bool(&mut self, expected: &dyn Expected) -> Result<bool, Fault> {
        match self.peek() {
            b't' => self.word("true").map(|()| true),
            b'f' => self.word("false").map(|()| false),
            _ => Err(self.refuse(expected)),
        }
    }

    /// The next number, with one such as `30.0` or `1e3` as the integer that it is.
    #[inline(never)]
    fn expect_integer(&mut self, expected: &dyn Expected) -> Result<Number<'a>, Fault> {
        if let Some((number, end)) = fast::integer(self.text, self.at) {
            self.at = end;
            return Ok(Number::Unsigned(number));
        }
        match self.expect_number(expected)? {
            Number::Other(text) if !self.notes.is_key => Ok(as_integer(text)),
            number => Ok(number),
        }
    }

    fn wide<T>(&self, text: &str, expected: &dyn Expected) -> Result<T, Fault>
    where
        T: FromStr + TryFrom<u128> + TryFrom<i128>,
    {
        let whole = || match whole::size(text).filter(|_| !self.notes.is_key)? {
            size if text.starts_with('-') => 0_i128.checked_sub_unsigned(size)?.try_into().ok(),
            size => size.try_into().ok(),
        };
        text.parse().ok().or_else(whole).ok_or_else(|| mismatch(expected))
    }

    /// The next number, for a visitor that has not said what it wants.
    fn any_number(&mut self, is_buffered: bool) -> Result<Number<'a>, Fault> {
        Ok(match self.number()? {
            Number::Other(text) if is_buffered => match as_integer(text) {
                Number::Other(_) => Number::Other(text),
                integer if self.notes.prefers_integers => integer,
                _ => {
                    self.notes.last_whole_float = Some(self.at);
                    Number::Other(text)
                }
            },
            number => number,
        })
    }
}

#[cold]
fn as_integer(text: &str) -> Number<'_> {
    match whole::size(text).and_then(|size| u64::try_from(size).ok()) {
        Some(size) if size == 0 || !text.starts_with('-') => Number::Unsigned(size),
        Some(size) => {
            0_i64.checked_sub_unsigned(size).map_or(Number::Other(text), Number::Negative)
        }
        None => Number::Other(text),
    }
}

fn float<T: FromStr + Copy + Into<f64>>(text: &str) -> Result<T, Fault> {
    let number = text.parse().ok().filter(|number: &T| (*number).into().is_finite());
    number.ok_or_else(|| Kind::Invalid(concat(&["is too large a number"])).into())
}

fn visit_raw<'a, V: Visitor<'a>>(
    name: &'a str,
    text: &'a str,
    visitor: V,
) -> Result<V::Value, Fault> {
    struct Borrowed<'a>(&'a str);
    impl<'a> IntoDeserializer<'a, Fault> for Borrowed<'a> {
        type Deserializer = BorrowedStrDeserializer<'a, Fault>;

        fn into_deserializer(self) -> Self::Deserializer {
            BorrowedStrDeserializer::new(self.0)
        }
    }
    visitor.visit_map(MapDeserializer::new(once((Borrowed(name), Borrowed(text)))))
}

/// `$other` is what becomes of a number that is no 64-bit integer.
macro_rules! numbers {
    ($($($method:ident)+: $read:ident, |$reader:pat_param, $visitor:ident, $text:pat_param| $other:expr;)*) => {$($(
        fn $method<V: Visitor<'a>>(self, $visitor: V) -> Result<V::Value, Fault> {
            match self.$read(&$visitor)? {
                Number::Unsigned(number) => $visitor.visit_u64(number),
                Number::Negative(number) => $visitor.visit_i64(number),
                Number::Other($text) => {
                    let $reader = self;
                    $other
                }
            }
        }
    )+)*};
}

macro_rules! aliases {
    ($($method:ident($($ignored:ty),*) => $target:ident;)*) => {$(
        fn $method<V: Visitor<'a>>(self, $(_: $ignored,)* visitor: V) -> Result<V::Value, Fault> {
            self.$target(visitor)
        }
    )*};
}

impl<'a> Deserializer<'a> for &mut Reader<'a> {
    type Error = Fault;

    numbers! {
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64:
            expect_integer, |_, visitor, _| Err(mismatch(&visitor));
        deserialize_u128: expect_number, |reader, visitor, text| {
            let number = reader.wide(text, &visitor)?;
            visitor.visit_u128(number)
        };
        deserialize_i128: expect_number, |reader, visitor, text| {
            let number = reader.wide(text, &visitor)?;
            visitor.visit_i128(number)
        };
        deserialize_f32: expect_number, |_, visitor, text| visitor.visit_f32(float(text)?);
        deserialize_f64: expect_number, |_, visitor, text| visitor.visit_f64(float(text)?);
    }

    aliases! {
        deserialize_char() => deserialize_str;
        deserialize_string() => deserialize_str;
        deserialize_identifier() => deserialize_str;
        deserialize_byte_buf() => deserialize_bytes;
        deserialize_unit_struct(&'static str) => deserialize_unit;
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let first = self.peek();
        // A `Value` takes anything as it comes. Any other type may be serde's buffer.
        let is_buffered = typeid::of::<V::Value>() != typeid::of::<serde_json::Value>();
        if is_buffered && let Some(marker) = self.notes.buffer(self.at, first) {
            self.skip()?;
            return visitor.visit_char(marker);
        }
        match first {
            b'"' => self.deserialize_str(visitor),
            b'[' => self.deserialize_tuple(0, visitor),
            b'{' => self.deserialize_map(visitor),
            b't' | b'f' => self.deserialize_bool(visitor),
            b'-' | b'0'..=b'9' => match self.any_number(is_buffered)? {
                Number::Unsigned(number) => visitor.visit_u64(number),
                Number::Negative(number) => visitor.visit_i64(number),
                // Only with `arbitrary_precision` is there such a `Number`.
                Number::Other(text) if serde_json::Number::from_u128(u128::MAX).is_some() => {
                    visit_raw(RAW_NUMBER, text, visitor)
                }
                Number::Other(text) => visitor.visit_f64(float(text)?),
            },
            _ => self.deserialize_unit(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let value = self.expect_bool(&visitor)?;
        visitor.visit_bool(value)
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.expect_string(&visitor)? {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_string(text),
        }
    }

    fn deserialize_bytes<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.peek() == b'[' {
            return self.deserialize_seq(visitor);
        }
        match self.expect_string(&visitor)? {
            Cow::Borrowed(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            Cow::Owned(text) => visitor.visit_byte_buf(text.into_bytes()),
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.peek() != b'n' {
            return visitor.visit_some(self);
        }
        self.word("null")?;
        visitor.visit_none()
    }

    fn deserialize_unit<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.expect(b'n', &visitor)?;
        self.word("null")?;
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == RAW_VALUE {
            return visit_raw(RAW_VALUE, self.skip()?, visitor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        Items::open(self, true, &visitor)?.visit(visitor)
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        Items::open(self, false, &visitor)?.visit(visitor)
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
        Members::open(self, &visitor)?.read(|members| visitor.visit_map(members.as_map()))
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _name: &'static str,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        Members::open(self, &visitor)?.read(|members| visitor.visit_map(members))
    }

    /// A variant is a string, or an object with one member if it has data.
    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        Members::variant(self, variants)?.read(|members| visitor.visit_enum(members))
    }
}
