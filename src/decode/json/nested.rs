//! The items of a list, and the members of an object or an enum's variant.

use alloc::borrow::Cow;

use serde::de::value::U64Deserializer;
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Expected, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::fast;
use super::name::Name;
use super::path::{in_item, in_member, mismatch};
use super::reader::Reader;
use crate::decode::buffered::ODD_KEY;
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;
use crate::lean::concat;

impl Reader<'_> {
    /// The fault for a value of the wrong type, unless it is not even JSON.
    #[cold]
    #[inline(never)]
    pub(super) fn refuse(&mut self, expected: &dyn Expected) -> Fault {
        self.skip().err().unwrap_or_else(|| mismatch(expected))
    }

    #[inline(never)]
    pub(super) fn expect(&mut self, first: u8, expected: &dyn Expected) -> Result<(), Fault> {
        if self.peek() == first { Ok(()) } else { Err(self.refuse(expected)) }
    }

    /// Reads to the end of a list or an object that has failed, since a type around it may tolerate
    /// the fault and go on. `unread` is where its last value starts.
    #[cold]
    #[inline(never)]
    fn abandon(&mut self, unread: Option<usize>, close: u8) {
        self.notes.after_fault();
        if self.broken.is_none() && !self.notes.stops_at_faults {
            if unread == Some(self.at) {
                drop(self.skip());
            }
            // A syntax error here is kept in `broken`.
            drop(self.skip_rest(unread.is_none(), close));
        }
    }
}

pub(super) struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    count: usize,
    /// Where the last item starts.
    item: Option<usize>,
    /// The list's bookmark, in a reading that keeps them.
    bookmark: Option<usize>,
}

impl<'r, 'a> Items<'r, 'a> {
    /// Reads the opening bracket. `is_uniform` is true for a sequence, whose items share one type,
    /// and false for a tuple. Only a sequence can resume at its bookmark when it is read again.
    #[inline(never)]
    pub(super) fn open(
        reader: &'r mut Reader<'a>,
        is_uniform: bool,
        expected: &dyn Expected,
    ) -> Result<Self, Fault> {
        reader.expect(b'[', expected)?;
        reader.open()?;
        let (mut count, mut bookmark) = (0, None);
        if is_uniform && let Some(bookmarks) = &mut reader.notes.bookmarks {
            let found = bookmarks.open(reader.at);
            (bookmark, reader.at, count) = (Some(found.0), found.1, found.2);
        }
        Ok(Self { reader, count, item: None, bookmark })
    }

    pub(super) fn visit<V: Visitor<'a>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        let value =
            visitor.visit_seq(&mut self).inspect_err(|_| self.reader.abandon(self.item, b']'))?;
        self.reader.close(self.item.is_none(), b']').map(|()| value)
    }

    /// Reads up to the next item, if there is one.
    #[inline(never)]
    fn advance(&mut self) -> Result<bool, Fault> {
        self.reader.notes.after_value(self.item);
        if !self.reader.has_next(self.item.is_none(), b']')? {
            return Ok(false);
        }
        if let (Some(which), Some(bookmarks)) = (self.bookmark, &mut self.reader.notes.bookmarks) {
            bookmarks.advance(which, self.reader.at, self.count);
        }
        (self.item, self.count) = (Some(self.reader.at), self.count + 1);
        Ok(true)
    }
}

impl<'a> SeqAccess<'a> for Items<'_, 'a> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        if !self.advance()? {
            return Ok(None);
        }
        let item = seed.deserialize(&mut *self.reader);
        item.map(Some).map_err(|fault| in_item(fault, self.count - 1, self.item))
    }
}

pub(super) struct Members<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The name whose value is next.
    name: Cow<'a, str>,
    /// Where that value starts.
    value: Option<usize>,
    /// A variant that is given as a string has no braces, and no value.
    bare: bool,
}

impl<'r, 'a> Members<'r, 'a> {
    #[inline(never)]
    pub(super) fn open(reader: &'r mut Reader<'a>, expected: &dyn Expected) -> Result<Self, Fault> {
        reader.expect(b'{', expected)?;
        reader.open().map(|()| Self { reader, name: "".into(), value: None, bare: false })
    }

    /// Reads up to a variant's data.
    #[inline(never)]
    pub(super) fn variant(
        reader: &'r mut Reader<'a>,
        variants: &'static [&'static str],
    ) -> Result<Self, Fault> {
        match reader.peek() {
            b'"' => return Ok(Self { name: reader.string()?, reader, value: None, bare: true }),
            b'{' => {
                let mut members = Self::open(reader, &"")?;
                if members.advance()? {
                    return Ok(members);
                }
                members.close()?;
            }
            _ => drop(reader.skip()?),
        }
        Err(Kind::Choices(variants).into())
    }

    pub(super) fn read<T>(
        mut self,
        visit: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let value = visit(&mut self).inspect_err(|_| self.abandon())?;
        self.close().map(|()| value)
    }

    pub(super) fn as_map(&mut self) -> Map<'_, 'r, 'a> {
        Map(self)
    }

    /// Reads the next name, if there is one.
    #[inline(never)]
    fn advance(&mut self) -> Result<bool, Fault> {
        self.reader.notes.after_value(self.value);
        let (text, at, first) = (self.reader.text, self.reader.at, self.value.is_none());
        if let Some((name, value)) = fast::member(text, at, first) {
            (self.name, self.reader.at) = (name.into(), value);
        } else if fast::after(b'}', text, at).is_some() {
            return Ok(false);
        } else if self.reader.next_name(first, &mut self.name)? {
            self.reader.peek();
        } else {
            return Ok(false);
        }
        self.value = Some(self.reader.at);
        Ok(true)
    }

    fn value<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        read(self.reader).map_err(|fault| in_member(fault, &self.name, self.value))
    }

    fn data<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.bare {
            return Err(Kind::Invalid(concat(&["must be an object: this variant has data"])).into());
        }
        self.value(read)
    }

    /// A fault in the name itself.
    #[cold]
    #[inline(never)]
    fn in_name(&self, mut fault: Fault) -> Fault {
        if fault.0.complaint.field().is_some() {
            fault.0.at = self.value;
            return fault;
        }
        in_member(fault, &self.name, self.value)
    }

    fn abandon(&mut self) {
        if !self.bare {
            self.reader.abandon(self.value, b'}');
        }
    }

    #[inline(never)]
    fn close(self) -> Result<(), Fault> {
        if self.bare { Ok(()) } else { self.reader.close(self.value.is_none(), b'}') }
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
        seed.deserialize(Name(&self.name)).map(Some).map_err(|fault| self.in_name(fault))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.value(|reader| seed.deserialize(reader))
    }
}

/// The members of an object that serde may buffer. An inquiry can put a marker in place of a name.
pub(super) struct Map<'m, 'r, 'a>(&'m mut Members<'r, 'a>);

impl<'a> MapAccess<'a> for Map<'_, '_, 'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        if !self.0.advance()? {
            return Ok(None);
        }
        if self.0.reader.notes.odd_key == self.0.value {
            return seed.deserialize(U64Deserializer::new(ODD_KEY)).map(Some);
        }
        seed.deserialize(Name(&self.0.name)).map(Some).map_err(|fault| self.0.in_name(fault))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.0.next_value_seed(seed)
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

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.data(|reader| reader.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'a>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.data(|reader| reader.deserialize_struct("", fields, visitor))
    }
}
