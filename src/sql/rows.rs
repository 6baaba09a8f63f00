use alloc::string::String;
use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use super::error::{Mismatch, SqlError};
use super::row::Row;
use crate::host::sql::{Table, Value};

/// What one statement of a [batch](crate::Sql::batch) gave.
#[derive(Clone, Debug)]
pub struct Rows {
    /// The text of the statement, for errors.
    pub(super) statement: String,
    pub(super) table: Table,
}

impl Rows {
    /// Every row.
    pub fn all<T: DeserializeOwned>(&self) -> Result<Vec<T>, SqlError> {
        self.table.rows.iter().map(|values| self.read(values)).collect()
    }

    /// The first row, if there is one.
    pub fn first<T: DeserializeOwned>(&self) -> Result<Option<T>, SqlError> {
        self.table.rows.first().map(|values| self.read(values)).transpose()
    }

    /// The only row. No row, or several, is an error.
    pub fn one<T: DeserializeOwned>(&self) -> Result<T, SqlError> {
        match &self.table.rows[..] {
            [values] => self.read(values),
            rows => Err(self.error(alloc::format!("it gave {} rows, and not one", rows.len()))),
        }
    }

    /// How many rows the statement inserted, updated or deleted.
    pub fn changes(&self) -> u64 {
        self.table.changes
    }

    fn read<T: DeserializeOwned>(&self, values: &[Value]) -> Result<T, SqlError> {
        let row = Row { names: &self.table.columns, values };
        T::deserialize(row).map_err(|Mismatch(cause)| self.error(cause))
    }

    fn error(&self, cause: String) -> SqlError {
        SqlError::in_statement(&self.statement, cause)
    }
}
