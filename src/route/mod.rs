//! Matching a table that was built at compile time, by the rules of Go's `ServeMux`.
//! `matchit` needs std, builds its tree at run time, and has other rules.

mod clean;
mod matched;
mod table;
mod tree;

pub(crate) use matched::Matched;
#[cfg(feature = "openapi")]
pub(crate) use table::Arms;
pub use table::{Table, Visit, wrap};
pub use tree::{Host, Node, Patterns, Route, Tree};
