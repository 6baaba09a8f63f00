//! Types that hold values with rules.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::Display;

use super::ranges::{Range, Way};
use super::report::Step;
use super::{Report, Validate};

/// Something whose items are checked in its place.
pub trait Container {
    /// What it holds.
    type Item;
    /// The keyword under which a JSON schema describes the items. If it is empty, they stand in
    /// the container's own place.
    const KEYWORD: &'static str = "";

    /// Calls `check` on each item, with `report` at that item.
    fn each(&self, report: &mut Report, check: &mut dyn FnMut(&Self::Item, &mut Report));
}

/// Implements `Container`, and through it `Validate`.
macro_rules! container {
    ([$($generics:tt)*] $type:ty, $keyword:literal, |$this:ident, $report:ident, $check:ident| $each:expr) => {
        impl<T, $($generics)*> $crate::validate::Container for $type {
            type Item = T;
            const KEYWORD: &'static str = $keyword;

            fn each(&self, $report: &mut $crate::validate::Report, $check: &mut dyn FnMut(&T, &mut $crate::validate::Report)) {
                let $this = self;
                $each
            }
        }

        impl<T: $crate::validate::Validate, $($generics)*> $crate::validate::Validate for $type {
            fn check(&self, report: &mut $crate::validate::Report) {
                $crate::validate::Container::each(self, report, &mut T::check);
            }

            fn range_at(way: $crate::validate::ranges::Way<'_>) -> Option<$crate::validate::ranges::Range> {
                T::range_at(if $keyword.is_empty() { way } else { way.item()? })
            }

            #[cfg(feature = "openapi")]
            fn constrain(schema: &mut $crate::validate::Constraints<'_>) {
                schema.items($keyword, T::constrain);
            }
        }
    };
}
pub(crate) use container;

container!([] Option<T>, "", |option, report, check| option.iter().for_each(|item| check(item, report)));
container!([] Box<T>, "", |item, report, check| check(item, report));
container!([] Rc<T>, "", |item, report, check| check(item, report));
container!([] Arc<T>, "", |item, report, check| check(item, report));
container!([] Vec<T>, "items", |items, report, check| in_order(items, report, check));
container!([] Box<[T]>, "items", |items, report, check| in_order(items, report, check));
container!([const N: usize] [T; N], "items", |items, report, check| in_order(items, report, check));
container!([] VecDeque<T>, "items", |items, report, check| in_order(items, report, check));
container!([] LinkedList<T>, "items", |items, report, check| in_order(items, report, check));
container!([] BTreeSet<T>, "items", |items, report, check| in_order(items, report, check));
#[cfg(feature = "std")]
container!([S] std::collections::HashSet<T, S>, "items", |items, report, check| in_order(items, report, check));

/// A map that implements `Validate` when its values do.
pub trait StandardMap {}

macro_rules! map {
    ([$($hasher:ident)?] $type:ty) => {
        impl<K, T, $($hasher)?> StandardMap for $type {}

        impl<K: Any, T: Validate, $($hasher)?> Validate for $type {
            fn check(&self, report: &mut Report) {
                by_key(self, |key| any_key(key), report, &mut |_, value, report| value.check(report));
            }

            fn range_at(way: Way<'_>) -> Option<Range> {
                T::range_at(way.item()?)
            }

            #[cfg(feature = "openapi")]
            fn constrain(schema: &mut super::Constraints<'_>) {
                schema.each(T::constrain);
            }
        }
    };
}

map!([] BTreeMap<K, T>);
#[cfg(feature = "std")]
map!([S] std::collections::HashMap<K, T, S>);

/// How a message names the keys of a map.
pub trait KeyName<K> {
    fn name(key: &K) -> String;
}

/// Names a key by its `Display`.
pub struct Displayed;

impl<K: Display> KeyName<K> for Displayed {
    fn name(key: &K) -> String {
        key.to_string()
    }
}

/// Names every key `*`.
pub struct Starred;

impl<K> KeyName<K> for Starred {
    fn name(_key: &K) -> String {
        "*".into()
    }
}

/// Calls `check` on each item, with `report` at that item's index.
pub(crate) fn in_order<'a, T: 'a>(
    items: impl IntoIterator<Item = &'a T>,
    report: &mut Report,
    check: &mut dyn FnMut(&T, &mut Report),
) {
    for (index, item) in items.into_iter().enumerate() {
        if report.is_full() {
            return;
        }
        report.step(Step::Index(index));
        check(item, report);
        report.leave();
    }
}

/// Calls `check` on each entry, with `report` at that entry's key.
pub(crate) fn by_key<'a, K: 'a, T: 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a T)>,
    name: impl Fn(&K) -> String,
    report: &mut Report,
    check: &mut dyn FnMut(&K, &T, &mut Report),
) {
    for (key, value) in map {
        if report.is_full() {
            return;
        }
        report.step(Step::Key(name(key)));
        check(key, value, report);
        report.leave();
    }
}

/// Names a key by downcasting it to the common key types, and gives `*` for any other. A bound
/// `K: Display` would be simpler, but a map with other keys would then not implement `Validate`.
fn any_key(key: &dyn Any) -> String {
    macro_rules! first_of {
        ($($type:ty),*) => { None$(.or_else(|| key.downcast_ref::<$type>().map(ToString::to_string)))* };
    }
    first_of!(String, Box<str>, char, u8, u16, u32, u64, usize, i8, i16, i32, i64)
        .unwrap_or_else(|| "*".into())
}
