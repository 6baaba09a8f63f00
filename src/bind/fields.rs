//! What does a rule see of its field? The derive reads only a type's name, which may be an alias
//! or another crate's, so it asks these questions of the type itself.

use alloc::string::{String, ToString};
use core::fmt::Display;
use core::num::NonZero;
use core::ops::{Deref, Mul};
use core::str::FromStr;

use super::Probe;
use crate::validate::Report;
use crate::validate::container::{Displayed, KeyName, Starred, by_key, in_order};
use crate::validate::rules::{Given, Length};

/// Only the methods, without the names.
pub mod methods {
    pub use super::{
        AnyField as _, ComparableChoice as _, CountedItems as _, CountedTarget as _,
        CountedText as _, IntegerBound as _, ListField as _, MapField as _, Measurable as _,
        NonZeroBound as _, NonZeroField as _, NumberField as _, OptionalField as _,
        OtherBound as _, SameBound as _, SliceField as _, StarredMapField as _, WholeBound as _,
    };
}

pub trait OptionalField<T> {
    fn given<'a>(&self, field: &'a Option<T>) -> Option<&'a T> {
        field.as_ref()
    }
}
impl<T> OptionalField<T> for &Probe<Option<T>> {}

/// The fallbacks that method lookup reaches when no more specific trait here fits the field's type.
pub trait AnyField<T> {
    fn given<'a>(&self, field: &'a T) -> Option<&'a T> {
        Some(field)
    }

    fn as_number<'a>(&self, field: &'a T) -> &'a T {
        field
    }

    fn as_argument<'a>(&self, field: &'a T) -> &'a T {
        field
    }

    fn measured<'a>(&self, field: &'a T) -> &'a T {
        field
    }

    /// The bound is on the method, so that the error is ours.
    fn each_item(&self, _field: &T, _report: &mut Report, _check: impl FnMut(&String, &mut Report))
    where
        T: Collection,
    {
    }
}
impl<T> AnyField<T> for Probe<T> {}

/// A value computed from a field, such as its length. It derefs, so that the derive can use it like
/// the `&T` that the other impls return.
pub struct Made<T>(T);

impl<T> Deref for Made<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

pub trait Integer: Copy {}

/// A primitive number.
pub trait Primitive: Copy {}
impl<T: Integer> Primitive for T {}
impl Primitive for f32 {}
impl Primitive for f64 {}

/// A `NonZero` is compared as its integer, since a bound may well be zero.
pub trait NonZeroField<T, I> {
    fn as_number(&self, field: &T) -> Made<I>;
}

/// Lets the bound on a `NonZero` field be a `NonZero` too, by converting it to its integer.
pub trait NonZeroBound<T, I> {
    fn as_bound(&self, bound: T, shown: &dyn Display) -> Option<I>;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {}

        impl NonZeroField<NonZero<$integer>, $integer> for &Probe<NonZero<$integer>> {
            fn as_number(&self, field: &NonZero<$integer>) -> Made<$integer> {
                Made(field.get())
            }
        }

        impl NonZeroBound<NonZero<$integer>, $integer> for &&&&Probe<(NonZero<$integer>, NonZero<$integer>)> {
            fn as_bound(&self, bound: NonZero<$integer>, _shown: &dyn Display) -> Option<$integer> {
                Some(bound.get())
            }
        }

        impl<B> IntegerBound<$integer> for &&&Probe<(NonZero<$integer>, B)> {}
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// A `custom` function may take a number by value, as `validator` has it, or by reference.
pub trait NumberField<T> {
    fn as_argument<'a, A: Argument<'a, T>>(&self, field: &'a T) -> A {
        A::from_field(field)
    }
}
impl<T: Primitive> NumberField<T> for &Probe<T> {}

pub trait Argument<'a, T> {
    fn from_field(number: &'a T) -> Self;
}

impl<T: Copy> Argument<'_, T> for T {
    fn from_field(number: &T) -> T {
        *number
    }
}

impl<'a, T> Argument<'a, T> for &'a T {
    fn from_field(number: &'a T) -> Self {
        number
    }
}

/// The types of a field and of a bound on it. The question is how to make them comparable.
pub fn bounded<T, B>(_number: &T, _bound: &B) -> Probe<(T, B)> {
    Probe::NEW
}

/// A choice of `one_of` stays as it is if the field can be compared with it. `range` asks with too
/// few `&` to reach this rank.
pub trait ComparableChoice<B> {
    fn as_bound(&self, choice: B, _shown: &dyn Display) -> Option<B> {
        Some(choice)
    }
}
impl<T: PartialEq<B>, B> ComparableChoice<B> for &&&&&&Probe<(T, B)> {}

/// An integer's bound must have its type, so one that does not fit is a compile error.
pub trait IntegerBound<T> {
    fn as_bound(&self, bound: T, _shown: &dyn Display) -> Option<T> {
        Some(bound)
    }
}
impl<T: Integer, B> IntegerBound<T> for &&&Probe<(T, B)> {}

pub trait SameBound<T> {
    fn as_bound(&self, bound: T, _shown: &dyn Display) -> Option<T> {
        Some(bound)
    }
}
impl<T> SameBound<T> for &&Probe<(T, T)> {}

/// A float or a decimal reads its bound from text, which is exact where a conversion is not.
macro_rules! parsed_bound {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub trait $name<T, B> {
            fn as_bound(&self, _bound: B, shown: &dyn Display) -> Option<T>
            where
                T: Number,
            {
                shown.to_string().parse().ok()
            }
        }
    };
}

parsed_bound! {
    /// Makes an integer literal in a bound an `i128`. By default it would be an `i32`, and might
    /// overflow.
    WholeBound
}
impl<T> WholeBound<T, i128> for &Probe<(T, i128)> {}

parsed_bound!(OtherBound);
impl<T, B> OtherBound<T, B> for Probe<(T, B)> {}

#[diagnostic::on_unimplemented(
    message = "this rule is for numbers, and `{Self}` is not a number",
    note = "text and lists take `length`; any other ordered type takes a bound of its own type"
)]
pub trait Number: FromStr {}
/// Text can be parsed and ordered too, but not multiplied.
#[diagnostic::do_not_recommend]
impl<T: FromStr + Mul> Number for T {}

/// A type that `length` and `required` know.
pub trait Measurable<T> {
    fn measured<'a>(&self, field: &'a T) -> &'a T {
        field
    }
}
impl<T: Given> Measurable<T> for &&&&Probe<T> {}

/// The length of another crate's text or collection, and what it counts.
pub struct Counted(usize, &'static str);

#[diagnostic::do_not_recommend]
impl Length for Counted {
    fn length(&self) -> (usize, &'static str) {
        (self.0, self.1)
    }
}

macro_rules! counted {
    ($name:ident for $probe:ty where [$($bounds:tt)*], |$field:ident| $length:expr) => {
        pub trait $name<T> {
            fn measured(&self, field: &T) -> Made<Counted>;
        }

        impl<T> $name<T> for $probe where $($bounds)* {
            fn measured(&self, $field: &T) -> Made<Counted> {
                let (length, unit) = $length;
                Made(Counted(length, unit))
            }
        }
    };
}

counted!(CountedText for &&&Probe<T> where [T: AsRef<str>], |text| text.as_ref().length());
counted!(CountedTarget for &&Probe<T> where [T: Deref<Target: Length>], |pointer| (**pointer).length());
counted!(CountedItems for &Probe<T> where [for<'a> &'a T: IntoIterator], |items| (items.into_iter().count(), "item"));

#[diagnostic::on_unimplemented(
    message = "`each` is for lists and maps, and `{Self}` is neither",
    note = "a rule for the field itself goes outside `each(…)`"
)]
pub trait Collection {}

macro_rules! collection {
    ($name:ident for $probe:ty where [$($key:ident)?] [$($bounds:tt)*], |$field:ident, $report:ident, $check:ident| $each:expr) => {
        pub trait $name<C, T> {
            fn each_item(&self, field: &C, report: &mut Report, check: impl FnMut(&T, &mut Report));
        }

        impl<C, T, $($key)?> $name<C, T> for $probe where $($bounds)* {
            fn each_item(&self, $field: &C, $report: &mut Report, mut $check: impl FnMut(&T, &mut Report)) {
                $each
            }
        }
    };
}

collection!(SliceField for &&&&Probe<C> where [] [C: Deref<Target = [T]>], |items, report, check| {
    in_order(&**items, report, &mut check)
});
collection!(ListField for &&&Probe<C> where [] [for<'a> &'a C: IntoIterator<Item = &'a T>], |items, report, check| {
    in_order(items, report, &mut check)
});
collection!(MapField for &&Probe<C> where [K] [for<'a> &'a C: IntoIterator<Item = (&'a K, &'a T)>, K: Display], |map, report, check| {
    by_key(map, Displayed::name, report, &mut |_, value, report| check(value, report))
});
collection!(StarredMapField for &Probe<C> where [K] [for<'a> &'a C: IntoIterator<Item = (&'a K, &'a T)>], |map, report, check| {
    by_key(map, Starred::name, report, &mut |_, value, report| check(value, report))
});
