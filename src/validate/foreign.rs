//! Types that derive `validator::Validate`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use serde::de::value::{BorrowedStrDeserializer, Error};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Visitor};
use validator::{ValidationError, ValidationErrors, ValidationErrorsKind};

use super::Report;
use super::plan::{Check, Plan, True};
use super::report::Step;
use super::rules::Limit;

/// Finds the wire names of a path of Rust names.
type Lookup = fn(&[&str]) -> Vec<&'static str>;

/// The plan for a type that is read with serde, which knows its names on the wire.
pub struct Named;

impl Plan for Named {
    type HasRules = True;
}

impl<T: validator::Validate + DeserializeOwned> Check<T> for Named {
    fn check(value: &T, report: &mut Report) {
        check_with(value, report, |path| {
            let found = RefCell::new(Vec::new());
            // This always fails: it is run only to see which names the type asks for.
            let _ = T::deserialize(Names { path, found: &found, depth: 0 });
            found.into_inner()
        });
    }
}

/// The plan for a type that is not read with serde, and so has no other names.
pub struct Unnamed;

impl Plan for Unnamed {
    type HasRules = True;
}

impl<T: validator::Validate> Check<T> for Unnamed {
    fn check(value: &T, report: &mut Report) {
        check_with(value, report, |_| Vec::new());
    }
}

fn check_with(value: &impl validator::Validate, report: &mut Report, lookup: Lookup) {
    if let Err(errors) = value.validate() {
        list(&errors, &mut Vec::new(), lookup, report);
    }
}

fn list<'a>(
    errors: &'a ValidationErrors,
    path: &mut Vec<&'a str>,
    lookup: Lookup,
    report: &mut Report,
) {
    // They come in a hash map, whose order would differ from one request to the next.
    let mut fields: Vec<_> = errors.errors().iter().collect();
    fields.sort_unstable_by_key(|(name, _)| *name);
    for (name, kind) in fields {
        if report.is_full() {
            return;
        }
        // These two stand for the value itself.
        let named = !matches!(&**name, "__all__" | "_tmp_validator");
        let mut wire_name = "";
        if named {
            path.push(name);
            wire_name = lookup(path).get(path.len() - 1).copied().unwrap_or(name);
        }
        report.step(Step::Key(wire_name.into()));
        match kind {
            ValidationErrorsKind::Field(errors) => {
                errors.iter().for_each(|error| {
                    report.broken(&error.code, error.message.as_deref(), &complaint(error))
                });
            }
            ValidationErrorsKind::Struct(errors) => list(errors, path, lookup, report),
            ValidationErrorsKind::List(items) => {
                for (index, errors) in items {
                    if !report.is_full() {
                        report.step(Step::Index(*index));
                        list(errors, path, lookup, report);
                        report.leave();
                    }
                }
            }
        }
        report.leave();
        path.truncate(path.len() - usize::from(named));
    }
}

/// The words that our own rule of the same name has.
fn complaint(error: &ValidationError) -> String {
    let limits = [
        ("equal", Limit::Equal),
        ("min", Limit::Min),
        ("max", Limit::Max),
        ("exclusive_min", Limit::ExclusiveMin),
        ("exclusive_max", Limit::ExclusiveMax),
    ];
    let mut limits =
        limits.into_iter().filter_map(|(name, limit)| Some((limit, error.params.get(name)?)));
    let value = error.params.get("value").unwrap_or(&serde_json::Value::Null);
    let complaint = match &*error.code {
        "length" => {
            let items = || {
                value
                    .as_array()
                    .map(Vec::len)
                    .or(value.as_object().map(serde_json::Map::len))
                    .unwrap_or(0)
            };
            let (length, unit) = value
                .as_str()
                .map_or_else(|| (items(), "item"), |text| (text.chars().count(), "character"));
            let mut limits = limits.filter_map(|(limit, bound)| Some((limit, bound.as_u64()?)));
            limits
                .find(|(limit, bound)| !limit.holds(&(length as u64), bound))
                .map(|(limit, bound)| limit.of_length(bound, unit))
        }
        "range" => limits
            .find(|(limit, bound)| !limit.holds(&value.as_f64(), &bound.as_f64()))
            .map(|(limit, bound)| format!("must be {} {bound}", limit.words())),
        "contains" => error.params.get("needle").map(|needle| format!("must contain {needle}")),
        "email" => Some("must be a valid email address".into()),
        "url" => Some("must be a valid URL".into()),
        "required" => Some("is required".into()),
        "must_match" => Some("does not match".into()),
        _ => None,
    };
    complaint.unwrap_or_else(|| "is not valid".into())
}

/// A deserializer that follows `path` into a type, and notes the name that serde has for each step.
/// It undoes `rename_all`; a `rename` to another word cannot be traced.
#[derive(Clone, Copy)]
struct Names<'a> {
    path: &'a [&'a str],
    found: &'a RefCell<Vec<&'static str>>,
    /// Ends the walk into a type that holds itself.
    depth: u8,
}

fn stop<T>() -> Result<T, Error> {
    Err(de::Error::custom(""))
}

impl Names<'_> {
    fn deeper(self) -> Result<Self, Error> {
        self.depth.checked_add(1).map_or_else(stop, |depth| Ok(Self { depth, ..self }))
    }
}

impl<'de> de::Deserializer<'de> for Names<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _visitor: V) -> Result<V::Value, Error> {
        stop()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self.deeper()?)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self.deeper()?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_seq(self.deeper()?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Some((wanted, path)) = self.path.split_first() else { return stop() };
        let letters =
            |name: &str| name.trim_start_matches("r#").replace(['_', '-'], "").to_ascii_lowercase();
        let Some(name) = names.iter().find(|name| letters(name) == letters(wanted)) else {
            return stop();
        };
        self.found.borrow_mut().push(name);
        visitor.visit_map(Self { path, ..self })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de> de::SeqAccess<'de> for Names<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        seed.deserialize(*self).and_then(|_| stop())
    }
}

impl<'de> de::MapAccess<'de> for Names<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let name = self.found.borrow().last().copied().unwrap_or_default();
        seed.deserialize(BorrowedStrDeserializer::new(name)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(*self).and_then(|_| stop())
    }
}
