//! What must hold for any bytes at all. The targets in `fuzz/` run these same files.

pub mod cookies;
pub mod json;
pub mod media_types;
pub mod multipart;
pub mod pairs;
pub mod paths;
