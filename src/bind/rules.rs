//! Does this type's plan have rules, and must it?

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
    /// A type with rules has a plan without any only if the search ran out of steps.
    OwnRules for &&&Planned<T, P> where [T: Validate, P: Plan<HasRules = False>] => T
}

/// A `Valid` without rules. The bound is on the method, so that the error is ours.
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
    /// This comes last because a generic type cannot tell whether a plan that it was given has rules.
    PlannedRules for Planned<T, P> where [T, P: Check<T>] => P
}
