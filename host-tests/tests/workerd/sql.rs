//! `Sql` on D1, where it must give what SQLite does.

use serde_json::json;

use crate::worker::{Setup, Worker, own_guest};

fn start() -> Option<Worker> {
    let options = Some(json!({"d1Databases": ["DB"]}));
    Worker::start_with(&own_guest(), Setup { options, ..Setup::default() })
}

#[test]
fn a_batch_is_atomic_and_counts_only_its_own_changes() {
    let Some(worker) = start() else { return };
    let run = |texts: &[&str]| worker.post("/sql/changes", json!(texts));
    let made = run(&[
        "CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT UNIQUE)",
        "CREATE TABLE posts (user INTEGER REFERENCES users ON DELETE CASCADE)",
        "INSERT INTO users VALUES (1, 'a'), (2, 'b')",
        "SELECT * FROM users -- a comment",
        "INSERT INTO posts VALUES (1), (1), (1)",
        "DELETE FROM users WHERE id = 1",
    ]);
    assert_eq!(made.json(), json!([0, 0, 2, 0, 3, 1]));

    let taken = run(&["INSERT INTO users VALUES (3, 'c')", "INSERT INTO users VALUES (4, 'b')"]);
    assert_eq!((taken.status, &taken.json()["message"]), (409, &json!("users.email")));
    assert_eq!(run(&["DELETE FROM users"]).json(), json!([1]));

    worker.assert_failed(&run(&["SELECT * FROM missing"]), "no such table: missing");
    worker.assert_failed(&worker.get("/sql/open/reports"), "no D1 binding named DB_REPORTS");
}

#[test]
fn values_keep_their_type_and_every_bit() {
    let Some(worker) = start() else { return };
    for (values, kinds) in [
        (json!([[], 2.0, "", null]), "blob real text null"),
        (json!([[0, 255], 0.1, "a\0\u{1f980}", -1]), "blob real text integer"),
        (json!([[1], 1e18, "i7", i64::MAX]), "blob real text integer"),
        (json!([[], -1e300, "7", i64::MIN]), "blob real text integer"),
        (json!([[], 0.0, "", (1_i64 << 53) + 1]), "blob real text integer"),
    ] {
        assert_eq!(worker.post("/sql/values", values.clone()).json(), json!([values, kinds]));
    }
}

#[test]
fn parameters_and_columns_behave_as_in_sqlite() {
    let Some(worker) = start() else { return };
    for (text, rows) in [
        ("SELECT ? / ?, '?' /* ? */", json!([[3, "?"]])),
        ("SELECT ?2 || '', ?1 || ''", json!([["2", "7"]])),
        ("SELECT ? AS id, ? AS id", json!([[7, 2]])),
        ("SELECT ? + ? AS sum, 0", json!([[9, 0]])),
        ("SELECT column1 = ?, ? FROM (SELECT CAST('07' AS TEXT) AS column1)", json!([[0, 2]])),
        (
            "WITH t(n) AS (VALUES (1), (?), (3)) SELECT n, -n FROM t ORDER BY n DESC LIMIT ?",
            json!([[7, -7], [3, -3]]),
        ),
        (
            "WITH t(n) AS (VALUES (1), (?), (3)) SELECT n, 0 FROM t ORDER BY n DESC LIMIT ?",
            json!([[7, 0], [3, 0]]),
        ),
    ] {
        assert_eq!(worker.post("/sql/pairs", json!([text, 7, 2])).json(), rows, "{text}");
    }
}

#[test]
fn an_integer_that_d1_would_round_is_an_error_where_it_cannot_be_read_again() {
    let Some(worker) = start() else { return };
    worker.post("/sql/changes", json!(["CREATE TABLE big (id INTEGER, name TEXT)"])).ok();
    let run = |text: &str| worker.post("/sql/pairs", json!([text, i64::MAX - 1, "a"]));
    let returned = run("INSERT INTO big VALUES (?, ?) RETURNING id, name");
    worker.assert_failed(&returned, "D1 rounds a number beyond 2^53, as in the column id");
    let selected = run("SELECT * FROM big WHERE id = ? AND name = ?");
    assert_eq!(selected.json(), json!([[i64::MAX - 1, "a"]]));
}
