//! An upload, part by part.

mod form;
mod part;
mod reader;
mod scanner;

pub use form::Multipart;
pub use part::Part;
