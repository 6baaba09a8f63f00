//! The notes, in Spin's default SQLite database.

use mint_wasi::{Error, Validate};
use serde::{Deserialize, Serialize};
use spin_sdk::sqlite::{Connection, RowResult, Value};

#[derive(Serialize)]
pub struct Note {
    pub id: i64,
    pub text: String,
}

#[derive(Serialize, Deserialize, Validate)]
pub struct Content {
    #[validate(length(min = 1, max = 10_000))]
    pub text: String,
}

pub struct Notebook(Connection);

impl Notebook {
    /// Makes the table on first use, so that `spin up` needs no migration step.
    pub async fn open() -> Result<Self, Error> {
        let notebook = Self(Connection::open_default().await?);
        let schema = "CREATE TABLE IF NOT EXISTS notes
                      (id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT NOT NULL)";
        notebook.run(schema, []).await?;
        Ok(notebook)
    }

    pub async fn all(&self) -> Result<Vec<Note>, Error> {
        self.run("SELECT id, text FROM notes ORDER BY id", []).await
    }

    pub async fn find(&self, id: i64) -> Result<Option<Note>, Error> {
        Ok(self.run("SELECT id, text FROM notes WHERE id = ?", [id.into()]).await?.pop())
    }

    /// `None` if there are `limit` notes already. One statement both counts and inserts, so
    /// requests that run side by side cannot pass the limit together.
    pub async fn add(&self, content: Content, limit: u32) -> Result<Option<Note>, Error> {
        let insert = "INSERT INTO notes (text) SELECT ? WHERE (SELECT count(*) FROM notes) < ?
                      RETURNING id, text";
        Ok(self.run(insert, [content.text.into(), limit.into()]).await?.pop())
    }

    pub async fn remove(&self, id: i64) -> Result<Option<Note>, Error> {
        Ok(self.run("DELETE FROM notes WHERE id = ? RETURNING id, text", [id.into()]).await?.pop())
    }

    async fn run(
        &self,
        statement: &str,
        parameters: impl IntoIterator<Item = Value>,
    ) -> Result<Vec<Note>, Error> {
        let rows = self.0.execute(statement, parameters).await?.collect().await?;
        let note =
            |row: &RowResult| Some(Note { id: row.get(0)?, text: row.get::<&str>(1)?.into() });
        rows.iter()
            .map(|row| note(row).ok_or_else(|| "a row is not an id and a text".into()))
            .collect()
    }
}
