//! Types that hold values with rules.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;

use super::Report;
use super::report::Step;

/// Something whose items are checked in its place.
pub trait Container {
    /// What it holds.
    type Item;

    /// Calls `check` on each item, with `report` at that item.
    fn each(&self, report: &mut Report, check: &mut dyn FnMut(&Self::Item, &mut Report));
}

/// Implements `Container`, and through it `Validate`. A JSON schema describes the items under
/// `$keyword`, or in its own place if that is empty.
macro_rules! container {
    ([$($generics:tt)*] $type:ty, $keyword:literal, |$this:ident, $report:ident, $check:ident| $each:expr) => {
        impl<T, $($generics)*> $crate::validate::Container for $type {
            type Item = T;

            fn each(&self, $report: &mut $crate::validate::Report, $check: &mut dyn FnMut(&T, &mut $crate::validate::Report)) {
                let $this = self;
                $each
            }
        }

        impl<T: $crate::validate::Validate, $($generics)*> $crate::validate::Validate for $type {
            fn check(&self, report: &mut $crate::validate::Report) {
                $crate::validate::Container::each(self, report, &mut T::check);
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
container!([K: Any] BTreeMap<K, T>, "additionalProperties", |map, report, check| by_key(map, report, check));
#[cfg(feature = "std")]
container!([S] std::collections::HashSet<T, S>, "items", |items, report, check| in_order(items, report, check));
#[cfg(feature = "std")]
container!([K: Any, S] std::collections::HashMap<K, T, S>, "additionalProperties", |map, report, check| by_key(map, report, check));

fn in_order<'a, T: 'a>(
    items: impl IntoIterator<Item = &'a T>,
    report: &mut Report,
    check: &mut dyn FnMut(&T, &mut Report),
) {
    walk(
        items.into_iter().enumerate().map(|(index, item)| (Step::Index(index), item)),
        report,
        check,
    );
}

fn by_key<'a, K: Any, T: 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a T)>,
    report: &mut Report,
    check: &mut dyn FnMut(&T, &mut Report),
) {
    walk(map.into_iter().map(|(key, item)| (Step::Key(wire_key(key)), item)), report, check);
}

fn walk<'a, T: 'a>(
    items: impl Iterator<Item = (Step, &'a T)>,
    report: &mut Report,
    check: &mut dyn FnMut(&T, &mut Report),
) {
    for (step, item) in items {
        if report.is_full() {
            return;
        }
        report.step(step);
        check(item, report);
        report.leave();
    }
}

/// A bound such as `Display` would leave a map with other keys unchecked, in silence.
fn wire_key(key: &dyn Any) -> String {
    macro_rules! first_of {
        ($($type:ty),*) => { None$(.or_else(|| key.downcast_ref::<$type>().map(ToString::to_string)))* };
    }
    first_of!(String, Box<str>, char, u8, u16, u32, u64, usize, i8, i16, i32, i64)
        .unwrap_or_else(|| "*".into())
}
