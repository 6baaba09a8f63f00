//! Does this type have rules, and whose? And is this field an `Option`?

use super::{Probe, Rules};
use crate::extract::Valid;
use crate::validate::Validate;

/// `demanded_rules` is for `#[validate(nested)]`: only the last rank refuses it.
macro_rules! rank {
    ($name:ident for $probe:ty where [$($bound:tt)*] => $check:expr) => {
        pub trait $name<T> {
            fn rules(&self) -> Rules<T>;

            fn demanded_rules(&self) -> Rules<T> {
                self.rules()
            }
        }

        impl<T: $($bound)*> $name<T> for $probe {
            fn rules(&self) -> Rules<T> {
                Some($check)
            }
        }
    };
}

rank!(OwnRules for &&&&&&&&&&Probe<T> where [Validate] => T::check);

#[cfg(feature = "validator")]
pub use foreign::*;

/// `validator`'s trait cannot be implemented for our containers, so each depth of them is a rank.
/// The deepest comes first: its own impl for `Vec` would collect an error for every item.
#[cfg(feature = "validator")]
mod foreign {
    use serde::de::DeserializeOwned;
    use validator::Validate;

    use super::{Probe, Rules};
    use crate::validate::foreign::{check, check_unnamed};
    use crate::validate::{Container, Report};

    fn each<C: Container>(
        mut check: impl FnMut(&C::Item, &mut Report),
    ) -> impl FnMut(&C, &mut Report) {
        move |container, report| container.each(report, &mut check)
    }

    rank!(Foreign5 for &&&&&&&&&Probe<T>
        where [Container<Item: Container<Item: Container<Item: Container<Item: Container<Item: Validate + DeserializeOwned>>>>>]
        => |value, report| each(each(each(each(each(check)))))(value, report));
    rank!(Foreign4 for &&&&&&&&Probe<T>
        where [Container<Item: Container<Item: Container<Item: Container<Item: Validate + DeserializeOwned>>>>]
        => |value, report| each(each(each(each(check))))(value, report));
    rank!(Foreign3 for &&&&&&&Probe<T> where [Container<Item: Container<Item: Container<Item: Validate + DeserializeOwned>>>]
        => |value, report| each(each(each(check)))(value, report));
    rank!(Foreign2 for &&&&&&Probe<T> where [Container<Item: Container<Item: Validate + DeserializeOwned>>]
        => |value, report| each(each(check))(value, report));
    rank!(Foreign1 for &&&&&Probe<T> where [Container<Item: Validate + DeserializeOwned>] => |value, report| each(check)(value, report));
    rank!(Foreign0 for &&&&Probe<T> where [Validate + DeserializeOwned] => check);
    rank!(Unnamed1 for &&&Probe<T> where [Container<Item: Validate>] => |value, report| each(check_unnamed)(value, report));
    rank!(Unnamed0 for &&Probe<T> where [Validate] => check_unnamed);
}

/// A `Valid` that no rank above has taken. The bound is on the method, so that the error is ours.
pub trait MissingRules<T, E> {
    fn rules(&self) -> Rules<T>
    where
        E: Validate,
    {
        None
    }
}
impl<E> MissingRules<Valid<E>, E> for &Probe<Valid<E>> {}
impl<E> MissingRules<Option<Valid<E>>, E> for &Probe<Option<Valid<E>>> {}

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
}
impl<T> NoRules<T> for Probe<T> {}

pub trait OptionalField<T> {
    fn given<'a>(&self, field: &'a Option<T>) -> Option<&'a T> {
        field.as_ref()
    }
}
impl<T> OptionalField<T> for &Probe<Option<T>> {}

pub trait PlainField<T> {
    fn given<'a>(&self, field: &'a T) -> Option<&'a T> {
        Some(field)
    }
}
impl<T> PlainField<T> for Probe<T> {}
