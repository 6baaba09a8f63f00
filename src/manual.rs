//! The README and the pages of docs/, so that their Rust snippets run as doctests.

#[doc = include_str!("../README.md")]
struct Readme;
