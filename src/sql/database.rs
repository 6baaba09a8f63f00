use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::error::{SqlError, quoted};
use super::migrations::Migrations;
use super::rows::Rows;
use super::statement::Statement;
use crate::error::{Error, shorten};
use crate::extract::Extractor;
use crate::host::sql::{Database, Query, Table};
use crate::message::Request;

const DEFAULT: &str = "default";

/// A database that speaks SQLite's dialect. As an argument, it is the one named `default`.
///
/// Each call is a transaction of its own. Its parameters are a tuple, with a value for each `?` or
/// `?NUMBER`. A row is read into a struct by the columns' names, into a tuple by their order, or
/// into a plain value if there is one column.
///
/// ```
/// use mint_wasi::sql::SqlError;
/// use mint_wasi::{Path, Sql};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Note { id: i64, text: String, done: bool }
///
/// async fn read(sql: Sql, Path(id): Path<i64>) -> Result<Option<Note>, SqlError> {
///     sql.first("SELECT id, text, done FROM notes WHERE id = ?", (id,)).await
/// }
/// ```
#[derive(Clone)]
pub struct Sql {
    database: Rc<Database>,
    /// The migrations, until they are known to be applied.
    unchecked: Cell<Migrations>,
}

impl Sql {
    /// Opens a database by its name, which is 1 to 64 of `a-z`, `0-9`, `_` and `-`.
    pub async fn open(name: &str) -> Result<Self, SqlError> {
        let fail = |cause| SqlError::new(&format!("the database {:?}", shorten(name)), cause);
        let is_allowed = |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-');
        if !(1..=64).contains(&name.len()) || !name.bytes().all(is_allowed) {
            return Err(fail("a name is 1 to 64 of a-z, 0-9, _ and -".into()));
        }
        let database = Rc::new(Database::open(name).map_err(fail)?);
        let files = if name == DEFAULT { crate::config::read(|it| it.migrations) } else { &[] };
        Ok(Self { database, unchecked: Cell::new(Migrations(files)) })
    }

    /// Applies `migrations` before the next statement, in place of any in the configuration.
    #[must_use]
    pub fn migrations(self, migrations: Migrations) -> Self {
        Self { unchecked: Cell::new(migrations), ..self }
    }

    /// Runs a statement, and gives the number of rows that it inserted, updated or deleted.
    pub async fn execute(&self, text: &str, parameters: impl Serialize) -> Result<u64, SqlError> {
        Ok(self.run_one(Statement::new(text, parameters)).await?.changes())
    }

    /// Runs a statement, and gives every row.
    pub async fn all<T: DeserializeOwned>(
        &self,
        text: &str,
        parameters: impl Serialize,
    ) -> Result<Vec<T>, SqlError> {
        self.run_one(Statement::new(text, parameters)).await?.all()
    }

    /// Runs a statement, and gives its first row, if it has one.
    pub async fn first<T: DeserializeOwned>(
        &self,
        text: &str,
        parameters: impl Serialize,
    ) -> Result<Option<T>, SqlError> {
        self.run_one(Statement::new(text, parameters)).await?.first()
    }

    /// Runs a statement that gives exactly one row, such as a count or an `INSERT … RETURNING`.
    pub async fn one<T: DeserializeOwned>(
        &self,
        text: &str,
        parameters: impl Serialize,
    ) -> Result<T, SqlError> {
        self.run_one(Statement::new(text, parameters)).await?.one()
    }

    /// Runs statements in order as one transaction: if one fails, none has any effect. It gives the
    /// rows of each.
    ///
    /// ```
    /// use mint_wasi::Sql;
    /// use mint_wasi::sql::{SqlError, Statement};
    ///
    /// async fn transfer(sql: &Sql, from: i64, to: i64, cents: i64) -> Result<i64, SqlError> {
    ///     let add = "UPDATE accounts SET cents = cents + ? WHERE id = ? RETURNING cents";
    ///     let both = [Statement::new(add, (-cents, from)), Statement::new(add, (cents, to))];
    ///     sql.batch(both).await?[0].one()
    /// }
    /// ```
    pub async fn batch(
        &self,
        statements: impl IntoIterator<Item = Statement>,
    ) -> Result<Vec<Rows>, SqlError> {
        let check = |statement: Statement| {
            let text = statement.text.clone();
            statement.into_query().map_err(|cause| SqlError::in_statement(&text, cause))
        };
        let queries = statements.into_iter().map(check).collect::<Result<Vec<_>, _>>()?;
        let tables = self.run(&queries).await?;
        let rows = |(query, table): (Query, _)| Rows { statement: query.text, table };
        Ok(queries.into_iter().zip(tables).map(rows).collect())
    }

    async fn run_one(&self, statement: Statement) -> Result<Rows, SqlError> {
        let rows = self.batch([statement]).await?.pop();
        rows.ok_or_else(|| SqlError::new("the host", "it gave no result".into()))
    }

    async fn run(&self, queries: &[Query]) -> Result<Vec<Table>, SqlError> {
        let Some(first) = queries.first() else { return Ok(Vec::new()) };
        let fail = |cause: String| match queries.len() {
            1 => SqlError::in_statement(&first.text, cause),
            _ => SqlError::new(&format!("the batch that starts {}", quoted(&first.text)), cause),
        };
        let migrations = self.unchecked.get();
        if !migrations.0.is_empty() {
            // The check goes in the same transaction, so it costs no second lock or round trip.
            let check = migrations.check().map_err(fail)?;
            match self.database.run(&Vec::from_iter([&check].into_iter().chain(queries))).await {
                Ok(tables) => {
                    self.unchecked.set(Migrations(&[]));
                    return Ok(tables.into_iter().skip(1).collect());
                }
                Err(cause) if Migrations::are_pending(&cause) => {
                    migrations.apply(&self.database).await?;
                    self.unchecked.set(Migrations(&[]));
                }
                Err(cause) => return Err(fail(cause)),
            }
        }
        self.database.run(&Vec::from_iter(queries)).await.map_err(fail)
    }
}

impl Extractor for Sql {
    async fn extract(_: &mut Request) -> Result<Self, Error> {
        Ok(Self::open(DEFAULT).await?)
    }
}

impl fmt::Debug for Sql {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Sql").finish_non_exhaustive()
    }
}
