use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error as StdError;
use core::{fmt, iter};

use super::FieldError;
use crate::wire::{Headers, StatusCode};

/// Who settled an error's status. Within one chain, the greatest wins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Author {
    /// One of our own failures, or an error whose status was inferred.
    Library,
    Extractor,
    Handler,
}

/// The status and words of an error.
///
/// Our error types offer it as their `source()`. Wrappers such as `anyhow::Error` and thiserror's
/// `transparent` hide the error that they hold from a downcast, but they pass its source on.
#[derive(Clone)]
pub(super) struct Verdict {
    pub(super) author: Author,
    pub(super) status: StatusCode,
    /// Empty for the status's own tag.
    pub(super) tag: String,
    pub(super) message: String,
    pub(super) headers: Headers,
    pub(super) fields: Vec<FieldError>,
}

impl Verdict {
    pub(super) fn new(author: Author, status: StatusCode, tag: String, message: String) -> Self {
        Self { author, status, tag, message, headers: Headers::default(), fields: Vec::new() }
    }

    /// The `Debug` of the errors that users hold.
    pub(super) fn debug(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}: {}", self.status.digits(), self.tag, self.message)
    }

    #[inline(never)]
    pub(super) fn find<'a>(error: &'a (dyn StdError + 'static)) -> Option<&'a Self> {
        let mut best: Option<&Self> = None;
        for verdict in chain(error).filter_map(|link| link.downcast_ref::<Self>()) {
            best = best.filter(|best| best.author >= verdict.author).or(Some(verdict));
        }
        best
    }
}

impl Default for Verdict {
    fn default() -> Self {
        Self::new(Author::Library, StatusCode::OK, String::new(), String::new())
    }
}

impl fmt::Display for Verdict {
    #[inline(never)]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("status ")?;
        formatter.write_str(&self.status.digits())
    }
}

// The vtable of `dyn Error` puts this in most components, so it is kept short.
impl fmt::Debug for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl StdError for Verdict {}

/// An error and its sources. The bound ends a chain that leads back to itself.
pub(super) fn chain<'a>(
    error: &'a (dyn StdError + 'static),
) -> impl Iterator<Item = &'a (dyn StdError + 'static)> {
    iter::successors(Some(error), |&link| link.source()).take(128)
}
