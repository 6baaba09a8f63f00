//! Writes that span several tables and pages, so that one that is half there can be seen.

use mint_wasi::sql::{SqlError, Statement};
use mint_wasi::{Config, Json, Path, Sql, StatusCode, h, migrations};
use serde_json::Value;

h! {
    config = Config::new().migrations(migrations!("apps/ledger"));

    "POST /entries/{bytes}" => add,
    "GET /totals" => totals,
    "POST /names" => claim,
    "GET /values" => values,
    "POST /query/{database}" => query,
}

/// Gives the number of the new entry.
async fn add(sql: Sql, Path(bytes): Path<u32>) -> Result<u64, SqlError> {
    let count = Statement::new("UPDATE counter SET count = count + 1 RETURNING count", ());
    let entry =
        Statement::new("INSERT INTO entries SELECT count, randomblob(?) FROM counter", bytes);
    sql.batch([count, entry]).await?[0].one()
}

/// The counter, the number of entries, and the last of them. All three are equal.
async fn totals(sql: Sql) -> Result<(u64, u64, u64), SqlError> {
    sql.one("SELECT (SELECT count FROM counter), count(*), ifnull(max(count), 0) FROM entries", ())
        .await
}

async fn claim(sql: Sql, Json(name): Json<String>) -> Result<StatusCode, SqlError> {
    match sql.execute("INSERT INTO names VALUES (?)", (name,)).await {
        Err(error) if error.unique_violation() == Some("names.name") => Ok(StatusCode::CONFLICT),
        outcome => outcome.map(|changes| (200 + changes as u16).into()),
    }
}

/// A value of each storage class, there and back.
async fn values(sql: Sql) -> Result<(i64, f64, String, Vec<u8>, Option<bool>), SqlError> {
    sql.one("SELECT ?, ?, ?, ?, ?", (i64::MIN, 0.5, "Zoë\0!", [0_u8, 255], None::<bool>)).await
}

async fn query(Path(name): Path<String>, Json(text): Json<String>) -> Result<Vec<Value>, SqlError> {
    Sql::open(&name).await?.all(&text, ()).await
}
