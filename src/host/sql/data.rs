//! What goes to a back end, and what comes back.

use alloc::string::String;
use alloc::vec::Vec;

/// A value of one of SQLite's five storage classes.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
    Blob(Vec<u8>),
}

/// Exactly one statement, which does not begin or end a transaction.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub(crate) text: String,
    pub(crate) parameters: Vec<Value>,
    pub(crate) verb: Verb,
}

/// What a statement does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verb {
    /// `SELECT` or `VALUES`.
    Read,
    /// `INSERT`, `REPLACE`, `UPDATE` or `DELETE`.
    Change,
    /// Any other, such as `CREATE`.
    Other,
}

/// The result of one query.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<Value>>,
    /// SQLite's `changes()` after a [`Verb::Change`], and 0 after any other query.
    pub(crate) changes: u64,
}
