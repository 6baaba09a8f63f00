//! The items of a list, and the members of an object or an enum's variant.

use alloc::borrow::Cow;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, Expected, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::fault::Fault;
use super::name::Name;
use super::reader::Reader;

pub(super) struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    count: usize,
}

impl<'r, 'a> Items<'r, 'a> {
    #[inline(never)]
    pub(super) fn open(reader: &'r mut Reader<'a>, expected: &dyn Expected) -> Result<Self, Fault> {
        reader.expect(b'[', expected)?;
        reader.open().map(|()| Self { reader, count: 0 })
    }

    pub(super) fn close(self) -> Result<(), Fault> {
        self.reader.close(self.count == 0, b']')
    }
}

impl<'a> SeqAccess<'a> for Items<'_, 'a> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        let index = self.count;
        if !self.reader.has_next(index == 0, b']')? {
            return Ok(None);
        }
        self.count += 1;
        seed.deserialize(&mut *self.reader).map(Some).map_err(|fault| fault.in_item(index))
    }
}

pub(super) struct Members<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The name whose value is next.
    name: Cow<'a, str>,
    first: bool,
    /// A variant that is given as a string has no braces, and no value.
    bare: bool,
}

impl<'r, 'a> Members<'r, 'a> {
    #[inline(never)]
    pub(super) fn open(reader: &'r mut Reader<'a>, expected: &dyn Expected) -> Result<Self, Fault> {
        reader.expect(b'{', expected)?;
        reader.open().map(|()| Self { reader, name: "".into(), first: true, bare: false })
    }

    /// Reads up to a variant's data.
    #[inline(never)]
    pub(super) fn variant(
        reader: &'r mut Reader<'a>,
        variants: &'static [&'static str],
    ) -> Result<Self, Fault> {
        match reader.peek() {
            b'"' => return Ok(Self { name: reader.string()?, reader, first: true, bare: true }),
            b'{' => {
                let mut members = Self::open(reader, &"")?;
                if members.advance()? {
                    return Ok(members);
                }
            }
            _ => drop(reader.skip()?),
        }
        Err(Fault::unknown_variant("", variants))
    }

    /// Reads the next name, if there is one.
    fn advance(&mut self) -> Result<bool, Fault> {
        let more = self.reader.next_name(self.first, &mut self.name)?;
        self.first &= !more;
        Ok(more)
    }

    fn value<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        read(self.reader).map_err(|fault| fault.in_member(&self.name))
    }

    fn data<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.bare {
            return Err(Fault::complaint(&["must be an object: this variant has data"]));
        }
        self.value(read)
    }

    #[inline(never)]
    pub(super) fn close(self) -> Result<(), Fault> {
        if self.bare { Ok(()) } else { self.reader.close(self.first, b'}') }
    }
}

impl<'a> MapAccess<'a> for Members<'_, 'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        if !self.advance()? {
            return Ok(None);
        }
        seed.deserialize(Name(&self.name)).map(Some).map_err(|fault| fault.in_name(&self.name))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.value(|reader| seed.deserialize(reader))
    }
}

impl<'a> EnumAccess<'a> for &mut Members<'_, 'a> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'a>>(self, seed: V) -> Result<(V::Value, Self), Fault> {
        Ok((seed.deserialize(Name(&self.name))?, self))
    }
}

impl<'a> VariantAccess<'a> for &mut Members<'_, 'a> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        if self.bare { Ok(()) } else { self.value(|reader| <()>::deserialize(reader)) }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'a>>(self, seed: T) -> Result<T::Value, Fault> {
        self.data(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'a>>(self, _length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.data(|reader| reader.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'a>>(
        self,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.data(|reader| reader.deserialize_map(visitor))
    }
}
