//! From what a handler returns or writes to what the client gets.

mod cookies;
mod events;
mod framing;
mod text;
mod values;
mod writer;
