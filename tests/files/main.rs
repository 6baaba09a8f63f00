//! `Content`, `Files` and `Multipart`, natively, through the public API.
#![cfg(feature = "std")]

#[path = "../properties/seeded.rs"]
#[allow(dead_code)]
mod seeded;

mod agreement;
mod conditions;
mod content;
mod dir;
mod multipart;
mod ranges;
mod send;
mod table;
