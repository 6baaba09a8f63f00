//! One serde `Deserializer` over name/value pairs, for queries, forms, paths, headers and cookies.
//!
//! The names form a tree (`tree`, `split`), and serde walks it (`deserializer`, `fields`, `items`,
//! `keys`, `variant`). One walk, which is one call of `T::deserialize`, is a *pass*. serde does not
//! say which fields have defaults, and it stops at the first error. So a failed pass records a fact
//! about the type (`facts`) or an error (`report`), and `passes` runs another.
//!
//! A *rehearsal* is a pass that only looks for more facts and errors. It skips what has been read
//! and offers placeholders for values that failed, so its result is discarded.
//!
//! Where serde buffers a value, as under `flatten`, it does not say which type it wants. `forms`
//! finds the value that it refused (`buffer`), and picks another `Form` to offer it in, such as a
//! number in place of text (`offer`, `lesson`). Values that are known to share a type share what is
//! learned (`guess`, `maps`), and rehearsals go through a large value in stretches (`scan`, `wide`).
//! `spill` finds the refusals that a flattened `Option` hides, and `budget` bounds the passes.

mod budget;
mod buffer;
mod deserializer;
mod facts;
mod fields;
mod forms;
mod gap;
mod guess;
mod indexes;
mod items;
mod keys;
mod lesson;
mod maps;
mod members;
mod offer;
mod pair;
mod pass;
mod passes;
mod report;
mod scalar;
mod scan;
mod selected;
mod spill;
mod split;
mod tree;
mod value;
mod variant;
mod wide;

pub(crate) use indexes::Renamer;
pub(crate) use pair::{FILE_PART, File, Pair, Source};
pub(crate) use passes::{Decoded, decode};
pub(crate) use selected::decode_selected;
