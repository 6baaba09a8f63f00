//! What does a handler return?

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use schemars::JsonSchema;

use super::schemas::any_json;
use crate::bind::Probe;
use crate::bind::returns::{PlainError, TupleStatus};
use crate::describe::walk::Walk;
use crate::describe::{Operation, Response, Schema, Status};
use crate::error::{Error, ExtractError, HttpError};
use crate::extract::Json;
use crate::message::{Body, Handler};
use crate::respond::{Accepted, Created, Html, Redirect, Reply, Responder};
use crate::wire::StatusCode;

type Describe = fn(&mut Operation);

/// What the types around a return value have said of its response.
#[derive(Default)]
pub struct Layers {
    /// The status of the outermost one that has its own, as that is the one sent.
    status: Option<StatusCode>,
    /// Whether one holds a status as a value.
    may_set_status: bool,
    /// Whether the handler writes its response through an argument, whatever it returns.
    pub(super) has_writer: bool,
}

impl Layers {
    /// Adds the value inside all the layers to the operation that is being described.
    pub fn finish(self, walk: &mut Walk, value: Describe) {
        let mut part =
            walk.operation.part(if self.has_writer { Operation::any_response } else { value });
        for response in part.responses.iter_mut().filter(|response| !response.is_error) {
            match self.status {
                Some(status) if !self.has_writer => response.status = Status::Exact(status),
                _ if self.may_set_status && response.status == Status::Exact(StatusCode::OK) => {
                    response.status = Status::AnySuccess;
                }
                _ => continue,
            }
            if response.status == Status::Exact(StatusCode::CREATED) {
                response.header("Location", Schema::string());
            }
        }
        walk.operation.merge(part);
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
impl<S: TupleStatus, E: Piped> Piped for (S, E) {}

pub trait PipedErr<T> {
    fn layer(&self, _: &mut Walk, _: &mut Layers) -> Probe<T> {
        Probe::NEW
    }
}
impl<T, E: Piped> PipedErr<T> for &&&Probe<Result<T, E>> {}

pub trait OwnErr<T, E: Responder> {
    fn layer(&self, walk: &mut Walk, _: &mut Layers) -> Probe<T> {
        own_error(&mut walk.operation, E::describe_operation);
        Probe::NEW
    }
}
impl<T, E: Responder> OwnErr<T, E> for &&Probe<Result<T, E>> {}

/// The type does not say which status such an error has.
pub trait StatusOwnErr<T> {
    fn layer(&self, walk: &mut Walk, _: &mut Layers) -> Probe<T> {
        own_error(&mut walk.operation, Operation::any_response);
        Probe::NEW
    }
}
impl<T, S: TupleStatus, E: Responder> StatusOwnErr<T> for &&Probe<Result<T, (S, E)>> {}

/// An `Err` that may send anything opens the errors, but is not taken for a success.
fn own_error(operation: &mut Operation, describe: Describe) {
    let mut part = operation.part(describe);
    part.responses.retain(|response| response.status != Status::AnySuccess);
    operation.merge(part);
}

pub trait Layered<T> {
    fn layer(&self, walk: &mut Walk, layers: &mut Layers) -> Probe<T>;
}

macro_rules! layered {
    ($([$($generics:tt)*] $type:ty => |$walk:pat_param, $layers:pat_param| $note:expr;)*) => {$(
        impl<$($generics)*> Layered<T> for &Probe<$type> {
            fn layer(&self, $walk: &mut Walk, $layers: &mut Layers) -> Probe<T> {
                let _ = $note;
                Probe::NEW
            }
        }
    )*};
}

layered! {
    [T, E] Result<T, E> => |_, _| ();
    [T] Option<T> => |walk, _| walk.operation.error(404);
    [T] Reply<T> => |_, layers| layers.may_set_status = true;
    [S: TupleStatus, T] (S, T) => |_, layers| layers.may_set_status = true;
    [T] Created<T> => |_, layers| layers.status.get_or_insert(StatusCode::CREATED);
    [T] Accepted<T> => |_, layers| layers.status.get_or_insert(StatusCode::ACCEPTED);
}

pub trait Unlayered<T> {
    fn layer(&self, _: &mut Walk, _: &mut Layers) -> Probe<T> {
        Probe::NEW
    }
}
impl<T> Unlayered<T> for Probe<T> {}

fn ok(operation: &mut Operation, media_type: &str, schema: Schema) {
    operation.response(StatusCode::OK).body(media_type, schema);
}

fn json<T: JsonSchema>(operation: &mut Operation) {
    ok(operation, "application/json", Schema::of::<T>());
}

fn open_json(operation: &mut Operation) {
    ok(operation, "application/json", any_json());
}

fn bytes(operation: &mut Operation) {
    ok(operation, "application/octet-stream", Schema::any());
}

/// Any status, with no body.
fn status(operation: &mut Operation) {
    operation.is_open = true;
    operation.responses.push(Response::new(Status::AnySuccess, false));
}

fn redirect(operation: &mut Operation) {
    let response = operation.responses.push_mut(Response::new(Status::AnyRedirect, false));
    response.header("Location", Schema::string());
}

/// One of our own return values.
pub trait Known {
    const DESCRIBE: Describe;
}

macro_rules! known {
    ($($([$($generics:tt)*] $type:ty),+ => $describe:expr;)*) => {$($(
        impl<$($generics)*> Known for $type {
            const DESCRIBE: Describe = $describe;
        }
    )+)*};
}

known! {
    [] () => |operation| _ = operation.response(StatusCode::OK);
    [] StatusCode => status;
    [] Redirect => redirect;
    [] &str, [] String, [] &String, [] Box<str>, [] Cow<'_, str>, [] Arc<str>, [] Rc<str> => |operation| ok(operation, "text/plain", Schema::string());
    [T] Html<T> => |operation| ok(operation, "text/html", Schema::string());
    [T] Json<T> => open_json;
    [] Body, [] &[u8], [] Box<[u8]>, [] Cow<'_, [u8]> => bytes;
    [] ::bytes::Bytes, [] ::bytes::BytesMut, [] Arc<[u8]>, [] Rc<[u8]> => bytes;
    [] Error, [] HttpError, [] ExtractError => |_| {};
    [T: Element] Vec<T>, [T: Element, const N: usize] &[T; N] => T::DESCRIBE;
}

#[cfg(feature = "http")]
known! {
    [] http::StatusCode => status;
}

/// Two impls, for the reason that `bind::returns::Literal` has two.
pub trait Element {
    const DESCRIBE: Describe;
}
impl Element for u8 {
    const DESCRIBE: Describe = bytes;
}
impl Element for i32 {
    const DESCRIBE: Describe = json::<Vec<i32>>;
}

/// One rank of `output`.
macro_rules! output {
    ($name:ident for $probe:ty, [$($generics:tt)*] => $describe:expr) => {
        pub trait $name {
            fn output(&self) -> Describe;
        }

        impl<$($generics)*> $name for $probe {
            fn output(&self) -> Describe {
                $describe
            }
        }
    };
}

output!(ForcedJson for &&&&&&Probe<Json<T>>, [T: JsonSchema] => json::<T>);
output!(KnownReply for &&&&&Probe<T>, [T: Known] => T::DESCRIBE);
output!(AnyReply for &&&&Probe<T>, [T: Responder] => T::describe_operation);
output!(Delegated for &&&Probe<T>, [T: Handler] => Operation::any_response);
#[cfg(feature = "std")]
output!(Streamed for &&Probe<T>, [T: std::io::Read] => bytes);
output!(JsonReply for &Probe<T>, [T: JsonSchema] => json::<T>);
output!(OpenReply for Probe<T>, [T] => open_json);
