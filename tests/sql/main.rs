//! `Sql` on the test client's databases. host-tests/tests/sql has what needs a host.
#![cfg(feature = "sql-api")]

mod errors;
mod migrations;
mod statements;
mod values;

use mint_wasi::testing::Client;
use mint_wasi::{Config, Sql, routes};

/// A client whose default database has the tables in migrations/.
fn client() -> Client {
    Client::new(routes! {
        config = Config::new().migrations(mint_wasi::migrations!("tests/sql/migrations"));
        "GET /users" => async |sql: Sql| sql.all::<String>("SELECT email FROM users", ()).await,
    })
}

const SIGN_UP: &str = "INSERT INTO users (email) VALUES (?)";

/// The message of a call that must fail.
#[track_caller]
fn refusal<T: std::fmt::Debug>(outcome: Result<T, mint_wasi::sql::SqlError>) -> String {
    outcome.unwrap_err().to_string()
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(outcome: Result<T, mint_wasi::sql::SqlError>, words: &str) {
    let message = refusal(outcome);
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}
