//! Runs the statements that the test sends.

use mint_wasi::sql::{SqlError, Statement};
use mint_wasi::{Error, Handler, HttpError, Json, Path, Sql, routes};
use serde_json::Value;

pub fn table() -> impl Handler {
    routes! {
        "POST /changes" => changes,
        "POST /pairs" => pairs,
        "POST /values" => values,
        "GET /open/{name}" => async |Path(name): Path<String>| Sql::open(&name).await.map(drop),
    }
}

/// Runs a batch, and gives the changes of each statement.
async fn changes(sql: Sql, Json(texts): Json<Vec<String>>) -> Result<Vec<u64>, Error> {
    match sql.batch(texts.iter().map(|text| Statement::new(text, ()))).await {
        Ok(all) => Ok(all.iter().map(|rows| rows.changes()).collect()),
        Err(error) => Err(match error.unique_violation() {
            Some(columns) => HttpError::new(409, "taken").message(columns.to_owned()).into(),
            None => error.into(),
        }),
    }
}

/// Runs a statement that has two parameters, and gives rows of two columns.
async fn pairs(
    sql: Sql,
    Json((text, first, second)): Json<(String, Value, Value)>,
) -> Result<Vec<(Value, Value)>, SqlError> {
    sql.all(&text, (first, second)).await
}

type Values = (Vec<u8>, f64, String, Option<i64>);

/// Sends values to the database and back.
async fn values(sql: Sql, Json(values): Json<Values>) -> Result<(Values, String), SqlError> {
    let kinds = "SELECT printf('%s %s %s %s', typeof(?), typeof(?), typeof(?), typeof(?))";
    Ok((sql.one("SELECT ?, ?, ?, ?", &values).await?, sql.one(kinds, &values).await?))
}
