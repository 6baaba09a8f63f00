//! The back ends of `Sql`. Each gives a `Database` with two functions:
//!
//! ```text
//! fn open(name: &str) -> Result<Database, String>;
//! async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String>;
//! ```
//!
//! `run` gets one query or more, runs them as one transaction, and gives a table for each. An error
//! that comes from SQLite must start with SQLite's own words, as a unique violation is told by them.
//!
//! Natively the back end is always `memory`. In a component it is the first of `spin` and `workers`
//! whose feature is on, or else `folder`.

mod data;

pub(crate) use data::{Query, Table, Value, Verb};

cfg_select! {
    not(target_family = "wasm") => {
        #[cfg(all(test, feature = "sql"))]
        mod folder;
        mod memory;
        mod sqlite;
        pub(crate) use memory::Database;
    }
    feature = "spin" => {
        mod spin;
        pub(crate) use spin::Database;
    }
    feature = "workers" => {
        mod workers;
        pub(crate) use workers::Database;
    }
    feature = "sql" => {
        mod folder;
        mod sqlite;
        pub(crate) use folder::Database;
    }
    _ => {
        compile_error!("`sql-api` has no back end: turn on the feature `sql`, or that of your host");
    }
}
