//! A plan says how to reach the rules inside a type. It is a type itself, with no values.
//!
//! The plan of `Vec<Option<Note>>` is "each item, then the value if there is one, then its own
//! rules". `bind::search` finds it where a macro expands. The check and the OpenAPI document both
//! follow the plan, so they reach the same rules.

use core::marker::PhantomData;
use core::ops::Deref;

#[cfg(feature = "openapi")]
use super::Constraints;
use super::container::{KeyName, by_key, in_order};
use super::ranges::{Range, Way};
use super::{Container, Report, Validate};

/// A `bool` that the compiler can match impls against.
pub trait Bool {
    type Or<Other: Bool>: Bool;
}

pub struct True;
pub struct False;

impl Bool for True {
    type Or<Other: Bool> = True;
}

impl Bool for False {
    type Or<Other: Bool> = Other;
}

/// A plan, or a list of plans: `(First, (Second, ()))`.
pub trait Plan {
    type HasRules: Bool;
}

impl Plan for () {
    type HasRules = False;
}

impl<First: Plan, Rest: Plan> Plan for (First, Rest) {
    type HasRules = <First::HasRules as Bool>::Or<Rest::HasRules>;
}

/// A plan for a `T`.
pub trait Check<T: ?Sized>: Plan {
    fn check(value: &T, report: &mut Report);

    /// The range that a rule allows at the end of `way`.
    fn range_at(_way: Way<'_>) -> Option<Range> {
        None
    }

    #[cfg(feature = "openapi")]
    fn constrain(_schema: &mut Constraints<'_>) {}
}

/// A list of types: `Types<First, Types<Second, ()>>`.
pub struct Types<First: ?Sized, Rest>(PhantomData<First>, PhantomData<Rest>);

/// A type that cannot see the rules of its type parameters, and is given a plan for each: a generic
/// type that derives `Validate`, or a tuple.
pub trait Generic {
    /// A list of [`Types`].
    type Parameters;
    /// Whether it has rules, whatever its parameters are.
    type HasRules: Bool;
}

/// The check of a [`Generic`] type, with a list of plans for its parameters.
pub trait CheckWith<Plans> {
    fn check_with(&self, report: &mut Report);

    fn range_with(_way: Way<'_>) -> Option<Range> {
        None
    }

    #[cfg(feature = "openapi")]
    fn constrain_with(_schema: &mut Constraints<'_>) {}
}

/// Checks nothing.
pub struct Skip;

impl Plan for Skip {
    type HasRules = False;
}

impl<T: ?Sized> Check<T> for Skip {
    fn check(_value: &T, _report: &mut Report) {}
}

/// Checks the type's own rules.
pub struct Own;

impl Plan for Own {
    type HasRules = True;
}

impl<T: Validate> Check<T> for Own {
    fn check(value: &T, report: &mut Report) {
        value.check(report);
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        T::range_at(way)
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        T::constrain(schema);
    }
}

/// Goes into a value by the way `Way`, and follows `Plans` there.
pub struct Inside<Way, Plans>(PhantomData<(Way, Plans)>);

/// The way into a [`Generic`] type.
pub struct Parameters<HasRules>(PhantomData<HasRules>);
/// The way into a `Container`.
pub struct Contents;
/// The way through a `Deref`.
pub struct Target;
/// The way into anything whose reference iterates over its items.
pub struct Items;
/// The way into anything whose reference iterates over its keys and values.
pub struct Entries<Name>(PhantomData<Name>);

impl<HasRules: Bool, Plans: Plan> Plan for Inside<Parameters<HasRules>, Plans> {
    type HasRules = HasRules::Or<Plans::HasRules>;
}

impl<Plans: Plan> Plan for Inside<Contents, Plans> {
    type HasRules = Plans::HasRules;
}

impl<Plans: Plan> Plan for Inside<Target, Plans> {
    type HasRules = Plans::HasRules;
}

impl<Plans: Plan> Plan for Inside<Items, Plans> {
    type HasRules = Plans::HasRules;
}

impl<Name, Plans: Plan> Plan for Inside<Entries<Name>, Plans> {
    type HasRules = Plans::HasRules;
}

impl<T, HasRules: Bool, Plans: Plan> Check<T> for Inside<Parameters<HasRules>, Plans>
where
    T: CheckWith<Plans> + ?Sized,
{
    fn check(value: &T, report: &mut Report) {
        value.check_with(report);
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        T::range_with(way)
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        T::constrain_with(schema);
    }
}

impl<C: Container, P: Check<C::Item>> Check<C> for Inside<Contents, (P, ())> {
    fn check(container: &C, report: &mut Report) {
        container.each(report, &mut P::check);
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        P::range_at(if C::KEYWORD.is_empty() { way } else { way.item()? })
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        schema.items(C::KEYWORD, P::constrain);
    }
}

impl<T: Deref + ?Sized, P: Check<T::Target>> Check<T> for Inside<Target, (P, ())> {
    fn check(pointer: &T, report: &mut Report) {
        P::check(pointer, report);
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        P::range_at(way)
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        schema.items("", P::constrain);
    }
}

impl<C: ?Sized, T, P: Check<T>> Check<C> for Inside<Items, (P, ())>
where
    for<'a> &'a C: IntoIterator<Item = &'a T>,
{
    fn check(items: &C, report: &mut Report) {
        in_order(items, report, &mut P::check);
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        P::range_at(way.item()?)
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        schema.each(P::constrain);
    }
}

impl<C: ?Sized, K, V, Name, Key, Value> Check<C> for Inside<Entries<Name>, (Key, (Value, ()))>
where
    for<'a> &'a C: IntoIterator<Item = (&'a K, &'a V)>,
    Name: KeyName<K>,
    Key: Check<K>,
    Value: Check<V>,
{
    fn check(map: &C, report: &mut Report) {
        by_key(map, Name::name, report, &mut |key, value, report| {
            Key::check(key, report);
            Value::check(value, report);
        });
    }

    fn range_at(way: Way<'_>) -> Option<Range> {
        Value::range_at(way.item()?)
    }

    #[cfg(feature = "openapi")]
    fn constrain(schema: &mut Constraints<'_>) {
        schema.keys(Key::constrain);
        schema.each(Value::constrain);
    }
}

/// Folds names into a list of [`Types`], or of plans.
macro_rules! list {
    ($kind:ident:) => { () };
    (types: $first:ident $($rest:ident)*) => { Types<$first, list!(types: $($rest)*)> };
    (plans: $first:ident $($rest:ident)*) => { ($first, list!(plans: $($rest)*)) };
}

macro_rules! tuple {
    ($($at:tt $type:ident $plan:ident),*) => {
        impl<$($type),*> Generic for ($($type,)*) {
            type Parameters = list!(types: $($type)*);
            type HasRules = False;
        }

        impl<$($type, $plan: Check<$type>),*> CheckWith<list!(plans: $($plan)*)> for ($($type,)*) {
            fn check_with(&self, report: &mut Report) {$(
                report.enter_item($at);
                $plan::check(&self.$at, report);
                report.leave();
            )*}

            fn range_with(way: Way<'_>) -> Option<Range> {
                None$(.or_else(|| $plan::range_at(way.field(stringify!($at))?)))*
            }

            #[cfg(feature = "openapi")]
            fn constrain_with(schema: &mut Constraints<'_>) {
                $(schema.field(stringify!($at), $plan::constrain);)*
            }
        }
    };
}

tuple!(0 A P);
tuple!(0 A P, 1 B Q);
tuple!(0 A P, 1 B Q, 2 C R);
tuple!(0 A P, 1 B Q, 2 C R, 3 D S);
tuple!(0 A P, 1 B Q, 2 C R, 3 D S, 4 E T);
tuple!(0 A P, 1 B Q, 2 C R, 3 D S, 4 E T, 5 F U);
tuple!(0 A P, 1 B Q, 2 C R, 3 D S, 4 E T, 5 F U, 6 G V);
tuple!(0 A P, 1 B Q, 2 C R, 3 D S, 4 E T, 5 F U, 6 G V, 7 H W);

/// It holds no `T`, so there is nothing to look for.
impl<T: ?Sized> Generic for PhantomData<T> {
    type Parameters = ();
    type HasRules = False;
}

impl<T: ?Sized> CheckWith<()> for PhantomData<T> {
    fn check_with(&self, _report: &mut Report) {}
}
