//! What keeps a component small. Users build at `opt-level = 3`, which unrolls and inlines much
//! that runs once a request at most.

mod outlined;
mod text;
mod used;

pub(crate) use outlined::Outlined;
pub(crate) use text::{
    append, concat, decimal, display, hex, piece, push, same, split, starts_with,
};
pub(crate) use used::Used;
