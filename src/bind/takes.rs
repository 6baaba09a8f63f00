//! Counts, in the types, the arguments that take a wildcard and those that take the body, so that a
//! wrong count is an error of `cargo check` on the user's own line.

use super::Probe;
use crate::extract::{Form, Json, Path, Valid};
use crate::files::Multipart;
use crate::message::Body;

#[derive(Default)]
pub struct AWildcard;
#[derive(Default)]
pub struct TheBody;
pub struct Neither;

pub trait Takes {
    type What: Default;
}

macro_rules! takes {
    ($([$($generics:tt)*] $type:ty => $what:ty,)*) => {$(
        impl<$($generics)*> Takes for $type {
            type What = $what;
        }
    )*};
}

takes! {
    [T] Path<T> => AWildcard,
    [T] Json<T> => TheBody,
    [T] Form<T> => TheBody,
    [] Body => TheBody,
    [] Multipart => TheBody,
    [E: Takes] Option<E> => E::What,
    [E: Takes] Valid<E> => E::What,
}

#[cfg(feature = "http")]
takes! {
    [B] http::Request<B> => TheBody,
}

pub trait TakesSomething<E: Takes> {
    fn takes(&self) -> E::What {
        E::What::default()
    }
}
impl<E: Takes> TakesSomething<E> for &Probe<E> {}

pub trait TakesNothing {
    fn takes(&self) -> Neither {
        Neither
    }
}
impl<E> TakesNothing for Probe<E> {}

#[derive(Default)]
pub struct Count<const N: usize>;

pub trait Successor {
    type Next: Default;
}

macro_rules! successors {
    ($($count:literal)*) => {$(
        impl Successor for Count<$count> {
            type Next = Count<{ $count + 1 }>;
        }
    )*};
}

successors!(0 1 2 3 4 5 6 7);

/// The wildcards and the bodies taken so far.
#[derive(Default)]
pub struct Tally<W, B>(pub W, pub B);

pub const NONE_TAKEN: Tally<Count<0>, Count<0>> = Tally(Count, Count);

pub trait Counted<W, B> {
    type Tally: Default;
}

impl<W: Successor, B: Default> Counted<W, B> for AWildcard {
    type Tally = Tally<W::Next, B>;
}

impl<W: Default, B: Successor> Counted<W, B> for TheBody {
    type Tally = Tally<W, B::Next>;
}

impl<W: Default, B: Default> Counted<W, B> for Neither {
    type Tally = Tally<W, B>;
}

impl<W, B> Tally<W, B> {
    pub fn and<T: Counted<W, B>>(self, _takes: T) -> T::Tally {
        T::Tally::default()
    }
}

#[diagnostic::on_unimplemented(
    message = "{N} arguments of this handler take the request's body, which can be read only once",
    label = "keep one of them",
    note = "`Json`, `Form`, `Body` and `http::Request` each take the body; `Request` mixes with any"
)]
pub trait OneBody<const N: usize> {}
#[diagnostic::do_not_recommend]
impl OneBody<0> for () {}
#[diagnostic::do_not_recommend]
impl OneBody<1> for () {}

pub fn one_body<const N: usize>(_bodies: Count<N>)
where
    (): OneBody<N>,
{
}
