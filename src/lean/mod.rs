//! What keeps a component small. Users build at `opt-level = 3`, which unrolls and inlines much
//! that runs once a request at most.

mod text;
mod used;

pub(crate) use text::{append, concat, decimal, display, hex, piece, same, split, starts_with};
pub(crate) use used::Used;
