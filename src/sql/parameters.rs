//! From a Rust tuple to the values of a statement's parameters.

use alloc::format;
use alloc::vec::Vec;

use serde::ser::{self, Impossible, Serialize, Serializer};

use super::error::Mismatch;
use crate::host::sql::Value;

type Outcome<T = ()> = Result<T, Mismatch>;
type Refused = Impossible<(), Mismatch>;

/// A tuple or a list gives a value for each item, `()` gives none, and anything else gives one.
pub(super) fn bind(parameters: &impl Serialize) -> Outcome<Vec<Value>> {
    let mut binder = Binder { values: Vec::new(), place: Place::Top };
    match parameters.serialize(&mut binder) {
        Ok(()) => Ok(binder.values),
        Err(cause) => Err(Mismatch(format!("parameter {}: {cause}", binder.values.len() + 1))),
    }
}

struct Binder {
    values: Vec<Value>,
    place: Place,
}

/// What is being serialized.
enum Place {
    /// All of the parameters.
    Top,
    /// One parameter.
    Parameter,
    /// An item of a parameter that is a list. serde gives a `Vec<u8>` in this way.
    Blob(Vec<u8>),
}

impl Binder {
    fn push(&mut self, value: Value) -> Outcome {
        if let Place::Blob(_) = self.place {
            return refuse("a list of anything but bytes");
        }
        self.values.push(value);
        Ok(())
    }

    fn begin_list(&mut self) -> Outcome<&mut Self> {
        self.place = match self.place {
            Place::Top => Place::Parameter,
            Place::Parameter => Place::Blob(Vec::new()),
            Place::Blob(_) => return refuse("a list of lists"),
        };
        Ok(self)
    }

    fn end_list(&mut self) -> Outcome {
        if let Place::Blob(bytes) = core::mem::replace(&mut self.place, Place::Parameter) {
            self.values.push(Value::Blob(bytes));
        }
        Ok(())
    }

    fn refuse_fields<T>(&self) -> Outcome<T> {
        match self.place {
            Place::Top => Err(Mismatch("parameters go by position: give a tuple".into())),
            _ => refuse("a struct or a map"),
        }
    }
}

fn refuse<T>(what: &str) -> Outcome<T> {
    Err(Mismatch(format!("{what} is not a value in SQL: wrap it in `sql::JsonText`")))
}

macro_rules! integers {
    ($($method:ident $type:ty)*) => {$(
        fn $method(self, number: $type) -> Outcome {
            self.serialize_i128(number.into())
        }
    )*};
}

impl Serializer for &mut Binder {
    type Ok = ();
    type Error = Mismatch;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Refused;
    type SerializeMap = Refused;
    type SerializeStruct = Refused;
    type SerializeStructVariant = Refused;

    integers!(serialize_bool bool serialize_i8 i8 serialize_i16 i16 serialize_i32 i32);
    integers!(serialize_i64 i64 serialize_u16 u16 serialize_u32 u32 serialize_u64 u64);

    fn serialize_u8(self, byte: u8) -> Outcome {
        match &mut self.place {
            Place::Blob(bytes) => bytes.push(byte),
            _ => self.values.push(Value::Integer(byte.into())),
        }
        Ok(())
    }

    fn serialize_i128(self, number: i128) -> Outcome {
        let too_large = |_| Mismatch("an integer in SQL must fit an i64".into());
        self.push(Value::Integer(number.try_into().map_err(too_large)?))
    }

    fn serialize_u128(self, number: u128) -> Outcome {
        self.serialize_i128(number.try_into().unwrap_or(i128::MAX))
    }

    fn serialize_f32(self, number: f32) -> Outcome {
        self.serialize_f64(number.into())
    }

    fn serialize_f64(self, number: f64) -> Outcome {
        // SQLite would store NaN as NULL, and D1 would do the same to an infinity.
        if !number.is_finite() {
            return Err(Mismatch("a float must be finite".into()));
        }
        self.push(Value::Real(number))
    }

    fn serialize_char(self, character: char) -> Outcome {
        self.push(Value::Text(character.into()))
    }

    fn serialize_str(self, text: &str) -> Outcome {
        self.push(Value::Text(text.into()))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.push(Value::Blob(bytes.into()))
    }

    fn serialize_none(self) -> Outcome {
        self.push(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        if let Place::Top = self.place {
            self.place = Place::Parameter;
        }
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome {
        if let Place::Top = self.place { Ok(()) } else { self.push(Value::Null) }
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &T,
    ) -> Outcome {
        refuse("an enum with data")
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self> {
        self.begin_list()
    }

    fn serialize_tuple(self, _: usize) -> Outcome<Self> {
        self.begin_list()
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Outcome<Self> {
        self.begin_list()
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: usize,
    ) -> Outcome<Refused> {
        refuse("an enum with data")
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Refused> {
        self.refuse_fields()
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Outcome<Refused> {
        self.refuse_fields()
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: usize,
    ) -> Outcome<Refused> {
        refuse("an enum with data")
    }
}

macro_rules! lists {
    ($($kind:ident $method:ident)*) => {$(
        impl ser::$kind for &mut Binder {
            type Ok = ();
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Outcome {
                item.serialize(&mut **self)
            }

            fn end(self) -> Outcome {
                self.end_list()
            }
        }
    )*};
}

lists!(SerializeSeq serialize_element SerializeTuple serialize_element SerializeTupleStruct serialize_field);
