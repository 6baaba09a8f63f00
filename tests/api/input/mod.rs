//! From a request to a handler's arguments.

mod cookies;
mod custom;
mod flatten;
mod form;
mod headers;
mod json;
mod limits;
mod multipart;
mod optional;
mod pairs;
mod path;
mod raw;
mod serde_attributes;
