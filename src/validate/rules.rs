//! The rules that `derive(Validate)` calls.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::Display;

use crate::lean::{concat, display};

#[cfg(feature = "regex")]
pub use super::regex::Automaton;
pub use super::terms::{Limit, Wording};
use super::{Report, ValidationError, formats};

pub fn require(report: &mut Report, wording: Wording, rule: &str, holds: bool, complaint: &str) {
    if !holds {
        report.broken(wording.code.unwrap_or(rule), wording.message, complaint);
    }
}

macro_rules! formats {
    ($($rule:ident $complaint:literal,)*) => {$(
        pub fn $rule(report: &mut Report, wording: Wording, value: &(impl Text + ?Sized)) {
            require(report, wording, stringify!($rule), formats::$rule(value.text()), $complaint);
        }
    )*};
}

formats! {
    email "must be a valid email address",
    url "must be a valid URL",
    uri "must be a valid URI",
    uuid "must be a valid UUID",
    alpha "must hold only letters",
    alphanumeric "must hold only letters and digits",
    numeric "must be a number",
}

pub fn contains(
    report: &mut Report,
    wording: Wording,
    value: &(impl Text + ?Sized),
    pattern: &str,
) {
    if !value.text().contains(pattern) {
        require(report, wording, "contains", false, &format!("must contain \"{pattern}\""));
    }
}

/// `is_match` says whether a text matches the regular expression `pattern`.
pub fn regex(
    report: &mut Report,
    wording: Wording,
    value: &(impl Text + ?Sized),
    is_match: impl FnOnce(&str) -> bool,
    pattern: &dyn Display,
) {
    if !is_match(value.text()) {
        require(report, wording, "regex", false, &format!("must match the pattern {pattern}"));
    }
}

pub fn length(
    report: &mut Report,
    wording: Wording,
    value: &(impl Length + ?Sized),
    limit: Limit,
    bound: u64,
) {
    let (length, unit) = value.length();
    if !limit.holds(&(length as u64), &bound) {
        require(report, wording, "length", false, &limit.of_length(bound, unit));
    }
}

/// `shown` is the bound as it was written, where it is a literal: formatting a float takes 20 KiB.
/// No value is within a bound that its type cannot hold, which is `None`.
pub fn range<T: PartialOrd>(
    report: &mut Report,
    wording: Wording,
    value: &T,
    limit: Limit,
    bound: Option<T>,
    shown: &dyn Display,
) {
    if !bound.is_some_and(|bound| limit.holds(value, &bound)) {
        let words = concat(&["must be ", limit.words(), " ", &display(shown)]);
        require(report, wording, "range", false, &words);
    }
}

pub fn custom(
    report: &mut Report,
    wording: Wording,
    outcome: Result<(), impl Into<ValidationError>>,
) {
    if let Err(error) = outcome {
        error.into().note(report, wording);
    }
}

#[diagnostic::on_unimplemented(
    message = "this rule is for text, and `{Self}` is not text",
    note = "text is any type with `AsRef<str>`"
)]
pub trait Text {
    fn text(&self) -> &str;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + ?Sized> Text for T {
    fn text(&self) -> &str {
        self.as_ref()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length",
    note = "`length` is for text, lists and maps; a number takes `range`"
)]
pub trait Length {
    /// The length, and what it counts.
    fn length(&self) -> (usize, &'static str);
}

macro_rules! lengths {
    ($this:ident: $([$($generics:tt)*] $type:ty),* => $length:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Length for $type {
            fn length(&self) -> (usize, &'static str) {
                let $this = self;
                $length
            }
        }
    )*};
}

lengths!(text: [] str, [] String => (text.chars().count(), "character"));
lengths!(items: [T] [T], [T, const N: usize] [T; N], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>, [K, V] BTreeMap<K, V> => (items.len(), "item"));
#[cfg(feature = "std")]
lengths!(items: [T, S] std::collections::HashSet<T, S>, [K, V, S] std::collections::HashMap<K, V, S> => (items.len(), "item"));
lengths!(pointer: [T: Length + ?Sized] &T, [T: Length + ?Sized] Box<T>, [T: Length + ?Sized] Rc<T>, [T: Length + ?Sized] Arc<T>, [T: Length + ToOwned + ?Sized] Cow<'_, T> => T::length(pointer));

#[diagnostic::on_unimplemented(
    message = "`required` does nothing for `{Self}`",
    note = "a field that is not an `Option` is required already"
)]
pub trait Given {
    fn is_given(&self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T> Given for Option<T> {
    fn is_given(&self) -> bool {
        self.is_some()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Length> Given for T {
    fn is_given(&self) -> bool {
        self.length().0 > 0
    }
}
