//! Each migration is applied once, whole, and in order.

use mint_wasi::Sql;
use mint_wasi::sql::{Migrations, SqlError, Statement};

use crate::{SIGN_UP, assert_says, client};

type File = (&'static str, &'static str);

const FIRST: File = ("0001_a.sql", "CREATE TABLE steps (n); INSERT INTO steps VALUES (1);");
const SECOND: File = ("0002_it's \"b\".sql", "INSERT INTO steps VALUES (2)");
const THIRD: File = ("0003_c.sql", "INSERT INTO steps VALUES (3)");

/// The steps that a new request of an app with `files` finds.
async fn steps(files: &'static [File]) -> Result<Vec<u8>, SqlError> {
    let sql = Sql::open("steps").await?.migrations(Migrations::new(files));
    sql.all("SELECT n FROM steps", ()).await
}

#[test]
fn files_are_split_as_sqlite_would_and_recorded_by_name() {
    client().run(async |sql: Sql| {
        sql.batch(["a", "b"].map(|email| Statement::new(SIGN_UP, (email,)))).await.unwrap();
        let all = async |text| sql.all::<String>(text, ()).await.unwrap();
        assert_eq!(all("SELECT what FROM audit").await, ["it's; migrated", "first", "other"]);
        assert_eq!(all("SELECT DISTINCT motto FROM users").await, ["one; two"]);
        let names = all("SELECT name FROM d1_migrations ORDER BY id").await;
        assert_eq!(names, ["0001_users.sql", "0002_audit.sql"]);
    });
}

#[test]
fn newer_app_applies_only_what_is_new_and_an_older_one_still_runs() {
    client().run(async |_: Sql| {
        assert_eq!(steps(&[FIRST]).await.unwrap(), [1]);
        assert_eq!(steps(&[FIRST, THIRD]).await.unwrap(), [1, 3]);
        assert_eq!(steps(&[FIRST, SECOND, THIRD]).await.unwrap(), [1, 3, 2]);
        assert_eq!(steps(&[FIRST, SECOND, THIRD]).await.unwrap(), [1, 3, 2]);
        assert_eq!(steps(&[FIRST]).await.unwrap(), [1, 3, 2]);
    });
}

#[test]
fn migration_that_fails_leaves_nothing_and_can_be_mended() {
    const BROKEN: File = (SECOND.0, "INSERT INTO steps VALUES (9); DROP TABLE missing");
    const NESTED: File = (SECOND.0, "BEGIN; INSERT INTO steps VALUES (9); COMMIT;");
    const CLASH: File = (SECOND.0, "CREATE TABLE u (a UNIQUE); INSERT INTO u VALUES (1), (1)");
    client().run(async |_: Sql| {
        assert_says(steps(&[FIRST, BROKEN, THIRD]).await, "\"b\".sql: no such table: missing");
        assert_says(steps(&[FIRST, NESTED, THIRD]).await, "already a transaction");
        let clash = steps(&[FIRST, CLASH]).await.unwrap_err();
        assert_eq!(clash.unique_violation(), None, "the handler's statement broke no constraint");
        assert_eq!(steps(&[FIRST, SECOND, THIRD]).await.unwrap(), [1, 2, 3]);
    });
}

#[test]
fn file_of_only_comments_is_a_migration_too() {
    const BLANK: File = (SECOND.0, "-- Migration number: 0002\r\n");
    assert_eq!(client().run(async |_: Sql| steps(&[FIRST, BLANK]).await).unwrap(), [1]);
}

/// This is the table as wrangler makes it, and as every version of ours must read it.
#[test]
fn what_wrangler_applied_is_not_applied_again() {
    client().run(async |_: Sql| {
        let by_wrangler = [
            "CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE,
                applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)",
            "CREATE TABLE steps (n)",
            "INSERT INTO d1_migrations (name) VALUES ('0001_a.sql')",
        ];
        let sql = Sql::open("steps").await.unwrap();
        sql.batch(by_wrangler.map(|text| Statement::new(text, ()))).await.unwrap();
        assert_eq!(steps(&[FIRST, SECOND]).await.unwrap(), [2]);
    });
}
