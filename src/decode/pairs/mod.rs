//! One serde `Deserializer` over name/value pairs, for queries, forms, paths, headers and cookies.
//!
//! Pairs carry no types, and serde tells a deserializer little about the type that it is filling:
//! not which fields have defaults, nor which names are aliases. So a pass that fails may teach
//! something (a [`lessons::Lesson`]), and is then run again. What can be learned is bounded by the
//! user's types, not by the input, so the whole stays linear.

mod deserializer;
mod fault;
mod fields;
mod guess;
mod items;
mod keys;
mod lessons;
mod node;
mod pair;
mod passes;
mod scalar;
mod selected;
mod swallowed;

pub(crate) use pair::{FILE_PART, File, Pair, Source};
pub(crate) use passes::{Decoded, decode};
pub(crate) use selected::decode_selected;

pub(crate) const MAX_PAIRS: usize = 10_000;
pub(crate) const MAX_DEPTH: usize = 128;
