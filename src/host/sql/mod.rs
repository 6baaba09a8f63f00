//! The back ends of `Sql`. Each gives a `Database` with two functions:
//!
//! ```text
//! fn open(name: &str) -> Result<Database, String>;
//! async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String>;
//! ```
//!
//! `run` gets one query or more, runs them as one transaction, and gives a table for each. An error
//! that comes from SQLite must start with SQLite's own words, as a unique violation is told by them.

mod data;

#[cfg(all(feature = "sql", any(test, all(target_family = "wasm", not(feature = "spin")))))]
mod folder;
#[cfg(not(target_family = "wasm"))]
mod memory;
#[cfg(all(target_family = "wasm", feature = "spin"))]
mod spin;
#[cfg(any(not(target_family = "wasm"), all(feature = "sql", not(feature = "spin"))))]
mod sqlite;

#[cfg(all(target_family = "wasm", not(any(feature = "sql", feature = "spin"))))]
compile_error!("`sql-api` has no back end: turn on the feature `sql`, or that of your host");

pub(crate) use data::{Query, Table, Value, Verb};
#[cfg(all(target_family = "wasm", feature = "sql", not(feature = "spin")))]
pub(crate) use folder::Database;
#[cfg(not(target_family = "wasm"))]
pub(crate) use memory::Database;
#[cfg(all(target_family = "wasm", feature = "spin"))]
pub(crate) use spin::Database;
