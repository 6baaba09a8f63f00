//! The folder's layout, which later versions must go on reading.

use std::fs;
use std::path::Path;
use std::process::Command;

use host_tests::{Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::{add, assert_only_the_database_is_in, leaves, query, serve, whole_entries};

on_both!(values_of_each_class_come_back);

fn values_of_each_class_come_back(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let values = serve(wasi, folder.path()).get("/values").json();
    assert_eq!(values, json!([i64::MIN, 0.5, "Zoë\0!", [0, 255], null]));
}

/// The fixture has three entries. Its host was killed in the middle of a fourth, which is partly
/// in the database, and whose journal is in the lock.
#[test]
fn folder_of_version_1_is_read_and_its_unfinished_write_undone() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/sql/fixture/.");
    let folder = TempDir::new().unwrap();
    assert!(
        Command::new("cp").arg("-R").arg(fixture).arg(folder.path()).status().unwrap().success()
    );
    let server = serve(Wasi::P2, folder.path());
    assert_eq!(whole_entries(server.port()), 3);
    assert_eq!(add().send(server.port()).ok(), "4");
    assert_only_the_database_is_in(folder.path());
}

#[test]
fn folder_of_a_later_version_is_refused_and_left_alone() {
    let folder = TempDir::new().unwrap();
    fs::create_dir_all(folder.path().join("sql/v2")).unwrap();
    let server = serve(Wasi::P2, folder.path());
    assert_eq!(add().send(server.port()).status, 500);
    server.log().wait_for("has the layout v2, and this app reads v1");
    assert_eq!(leaves(folder.path()), [folder.path().join("sql/v2")]);
}

#[test]
fn each_name_is_one_file_within_the_folder() {
    let folder = TempDir::new().unwrap();
    let server = serve(Wasi::P2, folder.path());
    query(server.port(), "audit", "CREATE TABLE lines (text)").ok();
    assert_eq!(query(server.port(), "..%2Faudit", "SELECT 1").status, 500);
    assert_eq!(query(server.port(), "default", "SELECT * FROM lines").status, 500);
    let files = ["audit.db", "default.db"].map(|name| folder.path().join("sql/v1").join(name));
    assert_eq!(leaves(folder.path()), files);
}
