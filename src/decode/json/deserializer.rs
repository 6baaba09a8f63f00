//! The `Deserializer` itself: thin, since it is compiled once for each of the user's types.

use alloc::borrow::Cow;
use core::iter::once;
use core::str::FromStr;

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Expected, IntoDeserializer, Visitor};

use super::fault::Fault;
use super::nested::{Items, Members};
use super::reader::{Number, Reader};

/// The names by which `serde_json`'s `RawValue`, and its `Number` with `arbitrary_precision`, take
/// the text of a value.
const RAW_VALUE: &str = "$serde_json::private::RawValue";
const RAW_NUMBER: &str = "$serde_json::private::Number";

impl<'a> Reader<'a> {
    /// The fault for a value of the wrong type, unless it is not even JSON.
    #[cold]
    #[inline(never)]
    fn refuse(&mut self, expected: &dyn Expected) -> Fault {
        self.skip().err().unwrap_or_else(|| Fault::mismatch(expected))
    }

    #[inline(never)]
    pub(super) fn expect(&mut self, first: u8, expected: &dyn Expected) -> Result<(), Fault> {
        if self.token() == first { Ok(()) } else { Err(self.refuse(expected)) }
    }

    #[inline(never)]
    fn expect_number(&mut self, expected: &dyn Expected) -> Result<Number<'a>, Fault> {
        match self.token() {
            b'-' | b'0'..=b'9' => self.number(),
            b'"' => Err(self.refuse(expected).adding(", not a string")),
            _ => Err(self.refuse(expected)),
        }
    }

    #[inline(never)]
    fn expect_string(&mut self, expected: &dyn Expected) -> Result<Cow<'a, str>, Fault> {
        if self.token() == b'"' { self.string_here() } else { Err(self.refuse(expected)) }
    }

    #[inline(never)]
    fn expect_bool(&mut self, expected: &dyn Expected) -> Result<bool, Fault> {
        match self.peek() {
            b't' => self.word("true").map(|()| true),
            b'f' => self.word("false").map(|()| false),
            _ => Err(self.refuse(expected)),
        }
    }
}

#[cold]
#[inline(never)]
fn not_whole(text: &str, expected: &dyn Expected) -> Fault {
    let is_float = text.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E'));
    Fault::mismatch(expected).adding(if is_float { ", with no point or exponent" } else { "" })
}

fn float<T: FromStr + Copy + Into<f64>>(text: &str) -> Result<T, Fault> {
    let number = text.parse().ok().filter(|number: &T| (*number).into().is_finite());
    number.ok_or_else(|| Fault::complaint(&["is too large a number"]))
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
    ($($($method:ident)+: |$visitor:ident, $text:pat_param| $other:expr;)*) => {$($(
        fn $method<V: Visitor<'a>>(self, $visitor: V) -> Result<V::Value, Fault> {
            match self.expect_number(&$visitor)? {
                Number::Unsigned(number) => $visitor.visit_u64(number),
                Number::Negative(number) => $visitor.visit_i64(number),
                Number::Other($text) => $other,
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
            |visitor, text| Err(not_whole(text, &visitor));
        deserialize_u128: |visitor, text| {
            let number = text.parse().map_err(|_| not_whole(text, &visitor))?;
            visitor.visit_u128(number)
        };
        deserialize_i128: |visitor, text| {
            let number = text.parse().map_err(|_| not_whole(text, &visitor))?;
            visitor.visit_i128(number)
        };
        deserialize_f32: |visitor, text| visitor.visit_f32(float(text)?);
        deserialize_f64: |visitor, text| visitor.visit_f64(float(text)?);
    }

    aliases! {
        deserialize_char() => deserialize_str;
        deserialize_string() => deserialize_str;
        deserialize_identifier() => deserialize_str;
        deserialize_byte_buf() => deserialize_bytes;
        deserialize_unit_struct(&'static str) => deserialize_unit;
        deserialize_tuple(usize) => deserialize_seq;
        deserialize_tuple_struct(&'static str, usize) => deserialize_seq;
        deserialize_struct(&'static str, &'static [&'static str]) => deserialize_map;
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.peek() {
            b'"' => self.deserialize_str(visitor),
            b'[' => self.deserialize_seq(visitor),
            b'{' => self.deserialize_map(visitor),
            b't' | b'f' => self.deserialize_bool(visitor),
            b'-' | b'0'..=b'9' => match self.number()? {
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
        let mut items = Items::open(self, &visitor)?;
        let value = visitor.visit_seq(&mut items)?;
        items.close().map(|()| value)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let mut members = Members::open(self, &visitor)?;
        let value = visitor.visit_map(&mut members)?;
        members.close().map(|()| value)
    }

    /// A variant is a string, or an object with one member if it has data.
    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut members = Members::variant(self, variants)?;
        let value = visitor.visit_enum(&mut members)?;
        members.close().map(|()| value)
    }
}
