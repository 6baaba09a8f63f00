//! `Sql` in a component, with its folder under wasmtime. Building it takes clang.
#![cfg(unix)]

mod faults;
mod layout;
mod load;

use std::fs;
use std::path::{Path, PathBuf};

use host_tests::{Guest, Host, Reply, Request, Server, Wasi};
use serde_json::{Value, json};

const SERVE: &str = env!("CARGO_BIN_EXE_serve");

fn ledger(wasi: Wasi) -> Guest {
    Guest::app("ledger", wasi).feature("sql-api").feature("mint-wasi/sql")
}

fn serve(wasi: Wasi, folder: &Path) -> Server {
    Host::new(ledger(wasi).component()).dir(folder, "/data").start()
}

/// Adds an entry that spans several pages.
fn add() -> Request {
    Request::post("/entries/10000")
}

fn query(port: u16, database: &str, text: &str) -> Reply {
    Request::post(&format!("/query/{database}")).body(Value::from(text).to_string()).send(port)
}

/// The number of entries. Panics if one is half there, or the file is damaged.
#[track_caller]
fn whole_entries(port: u16) -> u64 {
    let totals: [u64; 3] = serde_json::from_str(&Request::get("/totals").send(port).ok()).unwrap();
    assert_eq!(totals, [totals[0]; 3]);
    let check = query(port, "default", "PRAGMA integrity_check").json();
    assert_eq!(check, json!([{"integrity_check": "ok"}]));
    totals[0]
}

/// Every file and every empty directory under `path`.
fn leaves(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(path).into_iter().flatten();
    let mut below: Vec<_> = entries.flat_map(|entry| leaves(&entry.unwrap().path())).collect();
    below.sort();
    if below.is_empty() { vec![path.into()] } else { below }
}

#[track_caller]
fn assert_only_the_database_is_in(folder: &Path) {
    assert_eq!(leaves(folder), [folder.join("sql/v1/default.db")]);
}
