//! Finds a missing or a doubled `state =` line at compile time.
//!
//! A table's types are a list such as `(Shop, (Key, End<false>))`. A [`Search`] dereferences to the
//! search in the rest of its list, so method lookup walks the list until the type or the end.

use core::marker::PhantomData;
use core::ops::Deref;

use super::extractor::State;
use crate::bind::Probe;

/// The types that a table's lines give.
pub struct Types<List>(PhantomData<fn() -> List>);

impl<List> Clone for Types<List> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<List> Copy for Types<List> {}

impl<List> Types<List> {
    pub(super) const NEW: Self = Self(PhantomData);
}

impl<T, Rest> Types<(T, Rest)> {
    /// Looks for the type of the newest line among the others.
    pub fn newest(self) -> Search<T, Rest> {
        Search(PhantomData)
    }
}

/// The end of a list. It is `OPEN` if a table around this one, or a test, may give more types.
pub struct End<const OPEN: bool>;

pub fn none<const OPEN: bool>() -> Types<End<OPEN>> {
    Types::NEW
}

pub struct Search<T, List>(PhantomData<fn() -> (T, List)>);

impl<T, First, Rest> Deref for Search<T, (First, Rest)> {
    type Target = Search<T, Rest>;

    fn deref(&self) -> &Self::Target {
        &Search(PhantomData)
    }
}

impl<T, Rest> Search<T, (T, Rest)> {
    pub fn is_given(&self) {}

    pub fn is_new(&self)
    where
        (): OneLineFor<T>,
    {
    }
}

impl<T, const OPEN: bool> Search<T, End<OPEN>> {
    pub fn is_given(&self)
    where
        End<OPEN>: HasLineFor<T>,
    {
    }

    pub fn is_new(&self) {}
}

#[diagnostic::on_unimplemented(
    message = "no `state = …;` line of this table gives a `{T}`",
    label = "this takes `State<{T}>`",
    note = "add `state = value;`, or `state = function;` where the function returns a `{T}`"
)]
pub trait HasLineFor<T> {}
#[diagnostic::do_not_recommend]
impl<T> HasLineFor<T> for End<true> {}

#[diagnostic::on_unimplemented(
    message = "two `state = …;` lines of this table give a `{T}`",
    label = "this is the second",
    note = "a state is found by its type, so wrap one of them in a struct of its own"
)]
pub trait OneLineFor<T> {}

pub trait NeedsState<T> {
    fn state_in<List>(&self, _types: Types<List>) -> Search<T, List> {
        Search(PhantomData)
    }
}
impl<T> NeedsState<T> for &Probe<State<T>> {}

pub trait NeedsNoState {
    fn state_in<List>(&self, _types: Types<List>) -> Search<(), End<true>> {
        Search(PhantomData)
    }
}
impl<E> NeedsNoState for Probe<E> {}
