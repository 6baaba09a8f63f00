//! What a failure looks like to the handler, to the client and in the log.

use std::cell::RefCell;
use std::rc::Rc;

use mint_wasi::sql::{SqlError, Statement};
use mint_wasi::testing::Client;
use mint_wasi::{Error, Sql, routes};

use crate::{SIGN_UP, client};

#[test]
fn unique_violation_names_its_columns_and_nothing_else_is_one() {
    client().run(async |sql: Sql| {
        let setup = [
            "INSERT INTO users (email) VALUES ('a')",
            "INSERT INTO likes VALUES (1, 1)",
            "CREATE UNIQUE INDEX any_case ON users (lower(email))",
            "CREATE TABLE tags (name UNIQUE)",
        ];
        sql.batch(setup.map(|text| Statement::new(text, ()))).await.unwrap();
        for (text, columns) in [
            ("INSERT INTO tags VALUES ('b'), ('b')", Some("tags.name")),
            ("INSERT INTO users (id, email) VALUES (1, 'b')", Some("users.id")),
            ("INSERT INTO likes VALUES (1, 1)", Some("likes.user, likes.post")),
            ("INSERT INTO users (email) VALUES ('A')", Some("index 'any_case'")),
            ("INSERT INTO users (email) VALUES (NULL)", None),
            ("INSERT INTO likes VALUES (2, 1)", None),
            ("SELECT json_extract('{}', 'UNIQUE constraint failed: users.email')", None),
        ] {
            assert_eq!(
                sql.execute(text, ()).await.unwrap_err().unique_violation(),
                columns,
                "{text}"
            );
        }
    });
}

#[test]
fn unique_violation_is_found_inside_an_error() {
    let twice = [Statement::new(SIGN_UP, ("a",)), Statement::new(SIGN_UP, ("a",))];
    let error = Error::from(client().run(async |sql: Sql| sql.batch(twice).await).unwrap_err());
    assert_eq!(error.downcast_ref().and_then(SqlError::unique_violation), Some("users.email"));
}

#[derive(Debug, thiserror::Error)]
enum Wrapped {
    #[error(transparent)]
    Sql(#[from] SqlError),
}

#[test]
fn failure_is_a_hidden_500_whatever_its_words_and_its_wrapper() {
    async fn fail(sql: Sql) -> Result<u64, SqlError> {
        sql.execute("SELECT *\n  FROM [not found] WHERE ?", ("hunter2",)).await
    }
    let client = Client::new(routes! {
        "GET /plain" => fail,
        "GET /error" => async |sql: Sql| fail(sql).await.map_err(Error::from),
        "GET /anyhow" => async |sql: Sql| fail(sql).await.map_err(anyhow::Error::from),
        "GET /wrapped" => async |sql: Sql| fail(sql).await.map_err(Wrapped::from),
    });
    let log = Rc::new(RefCell::new(Vec::new()));
    let sink = log.clone();
    mint_wasi::configure(|config| {
        config.logger(move |line| sink.borrow_mut().push(line.to_owned()))
    });

    for path in ["/plain", "/error", "/anyhow", "/wrapped"] {
        client.get(path).send().assert_text(r#"{"code":500,"error":"internal_error"}"#);
        let cause = "sql: `SELECT * FROM [not found] WHERE ?`: no such table: not found";
        assert_eq!(log.take(), [format!("mint: 5xx GET {path} (500): {cause}")]);
    }
}
