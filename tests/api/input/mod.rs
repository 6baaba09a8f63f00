//! From a request to a handler's arguments.

mod json;
