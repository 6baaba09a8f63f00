//! From a user's function to a running handler: what Go's Mint does by reflection.
//!
//! Where a macro expands, types are concrete, so method lookup can rank impls by how many `&` they
//! need (autoref). Each trait here answers one question about a [`Probe`]'s type. The macros call
//! it through more `&` than any impl has, and the impl with the most wins.

mod call;
pub mod fields;
pub mod planned;
pub mod returns;
pub mod rules;
pub mod search;
pub mod takes;

use core::marker::PhantomData;

pub(crate) use call::Arguments;
pub use call::{Call, Rules, arguments, middleware, run, run_handler};

/// A zero-sized stand-in for the type `T`. The macros call methods on it, and method lookup picks
/// the impl that fits `T`.
pub struct Probe<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

pub fn probe<T>(_value: &T) -> Probe<T> {
    Probe::NEW
}
