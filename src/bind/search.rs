//! Finds the [plan](crate::validate::plan) of a type, where a macro expands.
//!
//! Only a method call can ask whether a type has rules and accept "no" for an answer, and one call
//! sees one level of `Json<Envelope<Vec<Note>>>`. So a macro writes a chain of calls,
//! `search().step().step()….finish()`, and the type of each result says how far the search has
//! come: which type is next, and what to do with its plan. None of it ever runs.
//!
//! `step` has one impl for each kind of type, in ranks. A `Search` dereferences to the next rank,
//! so method lookup takes the first impl whose bounds hold.

use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::UnwindSafe;

use super::Probe;
use crate::extract::Extractor;
use crate::validate::container::{Displayed, StandardMap, Starred};
#[cfg(feature = "validator")]
use crate::validate::foreign::{Named, Unnamed};
use crate::validate::plan::{
    Contents, Entries, Generic, Inside, Items, Own, Parameters, Skip, Target, Types,
};
use crate::validate::{Container, Validate};

/// A search whose next type is `T`. The plan of `T` goes to `Then`.
pub struct Search<T: ?Sized, Then, const RANK: u8 = 0>(PhantomData<fn(&T, Then)>);

/// A search that has ended. The macro writes a fixed number of `step` calls, so most come after the
/// end. On this type they need no trait lookup, which keeps compiling quick.
pub struct Done<Plans>(PhantomData<fn(Plans)>);

impl<T: ?Sized, Then, const RANK: u8> Default for Search<T, Then, RANK> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<Plans> Default for Done<Plans> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// Starts a search for the plans of the list `Roots`. Inside a generic type, `Scope` lists each of
/// its parameters with the plan that was given for it.
pub fn search<Roots: List, Scope>() -> Roots::Start<Finish<Roots, Scope>> {
    Default::default()
}

/// The plans that a search finds. It is in a closure, so that no code is made for it.
pub fn found<Plans>(_search: impl FnOnce() -> Probe<Plans>) -> Probe<Plans> {
    Probe::NEW
}

/// What a search does with a plan, or a list of plans, once it has it.
pub trait Next {
    type Roots: List;
    type Scope;
    type State<Plan>: Default;
}

/// Ends the search.
pub struct Finish<Roots, Scope>(PhantomData<(Roots, Scope)>);

impl<Roots: List, Scope> Next for Finish<Roots, Scope> {
    type Roots = Roots;
    type Scope = Scope;
    type State<Plans> = Done<Plans>;
}

/// Makes the plan of a type from the plans of what it holds.
pub struct Wrap<Way, Then>(PhantomData<(Way, Then)>);

impl<Way, Then: Next> Next for Wrap<Way, Then> {
    type Roots = Then::Roots;
    type Scope = Then::Scope;
    type State<Plans> = Then::State<Inside<Way, Plans>>;
}

/// Goes on to the rest of a list of types.
pub struct Remaining<Rest, Then>(PhantomData<(Rest, Then)>);

impl<Rest: List, Then: Next> Next for Remaining<Rest, Then> {
    type Roots = Then::Roots;
    type Scope = Then::Scope;
    type State<First> = Rest::Start<Prepend<First, Then>>;
}

/// Puts the plan of a list's first type before those of the rest.
pub struct Prepend<First, Then>(PhantomData<(First, Then)>);

impl<First, Then: Next> Next for Prepend<First, Then> {
    type Roots = Then::Roots;
    type Scope = Then::Scope;
    type State<Rest> = Then::State<(First, Rest)>;
}

/// A list of [`Types`].
pub trait List {
    /// The state of a search for their plans.
    type Start<Then: Next>: Default;
    /// A list of as many plans, which check nothing.
    type Skipped;
}

impl List for () {
    type Start<Then: Next> = Then::State<()>;
    type Skipped = ();
}

impl<First: ?Sized, Rest: List> List for Types<First, Rest> {
    type Start<Then: Next> = Search<First, Remaining<Rest, Then>>;
    type Skipped = (Skip, Rest::Skipped);
}

impl<Plans> Done<Plans> {
    pub fn step(self) -> Self {
        self
    }

    pub fn finish(self) -> Probe<Plans> {
        Probe::NEW
    }
}

impl<T: ?Sized, Then: Next> Search<T, Then> {
    #[deprecated = "this type is nested too deeply to find every rule in it, so some may not be checked. Put a part of it in a struct that derives `Validate`"]
    pub fn finish(self) -> Probe<<Then::Roots as List>::Skipped> {
        Probe::NEW
    }
}

/// A scope that has the parameter `T`, at the place `Index`. The compiler infers the place.
pub trait Has<T: ?Sized, Index> {
    type Plan;
}

pub struct Here;
pub struct Later<Index>(PhantomData<Index>);

impl<T: ?Sized, Plan, Rest> Has<T, Here> for (Types<T, Plan>, Rest) {
    type Plan = Plan;
}

impl<T: ?Sized, Index, First, Rest: Has<T, Index>> Has<T, Later<Index>> for (First, Rest) {
    type Plan = Rest::Plan;
}

/// The first rank is for a parameter in the scope. It is a trait, because only that can infer `Index`.
pub trait InScope<Index> {
    type Search;

    fn step(&self) -> Self::Search;
}

impl<Index, T: ?Sized, Then: Next<Scope: Has<T, Index>>> InScope<Index> for Search<T, Then> {
    type Search = Then::State<<Then::Scope as Has<T, Index>>::Plan>;

    fn step(&self) -> Self::Search {
        Default::default()
    }
}

/// The state of a search that goes into a type, to the list `Inner`.
type Enter<Way, Inner, Then> = <Inner as List>::Start<Wrap<Way, Then>>;
type One<T> = Types<T, ()>;

macro_rules! ranks {
    ($($(#[$attribute:meta])* $rank:literal [$($extra:ident),*] where [$($bounds:tt)*] => $state:ty;)*) => {$(
        $(#[$attribute])*
        impl<T: ?Sized, Then: Next, $($extra),*> Search<T, Then, $rank>
        where
            $($bounds)*
        {
            pub fn step(&self) -> $state {
                Default::default()
            }
        }
    )*};
}

const MAPS: u8 = 9;

ranks! {
    1 [] where [T: Generic<Parameters: List>] => Enter<Parameters<T::HasRules>, T::Parameters, Then>;
    // std's containers come before `Validate`, whose impls for them know nothing of plans.
    2 [] where [T: Container] => Enter<Contents, One<T::Item>, Then>;
    3 [] where [T: StandardMap] => Search<T, Then, MAPS>;
    4 [] where [T: Validate + Sized] => Then::State<Own>;
    #[cfg(feature = "validator")]
    5 [] where [T: validator::Validate + serde::de::DeserializeOwned] => Then::State<Named>;
    #[cfg(feature = "validator")]
    6 [] where [T: validator::Validate + Sized] => Then::State<Unnamed>;
    // What any other extractor holds, such as a state or a stored user, is not the client's input.
    7 [] where [T: Extractor] => Then::State<Skip>;
    8 [] where [T: Deref] => Enter<Target, One<T::Target>, Then>;
    9 [K, V] where [for<'a> &'a T: IntoIterator<Item = (&'a K, &'a V)>, K: Display]
        => Enter<Entries<Displayed>, Types<K, One<V>>, Then>;
    10 [K, V] where [for<'a> &'a T: IntoIterator<Item = (&'a K, &'a V)>]
        => Enter<Entries<Starred>, Types<K, One<V>>, Then>;
    // The search would never leave a type that is a list of itself.
    11 [] where [for<'a> &'a T: IntoIterator<Item = &'a T>] => Then::State<Skip>;
    12 [I] where [for<'a> &'a T: IntoIterator<Item = &'a I>] => Enter<Items, One<I>, Then>;
    // Nearly every concrete type has one of these two auto traits, and a type parameter has neither.
    13 [] where [T: Unpin] => Then::State<Skip>;
    14 [] where [T: UnwindSafe] => Then::State<Skip>;
    // What is left without a size is a trait object.
    16 [] where [] => Then::State<Skip>;
}

impl<T, Then: Next> Search<T, Then, 15> {
    #[deprecated = "the rules of a type parameter cannot be seen here, and will not be checked. Bound it by `Validate`, or derive `Validate` for the type that holds it. If it has no rules, put `#[allow(deprecated)]` on the table's function, or `#[validate(skip)]` on the field"]
    pub fn step(&self) -> Then::State<Skip> {
        Default::default()
    }
}

macro_rules! next_ranks {
    ($($rank:literal)*) => {$(
        impl<T: ?Sized, Then> Deref for Search<T, Then, $rank> {
            type Target = Search<T, Then, { $rank + 1 }>;

            fn deref(&self) -> &Self::Target {
                &Search(PhantomData)
            }
        }
    )*};
}

next_ranks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
