//! What does a handler take?

use super::returns::Layers;
use super::schemas::constrained;
use crate::bind::Probe;
use crate::describe::walk::Walk;
use crate::describe::{self, Location, Operation, Schema, Source};
use crate::extract::{Argument, Cookie, Extractor, Form, Header, Json, Path, Query, Valid};
use crate::message::{Body, Handler};
use crate::respond::ResponseWriter;
use crate::validate::Constraints;

pub trait IsTable<T: Handler> {
    fn list(&self, table: &T, walk: &mut Walk) {
        table.describe(walk);
    }
}
impl<T: Handler> IsTable<T> for &Probe<T> {}

pub trait IsFunction<T> {
    fn list(&self, _function: &T, _walk: &mut Walk) {}
}
impl<T> IsFunction<T> for Probe<T> {}

/// One argument. The schema of its value is a second question, to another probe.
#[derive(Clone, Copy)]
pub struct Input {
    kind: Kind,
    optional: bool,
}

#[derive(Clone, Copy)]
enum Kind {
    Typed(Source),
    Bytes,
    Writer,
    /// An extractor that describes itself.
    Own(fn(&mut Operation)),
}

impl Input {
    const fn of(kind: Kind) -> Self {
        Self { kind, optional: false }
    }

    /// Adds the argument to the operation that is being described.
    pub fn add(
        self,
        walk: &mut Walk,
        layers: &mut Layers,
        schema: Schema,
        constrain: fn(&mut Constraints<'_>),
    ) {
        let operation = &mut walk.operation;
        match self.kind {
            Kind::Own(describe) => describe(operation),
            Kind::Writer => layers.has_writer = true,
            Kind::Bytes => {
                operation.optional(|bytes| bytes.body("application/octet-stream", Schema::any()));
            }
            Kind::Typed(source) => {
                let (schema, optional) = (constrained(schema, constrain), self.optional);
                operation.arguments.push(describe::Argument { source, schema, optional });
                operation.error(400);
                if let Source::Json | Source::Form = source {
                    operation.error(413);
                    operation.error(415);
                }
            }
        }
    }
}

/// One of our own extractors. Its `Extractor` impl cannot ask for the value's schema, as a type
/// need not have one.
pub trait Described {
    type Value;
    const INPUT: Input;
}

macro_rules! described {
    ($([$($generics:tt)*] $type:ty: $value:ty => $input:expr,)*) => {$(
        impl<$($generics)*> Described for $type {
            type Value = $value;
            const INPUT: Input = $input;
        }
    )*};
}

described! {
    [T] Path<T>: T => Input::of(Kind::Typed(Source::Path)),
    [T] Query<T>: T => Input::of(Kind::Typed(Source::Pairs(Location::Query))),
    [T] Header<T>: T => Input::of(Kind::Typed(Source::Pairs(Location::Header))),
    [T] Cookie<T>: T => Input::of(Kind::Typed(Source::Pairs(Location::Cookie))),
    [T] Json<T>: T => Input::of(Kind::Typed(Source::Json)),
    [T] Form<T>: T => Input::of(Kind::Typed(Source::Form)),
    [] Body: () => Input::of(Kind::Bytes),
    [] ResponseWriter: () => Input::of(Kind::Writer),
    [E: Described] Valid<E>: E::Value => E::INPUT,
    [E: Described] Option<E>: E::Value => Input { optional: true, ..E::INPUT },
}

#[cfg(feature = "http")]
described! {
    [B] http::Request<B>: () => Input::of(Kind::Bytes),
}

pub trait KnownInput<E: Described> {
    fn input(&self) -> (Input, Probe<E::Value>) {
        (E::INPUT, Probe::NEW)
    }
}
impl<E: Described> KnownInput<E> for &&Probe<E> {}

pub trait OwnInput<E: Argument> {
    fn input(&self) -> (Input, Probe<()>) {
        (Input::of(Kind::Own(E::Extractor::describe_operation)), Probe::NEW)
    }
}
impl<E: Argument> OwnInput<E> for &Probe<E> {}

/// The padding of an argument list, or a mistake that the call of the handler reports.
pub trait UnfitInput {
    fn input(&self) -> (Input, Probe<()>) {
        (Input::of(Kind::Own(|_| {})), Probe::NEW)
    }
}
impl<E> UnfitInput for Probe<E> {}
