//! Pairs an argument or a field with the plan that a search has found for it.

use core::marker::PhantomData;

use super::Probe;
use super::search::{Finish, List, search};
#[cfg(feature = "openapi")]
use crate::validate::Constraints;
use crate::validate::Report;
use crate::validate::plan::{CheckWith, Types};
use crate::validate::ranges::{Range, Way};

/// A type and its plan.
pub struct Planned<T, P>(PhantomData<fn(T, P)>);

impl<T, P> Clone for Planned<T, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, P> Copy for Planned<T, P> {}

pub fn field<T, P>(_plans: Probe<(P, ())>) -> Planned<T, P> {
    Planned(PhantomData)
}

/// The types of a handler's arguments, from their probes.
pub trait Probes {
    type Types: List;
}

/// Pairs the type of each argument with its plan.
pub trait Zip<Plans> {
    type Planned;
    const PLANNED: Self::Planned;
}

type Four<A, B, C, D, Rest> = Types<A, Types<B, Types<C, Types<D, Rest>>>>;
type FourPlans<P, Q, R, S, Rest> = (P, (Q, (R, (S, Rest))));

macro_rules! eight {
    ($($type:ident $plan:ident),*) => {
        impl<$($type),*> Probes for ($(Probe<$type>,)*) {
            type Types = Four<A, B, C, D, Four<E, F, G, H, ()>>;
        }

        impl<$($type, $plan),*> Zip<FourPlans<P, Q, R, S, FourPlans<T, U, V, W, ()>>> for ($(Probe<$type>,)*) {
            type Planned = ($(Planned<$type, $plan>,)*);
            const PLANNED: Self::Planned = ($(Planned::<$type, $plan>(PhantomData),)*);
        }
    };
}

eight!(A P, B Q, C R, D S, E T, F U, G V, H W);

/// Starts one search for all of a handler's arguments.
pub fn search_arguments<A: Probes>(_probes: &A) -> <A::Types as List>::Start<Finish<A::Types, ()>> {
    search::<A::Types, ()>()
}

pub fn arguments<A: Zip<Plans>, Plans>(_probes: &A, _plans: Probe<Plans>) -> A::Planned {
    A::PLANNED
}

/// Checks a generic type with the plans of its parameters.
pub fn check_with<T: CheckWith<Plans>, Plans>(value: &T, _: Probe<Plans>, report: &mut Report) {
    value.check_with(report);
}

pub fn range_with<T: CheckWith<Plans>, Plans>(_: Probe<Plans>, way: Way<'_>) -> Option<Range> {
    T::range_with(way)
}

#[cfg(feature = "openapi")]
pub fn constrain_with<T: CheckWith<Plans>, Plans>(_: Probe<Plans>, schema: &mut Constraints<'_>) {
    T::constrain_with(schema);
}
