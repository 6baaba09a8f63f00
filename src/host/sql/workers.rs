//! A Worker's D1 database. The npm package finds the binding, and makes up for what D1's API lacks.

use alloc::string::String;
use alloc::vec::Vec;

use self::bindings::mint::workers::sql as host;
use super::data::{Query, Table, Value, Verb};

mod bindings {
    wit_bindgen::generate!({ path: "wit/workers.wit", world: "with-sql", std_feature });
}

pub(crate) struct Database {
    name: String,
}

impl Database {
    pub(crate) fn open(name: &str) -> Result<Self, String> {
        host::open(name).map(|()| Self { name: name.into() })
    }

    pub(crate) async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String> {
        let queries: Vec<_> = queries.iter().copied().map(query_to_host).collect();
        Ok(host::run(&self.name, &queries)?.into_iter().map(table_from_host).collect())
    }
}

fn query_to_host(query: &Query) -> host::Query {
    host::Query {
        text: query.text.clone(),
        parameters: query.parameters.iter().cloned().map(value_to_host).collect(),
        verb: match query.verb {
            Verb::Read => host::Verb::Read,
            Verb::Change => host::Verb::Change,
            Verb::Other => host::Verb::Other,
        },
    }
}

fn table_from_host(host::Table { columns, rows, changes }: host::Table) -> Table {
    let rows = rows.into_iter().map(|row| row.into_iter().map(value_from_host).collect());
    Table { columns, rows: rows.collect(), changes }
}

fn value_to_host(value: Value) -> host::Value {
    match value {
        Value::Null => host::Value::Null,
        Value::Integer(integer) => host::Value::Integer(integer),
        Value::Real(real) => host::Value::Real(real),
        Value::Text(text) => host::Value::Text(text),
        Value::Blob(bytes) => host::Value::Blob(bytes),
    }
}

fn value_from_host(value: host::Value) -> Value {
    match value {
        host::Value::Null => Value::Null,
        host::Value::Integer(integer) => Value::Integer(integer),
        host::Value::Real(real) => Value::Real(real),
        host::Value::Text(text) => Value::Text(text),
        host::Value::Blob(bytes) => Value::Blob(bytes),
    }
}
