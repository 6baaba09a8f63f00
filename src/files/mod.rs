//! Files, out and in: ranges and conditional requests, a folder as a table, and streamed uploads.

mod conditions;
mod content;
#[cfg(feature = "std")]
mod dir;
mod disposition;
mod embedded;
mod etag;
mod folder;
mod media_type;
mod multipart;
mod path;
mod preconditions;
mod ranges;
mod source;
mod table;

pub use content::Content;
pub use embedded::EmbeddedFile;
pub use multipart::{Multipart, Part};
pub use preconditions::Preconditions;
pub use table::{Files, embedded_table};
