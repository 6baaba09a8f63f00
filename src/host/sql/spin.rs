//! Spin's SQLite.
//!
//! These calls block on WASI 0.3 too. So nothing else of the instance runs in the middle of a
//! transaction, and a handler that is dropped never leaves one open.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use bindings::spin::sqlite::sqlite::{self as host, Connection};

use super::data::{Query, Table, Value, Verb};

mod bindings {
    wit_bindgen::generate!({ path: "wit/spin-sqlite", world: "mint-sql", std_feature });
}

/// Spin waits 5 seconds for the lock on each attempt, and does not serve its waiters in order.
const ATTEMPTS: usize = 6;

pub(crate) struct Database(Connection);

impl Database {
    pub(crate) fn open(name: &str) -> Result<Self, String> {
        Connection::open(name).map(Self).map_err(|error| match error {
            host::Error::AccessDenied => format!(
                "the component may not open it: add \"{name}\" to `sqlite_databases` in spin.toml"
            ),
            host::Error::NoSuchDatabase => {
                format!("Spin does not know it: add [sqlite_database.{name}] to its runtime config")
            }
            other => explain(other),
        })
    }

    pub(crate) async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String> {
        for _ in 1..ATTEMPTS {
            match self.transact(queries) {
                Err(host::Error::Io(message)) if message == "database is locked" => {}
                outcome => return outcome.map_err(explain),
            }
        }
        self.transact(queries).map_err(explain)
    }

    fn transact(&self, queries: &[&Query]) -> Result<Vec<Table>, host::Error> {
        let run_all = || queries.iter().map(|query| self.query(query)).collect();
        let only_reads = queries.iter().all(|query| query.verb == Verb::Read);
        if only_reads && queries.len() == 1 {
            return run_all();
        }
        // A transaction that reads first would fail at its first write, without waiting for the lock.
        self.0.execute(if only_reads { "BEGIN" } else { "BEGIN IMMEDIATE" }, &[])?;
        let outcome = run_all().and_then(|tables| self.0.execute("COMMIT", &[]).map(|_| tables));
        if outcome.is_err() {
            // This fails if SQLite has already rolled back by itself.
            let _ = self.0.execute("ROLLBACK", &[]);
        }
        outcome
    }

    fn query(&self, query: &Query) -> Result<Table, host::Error> {
        let parameters: Vec<_> = query.parameters.iter().cloned().map(to_host).collect();
        let host::QueryResult { columns, rows } = self.0.execute(&query.text, &parameters)?;
        let rows = rows.into_iter().map(|row| row.values.into_iter().map(from_host).collect());
        let changes = if query.verb == Verb::Change { self.0.changes() } else { 0 };
        Ok(Table { columns, rows: rows.collect(), changes })
    }
}

fn explain(error: host::Error) -> String {
    match error {
        host::Error::Io(message) => without_libsql_wrapping(&message).unwrap_or(&message).into(),
        host::Error::DatabaseFull => "the database is full: free some space".into(),
        other => format!("Spin answered {other:?}"),
    }
}

/// SQLite's words within the message of a libSQL server, which quotes them.
fn without_libsql_wrapping(message: &str) -> Option<&str> {
    let (_, words) = message.strip_prefix("Hrana: ")?.split_once("SQLite error: ")?;
    words.split(['"', '`']).next()
}

fn to_host(value: Value) -> host::Value {
    match value {
        Value::Null => host::Value::Null,
        Value::Integer(integer) => host::Value::Integer(integer),
        Value::Real(real) => host::Value::Real(real),
        Value::Text(text) => host::Value::Text(text),
        Value::Blob(bytes) => host::Value::Blob(bytes),
    }
}

fn from_host(value: host::Value) -> Value {
    match value {
        host::Value::Null => Value::Null,
        host::Value::Integer(integer) => Value::Integer(integer),
        host::Value::Real(real) => Value::Real(real),
        host::Value::Text(text) => Value::Text(text),
        host::Value::Blob(bytes) => Value::Blob(bytes),
    }
}
