//! Queries on a connection of rusqlite's.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, Result, Transaction, params_from_iter};

use super::data::{Query, Table, Value, Verb};

/// Runs `queries` in a new transaction, which is rolled back unless the caller commits it.
pub(super) fn begin<'a>(
    connection: &'a Connection,
    queries: &[&Query],
) -> Result<(Transaction<'a>, Vec<Table>)> {
    let transaction = connection.unchecked_transaction()?;
    let tables = queries.iter().map(|query| run(connection, query)).collect::<Result<_>>()?;
    Ok((transaction, tables))
}

fn run(connection: &Connection, query: &Query) -> Result<Table> {
    let mut statement = connection.prepare(&query.text)?;
    let columns: Vec<String> = statement.column_names().map(String::from).collect();
    let rows = statement
        .query_map(params_from_iter(query.parameters.iter().map(borrowed)), |row| {
            (0..columns.len()).map(|column| row.get_ref(column).map(owned)).collect()
        })?
        .collect::<Result<_>>()?;
    let changes = if query.verb == Verb::Change { connection.changes() } else { 0 };
    Ok(Table { columns, rows, changes })
}

fn owned(value: ValueRef<'_>) -> Value {
    match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Value::Integer(integer),
        ValueRef::Real(real) => Value::Real(real),
        // SQLite does not check that its text is UTF-8.
        ValueRef::Text(bytes) => match str::from_utf8(bytes) {
            Ok(text) => Value::Text(text.to_string()),
            Err(_) => Value::Blob(bytes.into()),
        },
        ValueRef::Blob(bytes) => Value::Blob(bytes.into()),
    }
}

fn borrowed(value: &Value) -> ValueRef<'_> {
    match value {
        Value::Null => ValueRef::Null,
        Value::Integer(integer) => ValueRef::Integer(*integer),
        Value::Real(real) => ValueRef::Real(*real),
        Value::Text(text) => ValueRef::Text(text.as_bytes()),
        Value::Blob(bytes) => ValueRef::Blob(bytes),
    }
}
