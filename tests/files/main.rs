//! `Content`, `Files` and `Multipart`, natively, through the public API.
#![cfg(feature = "std")]

#[path = "../properties/seeded.rs"]
#[allow(dead_code)]
mod seeded;

mod agreement;
#[cfg(feature = "compression")]
mod compression;
mod conditions;
mod content;
mod dir;
#[cfg(feature = "openapi")]
mod document;
mod multipart;
mod ranges;
mod send;
mod table;
