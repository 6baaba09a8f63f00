//! Picks the validation function for a type and its plan, by autoref. A `Valid` argument or a
//! `#[validate(nested)]` field whose type has no rules becomes a compile error here.

use super::Rules;
use super::planned::Planned;
use crate::extract::Valid;
#[cfg(feature = "openapi")]
use crate::validate::Constraints;
use crate::validate::Validate;
use crate::validate::plan::{Check, False, Plan};

/// `demanded_rules` is for `#[validate(nested)]`: only [`NoRules`] refuses it.
macro_rules! rank {
    ($(#[$doc:meta])* $name:ident for $probe:ty where [$($bounds:tt)*] => $source:ident) => {
        $(#[$doc])*
        pub trait $name<T> {
            fn rules(&self) -> Rules<T>;

            fn demanded_rules(&self) -> Rules<T> {
                self.rules()
            }

            #[cfg(feature = "openapi")]
            fn constraints(&self) -> fn(&mut Constraints<'_>);
        }

        impl<$($bounds)*> $name<T> for $probe {
            fn rules(&self) -> Rules<T> {
                Some(($source::check, $source::range_at))
            }

            #[cfg(feature = "openapi")]
            fn constraints(&self) -> fn(&mut Constraints<'_>) {
                $source::constrain
            }
        }
    };
}

rank! {
    /// Falls back to the type's own `Validate` impl when its plan has no rules. That happens only
    /// if the search for the plan ran out of steps.
    OwnRules for &&&Planned<T, P> where [T: Validate, P: Plan<HasRules = False>] => T
}

/// Rejects a `Valid` argument whose type has no rules. The bound is on the method, not the impl, so
/// that lookup picks this impl and the compiler prints the message of `Validate`.
pub trait MissingRules<T, E> {
    fn rules(&self) -> Rules<T>
    where
        E: Validate,
    {
        None
    }
}
impl<E, P: Plan<HasRules = False>> MissingRules<Valid<E>, E> for &&Planned<Valid<E>, P> {}
impl<E, P: Plan<HasRules = False>> MissingRules<Option<Valid<E>>, E>
    for &&Planned<Option<Valid<E>>, P>
{
}

pub trait NoRules<T> {
    fn rules(&self) -> Rules<T> {
        None
    }

    fn demanded_rules(&self) -> Rules<T>
    where
        T: Validate,
    {
        None
    }

    #[cfg(feature = "openapi")]
    fn constraints(&self) -> fn(&mut Constraints<'_>) {
        |_| {}
    }
}
impl<T, P: Plan<HasRules = False>> NoRules<T> for &Planned<T, P> {}

rank! {
    /// Checks by the plan. This is the lowest rank and has no bound on `HasRules`, because inside a
    /// generic type the plan is a type parameter, whose `HasRules` is unknown.
    PlannedRules for Planned<T, P> where [T, P: Check<T>] => P
}
