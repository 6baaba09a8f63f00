//! One serde `Deserializer` over name/value pairs, for queries, forms, paths, headers and cookies.
//!
//! The names form a tree (`tree`, `split`), and serde walks it (`deserializer`, `fields`, `items`,
//! `keys`, `variant`). But serde keeps much of a type to itself, such as which fields have defaults, and it
//! stops at the first error. So a pass that fails leaves a fact about the type (`facts`) or an error
//! (`report`), and `passes` runs another, which skips what has been read. For the values that serde
//! buffers, `forms` finds the one at fault (`buffer`), and how else to offer it (`offer`, `lesson`, `guess`).

mod buffer;
mod deserializer;
mod facts;
mod fields;
mod forms;
mod guess;
mod indexes;
mod items;
mod keys;
mod lesson;
mod offer;
mod pair;
mod pass;
mod passes;
mod report;
mod scalar;
mod selected;
mod split;
mod tree;
mod value;
mod variant;

pub(crate) use indexes::Renamer;
pub(crate) use pair::{FILE_PART, File, Pair, Source};
pub(crate) use passes::{Decoded, decode};
pub(crate) use selected::decode_selected;
