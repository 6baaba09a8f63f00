//! What `derive(HttpError)` expands to.

use alloc::format;
use alloc::string::{String, ToString};
use core::error::Error as StdError;
use core::marker::PhantomData;

use super::any::{Error, describe as whole_chain};
use super::http::HttpError;
use crate::describe::Operation;
use crate::wire::StatusCode;

/// A type with the derive.
pub trait Declared {
    fn into_error(self) -> Error;
    fn describe(operation: &mut Operation);
}

/// `error` with this status. An empty `tag` stands for the status's own, and an empty `field` for none.
pub fn error(error: &(dyn StdError + 'static), status: u16, tag: &str, field: &str) -> Error {
    let message = if status < 500 { error.to_string() } else { String::new() };
    let mut shown = HttpError::new(status, tag);
    if !field.is_empty() {
        shown = shown.field(field, &message);
    }
    Error::shown_as(whole_chain(error), shown.message(message).into_verdict())
}

pub fn describe(operation: &mut Operation, status: u16, tag: &str, docs: &str) {
    let tag = if tag.is_empty() { StatusCode::from(status).tag() } else { tag.into() };
    let docs = if docs.is_empty() { StatusCode::from(status).text() } else { docs };
    operation.error(status).description(&format!("`{tag}`: {docs}"));
}

/// The type inside a `transparent` variant. The impl for a reference to this outranks the other.
pub struct Inner<T>(PhantomData<fn(T)>);

impl<T> Inner<T> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait DeclaredInner<T: Declared> {
    fn pass_on(&self, inner: T) -> Error {
        inner.into_error()
    }

    fn describe(&self, operation: &mut Operation) {
        T::describe(operation);
    }
}
impl<T: Declared> DeclaredInner<T> for &Inner<T> {}

pub trait PlainInner<T> {
    fn pass_on(&self, inner: T) -> Error
    where
        T: Into<Error>,
    {
        without_inference(inner.into())
    }

    fn describe(&self, _operation: &mut Operation) {}
}
impl<T> PlainInner<T> for Inner<T> {}

fn without_inference(error: Error) -> Error {
    if error.status().is_some() { error } else { Error::internal(error.describe()) }
}
