//! A folder that cannot be used, and an instance that dies with the lock.

use std::fs;
use std::process::Command;

use host_tests::{Host, Log, Process, Reply, Request, Wasi, on_both};
use tempfile::TempDir;

use crate::{SERVE, add, assert_only_the_database_is_in, ledger, query, serve, whole_entries};

on_both!(
    missing_folder_says_what_to_add,
    read_only_folder_says_so,
    full_disk_says_so_and_loses_nothing,
    damaged_file_is_reported_and_left_alone,
);

#[track_caller]
fn assert_hidden_and_logged(reply: Reply, log: &Log, advice: &str) {
    assert_eq!((reply.status, &*reply.text()), (500, r#"{"code":500,"error":"internal_error"}"#));
    log.wait_for(advice);
}

fn missing_folder_says_what_to_add(wasi: Wasi) {
    let server = Host::new(ledger(wasi).component()).start();
    assert_hidden_and_logged(add().send(server.port()), server.log(), "`--dir FOLDER::/data`");
}

fn read_only_folder_says_so(wasi: Wasi) {
    let (empty, used) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    add().send(serve(wasi, used.path()).port()).ok();
    for folder in [empty, used] {
        let server = Host::new(ledger(wasi).component()).preopen(folder.path(), "/data").start();
        assert_hidden_and_logged(
            add().send(server.port()),
            server.log(),
            "let the host write to it",
        );
    }
}

/// A limit on the size of files stands in for a full disk, which only root could mount.
fn full_disk_says_so_and_loses_nothing(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"trap '' XFSZ; ulimit -f 20000; exec "$@""#, "sh", SERVE]);
    let host = Process::start(limited, &ledger(wasi), folder.path());
    assert_eq!(add().send(host.port()).ok(), "1");
    let too_large = Request::post("/entries/30000000").send(host.port());
    assert_hidden_and_logged(too_large, host.log(), "the folder behind /data has free space");
    assert_eq!(add().send(host.port()).ok(), "2");
    assert_eq!(whole_entries(host.port()), 2);
    assert_only_the_database_is_in(folder.path());
}

fn damaged_file_is_reported_and_left_alone(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let (file, text) = (folder.path().join("sql/v1/default.db"), "not a database ".repeat(100));
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(&file, &text).unwrap();
    let server = serve(wasi, folder.path());
    assert_hidden_and_logged(add().send(server.port()), server.log(), "file is not a database");
    assert_eq!(fs::read_to_string(file).unwrap(), text);
}

/// SQLite has room for the blob, and the copy that Rust makes of it is one too many.
#[test]
fn instance_that_traps_in_a_transaction_does_not_block_the_next() {
    let folder = TempDir::new().unwrap();
    let host = Host::new(ledger(Wasi::P2).component()).dir(folder.path(), "/data");
    let server = host.memory_cap(40 << 20).start();
    add().send(server.port()).ok();
    let greedy = "UPDATE counter SET count = 99 RETURNING zeroblob(16000000)";
    assert_eq!(query(server.port(), "default", greedy).status, 500);
    assert!(folder.path().join("sql/v1/default.lock").exists(), "{}", server.log().text());
    assert_eq!(whole_entries(server.port()), 1);
    assert_only_the_database_is_in(folder.path());
}
