use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::error::{SqlError, unique_violation};
use super::json::JsonText;
use super::statement::Statement;
use super::syntax;
use crate::config::Config;
use crate::host::sql::{Database, Query, Table, Value};

/// Cloudflare's `wrangler` keeps this table, so each of us sees what the other has applied.
const CREATE_TABLE: &str = "CREATE TABLE IF NOT EXISTS d1_migrations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE,
    applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
)";

/// Fails if a name in the list `?1` has not been applied. Outside a trigger SQLite has no `RAISE`,
/// so this uses a JSON path that is not valid, which the error quotes.
const CHECK: &str = "SELECT json_extract('{}', 'pending migration ' || value) FROM json_each(?1)
    WHERE NOT EXISTS (SELECT 1 FROM d1_migrations WHERE name = value)";

/// The files that bring a database's schema up to date, in order. [`migrations!`](crate::migrations)
/// reads them from a folder.
#[derive(Clone, Copy, Debug)]
pub struct Migrations(pub(super) &'static [(&'static str, &'static str)]);

impl Migrations {
    /// Migrations from the name and the SQL of each. A name is what marks one as applied.
    ///
    /// ```
    /// use mint_wasi::sql::Migrations;
    ///
    /// Migrations::new(&[("0001_notes.sql", "CREATE TABLE notes (text TEXT NOT NULL)")]);
    /// ```
    pub const fn new(files: &'static [(&'static str, &'static str)]) -> Self {
        Self(files)
    }

    /// A query to put in front of others. It fails, and so stops them, unless all are applied.
    pub(super) fn check(self) -> Result<Query, String> {
        let names: Vec<_> = self.0.iter().map(|(name, _)| name).collect();
        Statement::new(CHECK, (JsonText(names),)).into_query()
    }

    /// Whether an error is that of the [check](Self::check).
    pub(super) fn are_pending(cause: &str) -> bool {
        cause.starts_with("no such table: d1_migrations") || cause.contains("'pending migration ")
    }

    pub(super) async fn apply(self, database: &Database) -> Result<(), SqlError> {
        let list = [CREATE_TABLE, "SELECT name FROM d1_migrations"];
        let listing = run(database, list.map(|text| Statement::new(text, ()))).await;
        let listing = listing.map_err(|cause| SqlError::new("the list of migrations", cause))?;
        let applied = || listing.iter().flat_map(|table| &table.rows).flatten();
        for (name, script) in self.0 {
            if applied().any(|value| matches!(value, Value::Text(text) if text == name)) {
                continue;
            }
            // The name goes in first, so that of two instances only one gets to run the script.
            let claim = Statement::new("INSERT INTO d1_migrations (name) VALUES (?)", (name,));
            let script = syntax::split(script).into_iter().map(|text| Statement::new(text, ()));
            if let Err(cause) = run(database, [claim].into_iter().chain(script)).await
                && unique_violation(&cause) != Some("d1_migrations.name")
            {
                // The name is part of the cause, which must not pass for that of the handler's statement.
                return Err(SqlError::new("a migration failed", format!("{name}: {cause}")));
            }
        }
        Ok(())
    }
}

async fn run(
    database: &Database,
    statements: impl IntoIterator<Item = Statement>,
) -> Result<Vec<Table>, String> {
    let queries = statements.into_iter().map(Statement::into_query);
    let queries = queries.collect::<Result<Vec<_>, _>>()?;
    database.run(&Vec::from_iter(&queries)).await
}

impl Config {
    /// The migrations of the default database, which [`Sql`](crate::Sql) applies before its first
    /// statement.
    pub fn migrations(mut self, migrations: Migrations) -> Self {
        self.migrations = migrations.0;
        self
    }
}
