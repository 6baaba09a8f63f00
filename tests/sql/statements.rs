//! Calls, batches and databases by name.

use mint_wasi::Sql;
use mint_wasi::sql::Statement;

use crate::{SIGN_UP, assert_says, client};

#[test]
fn all_first_and_one_differ_in_the_rows_that_they_take() {
    client().run(async |sql: Sql| {
        let upto = "SELECT value FROM json_each('[1, 2]') WHERE value <= ?";
        assert_eq!(sql.all::<u8>(upto, (2,)).await.unwrap(), [1, 2]);
        assert_eq!(sql.all::<u8>(upto, (0,)).await.unwrap(), [0; 0]);
        assert_eq!(sql.first::<u8>(upto, (2,)).await.unwrap(), Some(1));
        assert_eq!(sql.first::<u8>(upto, (0,)).await.unwrap(), None);
        assert_eq!(sql.one::<u8>(upto, (1,)).await.unwrap(), 1);
        assert_says(sql.one::<u8>(upto, (0,)).await, "it gave 0 rows, and not one");
        assert_says(sql.one::<u8>(upto, (2,)).await, "it gave 2 rows, and not one");
    });
}

#[test]
fn changes_are_those_of_the_statement_itself() {
    client().run(async |sql: Sql| {
        for (text, changes) in [
            ("INSERT INTO users (email) VALUES ('a'), ('b') RETURNING id", 2),
            ("SELECT * FROM users", 0),
            ("WITH a (b) AS (VALUES (1)), c AS (SELECT 2) SELECT * FROM a", 0),
            ("CREATE TABLE other (a)", 0),
            ("/* first */ with \"select\" (n) as (select 1) insert into likes values (1, 1)", 1),
            ("WITH replace AS (SELECT 1) SELECT * FROM replace", 0),
            ("UPDATE users SET motto = '' WHERE id = 9", 0),
            ("DELETE FROM users; -- and their likes", 2),
        ] {
            assert_eq!(sql.execute(text, ()).await.unwrap(), changes, "{text}");
        }
        assert_eq!(sql.one::<u8>("SELECT count(*) FROM likes", ()).await.unwrap(), 0);
    });
}

#[test]
fn batch_gives_the_rows_of_each_statement() {
    client().run(async |sql: Sql| {
        let both = [Statement::new(SIGN_UP, ("a",)), Statement::new("SELECT email FROM users", ())];
        let rows = sql.batch(both).await.unwrap();
        assert_eq!((rows.len(), rows[0].changes(), rows[1].changes()), (2, 1, 0));
        assert_eq!(rows[1].all::<String>().unwrap(), ["a"]);
        assert!(sql.batch([]).await.unwrap().is_empty());
    });
}

#[test]
fn batch_that_fails_has_no_effect() {
    let client = client();
    for (last, words) in [
        (Statement::new(SIGN_UP, ("a",)), "UNIQUE constraint failed"),
        (Statement::new("INSERT INTO likes VALUES (9, 9)", ()), "FOREIGN KEY constraint failed"),
        (Statement::new("INSERT OR FAIL INTO users (email) VALUES ('b'), ('a')", ()), "UNIQUE"),
        (Statement::new("INSERT OR ROLLBACK INTO users (email) VALUES ('a')", ()), "UNIQUE"),
        (Statement::new("SELEKT", ()), "syntax error"),
        (Statement::new(SIGN_UP, (u64::MAX,)), "must fit an i64"),
    ] {
        let batch = [Statement::new(SIGN_UP, ("a",)), last];
        assert_says(client.run(async |sql: Sql| sql.batch(batch).await), words);
        client.get("/users").send().assert_text("[]");
    }
}

#[test]
fn text_must_be_one_statement_that_is_no_transaction() {
    client().run(async |sql: Sql| {
        assert_says(sql.execute("SELECT 1; DROP TABLE users", ()).await, "several statements");
        assert_says(sql.execute("DELETE FROM users\0 WHERE 0", ()).await, "it holds a NUL");
        assert_says(sql.execute(" -- nothing\n;", ()).await, "it is empty");
        assert_says(sql.execute("SELECT 'é", ()).await, "unrecognized token");
        for text in ["BEGIN", "/**/ commit;", "END", "Rollback", "SAVEPOINT a", "RELEASE a"] {
            assert_says(sql.execute(text, ()).await, "already a transaction");
        }
        let quoted = "\u{feff};SELECT ';' AS [;], 1 AS `;`, 2 AS \";\";; /* ; unclosed";
        assert_eq!(sql.one::<(char, u8, u8)>(quoted, ()).await.unwrap(), (';', 1, 2));
    });
}

#[test]
fn each_client_and_each_name_has_a_database_of_its_own() {
    let (first, second) = (client(), client());
    first.run(async |sql: Sql| sql.execute(SIGN_UP, ("a",)).await).unwrap();
    first.clone().get("/users").send().assert_json(&["a"]);
    second.get("/users").send().assert_text("[]");

    let count =
        async |name| Sql::open(name).await?.one::<u8>("SELECT count(*) FROM users", ()).await;
    first.run(async move |_: Sql| {
        assert_eq!(count("default").await.unwrap(), 1);
        assert_says(count("other_2-b").await, "no such table: users");
    });
}

#[test]
fn name_that_could_leave_the_folder_is_refused() {
    client().run(async |_: Sql| {
        for name in ["", "../x", "a.db", "Default", "a\0", "é", &"a".repeat(65)] {
            assert_says(Sql::open(name).await, "a name is 1 to 64 of a-z, 0-9, _ and -");
        }
    });
}
