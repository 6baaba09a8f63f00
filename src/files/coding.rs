//! The codings in which a file may have been compressed beforehand, and how much a client likes each.

pub(super) use crate::decode::coding::weight;

/// Each coding with the ending of its files. The first wins a tie, as it gives the smaller file.
pub(super) const CODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];
