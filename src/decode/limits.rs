//! The limits on input, which docs/configuration.md lists.

pub(super) const MAX_PAIRS: usize = 10_000;
pub(super) const MAX_DEPTH: usize = 128;
