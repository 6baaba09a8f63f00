//! Turns a handler's return value into an `Answer`, in three steps that each dispatch by autoref:
//! `settle` makes it a future, `peel` takes off one wrapper such as `Result`, and `answer` converts
//! the value inside.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::error::Error as StdError;
use core::pin::Pin;
use core::task::{Context, Poll};

use serde::Serialize;

use super::Probe;
use crate::error::{Error, VARIED_ERRORS};
use crate::message::{Handler, Next};
use crate::respond::{Accepted, Answer, Created, Draft, Reply, Responder, json};
use crate::wire::StatusCode;

pub trait Awaited<T> {
    fn settle(&self, future: T) -> T {
        future
    }
}
impl<T: Future> Awaited<T> for &Probe<T> {}

pub trait Immediate<T> {
    fn settle(&self, value: T) -> Settled<T> {
        Settled(Some(value))
    }
}
impl<T> Immediate<T> for Probe<T> {}

/// As `core::future::Ready`, whose panic brings string formatting into every component.
pub struct Settled<T>(Option<T>);

impl<T> Unpin for Settled<T> {}

impl<T> Future for Settled<T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, _context: &mut Context<'_>) -> Poll<T> {
        self.0.take().map_or(Poll::Pending, Poll::Ready)
    }
}

/// One rank of `peel`, which takes off a `Result`, a `Reply` or an `Option`.
macro_rules! layer {
    ($name:ident for $probe:ty, [$($generics:tt)*] $outer:ty, |$value:ident, $draft:ident| $peel:expr) => {
        pub trait $name<Outer, T> {
            fn peel(&self, value: Outer, draft: &mut Draft<'_>) -> Result<T, Answer>;
        }

        impl<$($generics)*> $name<$outer, T> for $probe {
            fn peel(&self, $value: $outer, $draft: &mut Draft<'_>) -> Result<T, Answer> {
                $peel
            }
        }
    };
}

layer!(ReplyLayer for &Probe<Reply<T>>, [T] Reply<T>, |reply, draft| reply.open(draft));
layer!(CreatedLayer for &Probe<Created<T>>, [T] Created<T>, |created, draft| created.into_reply().open(draft));
layer!(AcceptedLayer for &Probe<Accepted<T>>, [T] Accepted<T>, |accepted, draft| accepted.into_reply().open(draft));
layer!(OptionLayer for &Probe<Option<T>>, [T] Option<T>, |option, _draft| option.ok_or_else(not_found));
layer!(NoLayer for Probe<T>, [T] T, |value, _draft| Ok(value));
layer!(PlainErr for &&&&&Probe<Result<T, E>>, [T, E: PlainError] Result<T, E>, |result, _draft| {
    result.map_err(|error| Answer::Failed(error.into_error()))
});
layer!(RespondingErr for &&&&Probe<Result<T, E>>, [T, E: Responder] Result<T, E>, |result, draft| {
    result.map_err(|error| error.respond(draft.request).map_or_else(Answer::Failed, Answer::Refused))
});
layer!(SendErr for &&&Probe<Result<T, E>>, [T, E: Into<Error>] Result<T, E>, |result, _draft| {
    result.map_err(|error| Answer::Failed(error.into()))
});
layer!(LocalErr for &&Probe<Result<T, E>>, [T, E: StdError + 'static] Result<T, E>, |result, _draft| {
    result.map_err(|error| Answer::Failed(Error::capture(&error)))
});

/// A status that may stand first in a tuple. A plain number may not: `(1, "a")` is JSON.
pub trait TupleStatus: Into<StatusCode> {}
impl TupleStatus for StatusCode {}
#[cfg(feature = "http")]
impl TupleStatus for http::StatusCode {}

/// The methods for a value or an error that comes in a tuple with its status.
pub mod with_status {
    pub use super::{
        StatusLayer as _, StatusPlainErr as _, StatusRespondingErr as _, StatusSendErr as _,
    };
}

layer!(StatusLayer for &Probe<(S, T)>, [S: TupleStatus, T] (S, T), |pair, draft| {
    Reply::ok(pair.1).status(pair.0).open(draft)
});
// These stay below `PlainErr`, which must be alone in its rank: it takes an `E` not yet inferred.
layer!(StatusPlainErr for &&&&Probe<Result<T, (S, E)>>, [T, S: TupleStatus, E: PlainError] Result<T, (S, E)>, |result, draft| {
    result.map_err(|(status, error)| fail(draft, status.into(), error.into_error()))
});
layer!(StatusRespondingErr for &&&Probe<Result<T, (S, E)>>, [T, S: TupleStatus, E: Responder] Result<T, (S, E)>, |result, draft| {
    result.map_err(|(status, error)| match error.respond(draft.request) {
        Ok(response) => Answer::Refused(response.with_status(status)),
        Err(error) => fail(draft, status.into(), error),
    })
});
layer!(StatusSendErr for &&Probe<Result<T, (S, E)>>, [T, S: TupleStatus, E: Into<Error>] Result<T, (S, E)>, |result, draft| {
    result.map_err(|(status, error)| fail(draft, status.into(), error.into()))
});

fn fail(draft: &mut Draft<'_>, status: StatusCode, error: Error) -> Answer {
    // The status may be any, so the app needs the table of their tags.
    VARIED_ERRORS.mark();
    draft.fail(status, error)
}

fn not_found() -> Answer {
    Answer::Failed(Error::own(404, String::new()))
}

/// Rejects a `Result` whose error type fits no higher rank. The bound is on the method, not the
/// impl, so that lookup picks this impl and the compiler prints the message of `PlainError`.
pub trait UnfitErr<T, E> {
    fn peel(&self, result: Result<T, E>, _draft: &mut Draft<'_>) -> Result<T, Answer>
    where
        E: PlainError,
    {
        result.map_err(|error| Answer::Failed(error.into_error()))
    }
}
impl<T, E> UnfitErr<T, E> for &Probe<Result<T, E>> {}

/// Error types that need their own conversion to `Error`. Without it, a string would be sent as a
/// `Responder`, with the status 200, and a `Box<dyn Error>` would fit no rank.
#[diagnostic::on_unimplemented(
    message = "a handler cannot fail with `{Self}`",
    label = "in what this handler returns",
    note = "the `E` of a `Result` is a `core::error::Error`, `HttpError`, `mint_wasi::Error`, a string or a `Responder`"
)]
pub trait PlainError {
    fn into_error(self) -> Error;
}

macro_rules! plain_errors {
    ($($error:ident: $($type:ty),+ => $convert:expr;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl PlainError for $type {
            fn into_error(self) -> Error {
                let $error = self;
                $convert
            }
        }
    )+)*};
}

plain_errors! {
    text: String, &str, &String, Box<str>, Cow<'_, str>, Arc<str>, Rc<str> => Error::from(AsRef::<str>::as_ref(&text));
    error: Box<dyn StdError>, Box<dyn StdError + Send> => Error::capture(&*error);
    _nothing: () => Error::internal("the handler returned `Err(())`");
}

/// One rank of `answer`, for the value inside all the layers.
macro_rules! answer {
    ($name:ident for $probe:ty, [$($generics:tt)*] $type:ty, |$value:ident, $draft:ident| $answer:expr) => {
        pub trait $name<T> {
            fn answer(&self, value: T, draft: &Draft<'_>) -> Answer;
        }

        impl<$($generics)*> $name<$type> for $probe {
            fn answer(&self, $value: $type, $draft: &Draft<'_>) -> Answer {
                $answer
            }
        }
    };
}

answer!(AsNumbers for &&&&Probe<Vec<T>>, [T: Literal] Vec<T>, |numbers, draft| T::answer(numbers, draft));
answer!(AsLiteralArray for &&&&&Probe<&'static [T; N]>, [T: Literal, const N: usize] &'static [T; N], |numbers, draft| {
    T::answer(numbers.as_slice(), draft)
});
answer!(AsResponder for &&&Probe<T>, [T: Responder] T, |value, draft| value.respond(draft.request).into());
answer!(AsHandler for &&Probe<T>, [T: Handler] T, |handler, _draft| Answer::delegate(handler));
#[cfg(feature = "std")]
answer!(AsReader for &Probe<T>, [T: std::io::Read + 'static] T, |reader, draft| {
    crate::message::Body::from_reader(reader).respond(draft.request).into()
});

/// Keeps `vec![1, 2]` a list of numbers. Were `Vec<u8>` the only impl that it could fit, inference
/// would make it bytes; with two, it falls back to `i32`.
pub trait Literal: Clone + 'static {
    fn answer(numbers: impl Into<Cow<'static, [Self]>>, draft: &Draft<'_>) -> Answer;
}

impl Literal for u8 {
    fn answer(bytes: impl Into<Cow<'static, [u8]>>, draft: &Draft<'_>) -> Answer {
        bytes.into().respond(draft.request).into()
    }
}

impl Literal for i32 {
    fn answer(numbers: impl Into<Cow<'static, [i32]>>, _draft: &Draft<'_>) -> Answer {
        json::response(&numbers.into()).into()
    }
}

#[diagnostic::on_unimplemented(
    message = "a handler cannot return `{Self}`",
    label = "in what this handler returns",
    note = "to send it as JSON, add `#[derive(serde::Serialize)]`; to send it another way, implement `Responder`",
    note = "to set a status or a header, return `Reply::ok(value).status(201)`"
)]
pub trait Returnable: Serialize {}
#[diagnostic::do_not_recommend]
impl<T: Serialize> Returnable for T {}

/// The bound is on the method, so that a type which fits no rank gets our message.
pub trait AsJson<T> {
    fn answer(&self, value: T, _draft: &Draft<'_>) -> Answer
    where
        T: Returnable,
    {
        json::response(&value).into()
    }
}
impl<T> AsJson<T> for Probe<T> {}

/// A `routes!` table keeps its handlers and clones one for each request; a table is shared instead.
pub trait SharedTable<T: Handler> {
    fn keep(&self, table: T) -> Next {
        Next::new(table)
    }
}
impl<T: Handler> SharedTable<T> for &Probe<T> {}

pub trait ClonedFunction<T> {
    fn keep(&self, function: T) -> T {
        function
    }
}
impl<T> ClonedFunction<T> for Probe<T> {}
