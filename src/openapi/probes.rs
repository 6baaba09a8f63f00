//! The questions that the document asks of a handler's types. See [`crate::bind`] for the technique.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::builder::Builder;
use super::inputs::{Input, Place};
use super::outputs::Content;
use crate::bind::Probe;
use crate::bind::returns::PlainError;
use crate::error::{Error, ExtractError, HttpError};
use crate::extract::{Cookie, FilePart, Form, Header, Json, Path, Query, Valid};
use crate::message::{Body, Handler, Request};
use crate::respond::{Html, Redirect, Reply, Responder, ResponseWriter};
use crate::validate::{Constraints, Validate};

/// Only the methods, without the names.
pub mod methods {
    #[cfg(feature = "std")]
    pub use super::Streamed as _;
    pub use super::{
        AnyReply as _, Awaits as _, Delegated as _, ForcedJson as _, HasSchema as _,
        IsFunction as _, IsOption as _, IsTable as _, JsonReply as _, KnownInput as _,
        KnownReply as _, Layered as _, NoConstraints as _, NoOption as _, NoSchema as _,
        OpenReply as _, OwnErr as _, OwnInput as _, PipedErr as _, Unlayered as _,
        WithConstraints as _, Yields as _,
    };
}

pub(super) type MakeSchema = fn(&mut SchemaGenerator) -> Schema;

pub trait IsTable<T: Handler> {
    fn list(&self, table: &T, builder: &mut Builder) {
        table.describe(builder);
    }
}
impl<T: Handler> IsTable<T> for &Probe<T> {}

pub trait IsFunction<T> {
    fn list(&self, _function: &T, _builder: &mut Builder) {}
}
impl<T> IsFunction<T> for Probe<T> {}

pub trait HasSchema<T: JsonSchema> {
    fn schema(&self) -> MakeSchema {
        SchemaGenerator::subschema_for::<T>
    }
}
impl<T: JsonSchema> HasSchema<T> for &Probe<T> {}

pub trait NoSchema {
    fn schema(&self) -> MakeSchema {
        |_| Schema::default()
    }
}
impl<T> NoSchema for Probe<T> {}

pub trait WithConstraints<T: Validate> {
    fn constraints(&self) -> fn(&mut Constraints<'_>) {
        T::constrain
    }
}
impl<T: Validate> WithConstraints<T> for &Probe<T> {}

pub trait NoConstraints {
    fn constraints(&self) -> fn(&mut Constraints<'_>) {
        |_| {}
    }
}
impl<T> NoConstraints for Probe<T> {}

pub trait IsOption {
    fn is_option(&self) -> bool {
        true
    }
}
impl<T> IsOption for &Probe<Option<T>> {}

pub trait NoOption {
    fn is_option(&self) -> bool {
        false
    }
}
impl<T> NoOption for Probe<T> {}

/// One of our own extractors.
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
    [T] Path<T>: T => Input::at(Place::Path),
    [T] Query<T>: T => Input::at(Place::Query),
    [T] Header<T>: T => Input::at(Place::Header),
    [T] Cookie<T>: T => Input::at(Place::Cookie),
    [T] Json<T>: T => Input::at(Place::Json),
    [T] Form<T>: T => Input::at(Place::Form),
    [] Body: () => Input::at(Place::Raw),
    [] ResponseWriter: () => Input::at(Place::Writer),
    [] Request: () => Input::at(Place::Nowhere),
    // The padding of an argument list.
    [] (): () => Input::at(Place::Nowhere),
    [E: Described] Valid<E>: E::Value => E::INPUT,
    [E: Described] Option<E>: E::Value => Input { optional: true, ..E::INPUT },
}

#[cfg(feature = "http")]
described! {
    [B] http::Request<B>: () => Input::at(Place::Raw),
}

pub trait KnownInput<E: Described> {
    fn input(&self) -> (Input, Probe<E::Value>) {
        (E::INPUT, Probe::NEW)
    }
}
impl<E: Described> KnownInput<E> for &Probe<E> {}

pub trait OwnInput {
    fn input(&self) -> (Input, Probe<()>) {
        (Input::at(Place::Nowhere), Probe::NEW)
    }
}
impl<E> OwnInput for Probe<E> {}

impl JsonSchema for FilePart {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "FilePart".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "format": "binary", "contentMediaType": "application/octet-stream" })
    }
}

pub trait Awaits<T: Future> {
    fn awaited(&self) -> Probe<T::Output> {
        Probe::NEW
    }
}
impl<T: Future> Awaits<T> for &Probe<T> {}

pub trait Yields<T> {
    fn awaited(&self) -> Probe<T> {
        Probe::NEW
    }
}
impl<T> Yields<T> for Probe<T> {}

/// A `Responder` that, as the `E` of a `Result`, still goes to the error pipeline.
pub trait Piped {}
impl<E: PlainError> Piped for E {}
impl Piped for Error {}
impl Piped for HttpError {}
impl Piped for ExtractError {}

pub trait PipedErr<T> {
    fn layer(&self, _: &mut Builder) -> Probe<T> {
        Probe::NEW
    }
}
impl<T, E: Piped> PipedErr<T> for &&&Probe<Result<T, E>> {}

pub trait OwnErr<T> {
    fn layer(&self, builder: &mut Builder) -> Probe<T> {
        builder.operation.has_own_errors = true;
        Probe::NEW
    }
}
impl<T, E: Responder> OwnErr<T> for &&Probe<Result<T, E>> {}

pub trait Layered<T> {
    fn layer(&self, builder: &mut Builder) -> Probe<T>;
}

impl<T, E> Layered<T> for &Probe<Result<T, E>> {
    fn layer(&self, _: &mut Builder) -> Probe<T> {
        Probe::NEW
    }
}

impl<T> Layered<T> for &Probe<Option<T>> {
    fn layer(&self, builder: &mut Builder) -> Probe<T> {
        builder.operation.errors.insert(404);
        Probe::NEW
    }
}

impl<T> Layered<T> for &Probe<Reply<T>> {
    fn layer(&self, builder: &mut Builder) -> Probe<T> {
        builder.operation.sets_status = true;
        Probe::NEW
    }
}

pub trait Unlayered<T> {
    fn layer(&self, _: &mut Builder) -> Probe<T> {
        Probe::NEW
    }
}
impl<T> Unlayered<T> for Probe<T> {}

/// One of our own return values.
pub trait Known {
    const CONTENT: Content;
}

macro_rules! known {
    ($($([$($generics:tt)*] $type:ty),+ => $content:expr;)*) => {$($(
        impl<$($generics)*> Known for $type {
            const CONTENT: Content = $content;
        }
    )+)*};
}

known! {
    [] () => Content::Empty;
    [] crate::wire::StatusCode => Content::Status;
    [] Redirect => Content::Redirect;
    [] &str, [] String, [] &String, [] Box<str>, [] Cow<'_, str> => Content::Text("text/plain");
    [T] Html<T> => Content::Text("text/html");
    [T] Json<T> => Content::Json(|_| Schema::default());
    [] Body, [] &[u8], [] Box<[u8]>, [] Cow<'_, [u8]> => Content::Bytes;
    [] Error, [] HttpError, [] ExtractError => Content::Error;
    [T: Element] Vec<T>, [T: Element, const N: usize] &[T; N] => T::CONTENT;
}

#[cfg(feature = "http")]
known! {
    [] http::StatusCode => Content::Status;
}

/// Two impls, for the reason that `bind::returns::Literal` has two.
pub trait Element {
    const CONTENT: Content;
}
impl Element for u8 {
    const CONTENT: Content = Content::Bytes;
}
impl Element for i32 {
    const CONTENT: Content = Content::Json(SchemaGenerator::subschema_for::<Vec<i32>>);
}

/// One rank of `output`.
macro_rules! output {
    ($name:ident for $probe:ty, [$($generics:tt)*] => $content:expr) => {
        pub trait $name {
            fn output(&self, builder: &mut Builder);
        }

        impl<$($generics)*> $name for $probe {
            fn output(&self, builder: &mut Builder) {
                builder.operation.content = $content;
            }
        }
    };
}

output!(ForcedJson for &&&&&&Probe<Json<T>>, [T: JsonSchema] => Content::Json(SchemaGenerator::subschema_for::<T>));
output!(KnownReply for &&&&&Probe<T>, [T: Known] => T::CONTENT);
output!(AnyReply for &&&&Probe<T>, [T: Responder] => Content::Unknown);
output!(Delegated for &&&Probe<T>, [T: Handler] => Content::Unknown);
#[cfg(feature = "std")]
output!(Streamed for &&Probe<T>, [T: std::io::Read] => Content::Bytes);
output!(JsonReply for &Probe<T>, [T: JsonSchema] => Content::Json(SchemaGenerator::subschema_for::<T>));
output!(OpenReply for Probe<T>, [T] => Content::Json(|_| Schema::default()));
