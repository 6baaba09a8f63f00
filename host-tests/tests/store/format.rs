//! The layout of the folder, which is kept for good. `fixture/` must never change.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use host_tests::{Request, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::app::{self, RECORDS, get, host, names, put, request, serve};

on_both!(
    the_fixture_is_read,
    the_fixture_is_what_is_written,
    any_text_is_a_key_inside_the_folder,
    another_version_is_refused_and_left_alone,
    files_that_are_not_records_are_passed_over,
);

fn fixture() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/store/fixture")
}

/// What the fixture's store `default` holds. Its store `other` has `{}` under `count`.
fn values() -> BTreeMap<String, &'static [u8]> {
    BTreeMap::from([
        (String::new(), &b"empty key"[..]),
        ("count".into(), b"7"),
        ("user/Zoë_1-a".into(), br#"{"name":"Zoe"}"#),
        ("con".into(), b""),
        ("k".repeat(160), b"longest plain name"),
        ("long/".repeat(30), b"\x00\xff\n"),
    ])
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = names(folder).into_iter().flat_map(|name| {
        let path = folder.join(&name);
        if path.is_file() {
            return vec![(name, fs::read(path).unwrap())];
        }
        files(&path).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)).collect()
    });
    entries.collect()
}

fn the_fixture_is_read(wasi: Wasi) {
    let server = host(wasi).preopen(fixture(), "/data").start();
    assert_eq!(server.get("/keys").json(), json!(Vec::from_iter(values().into_keys())));
    for (key, value) in values() {
        assert_eq!(get(server.port(), &key).unwrap(), value);
    }
    assert_eq!(server.get("/value?store=other&key=count").ok(), "{}");
}

fn the_fixture_is_what_is_written(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    for (key, value) in values() {
        put(server.port(), &key, value).ok();
    }
    Request::new("PUT /value?store=other&key=count").body("{}").send(server.port()).ok();
    assert_eq!(files(folder.path()), files(&fixture()));
}

fn any_text_is_a_key_inside_the_folder(wasi: Wasi) {
    let outer = TempDir::new().unwrap();
    let folder = outer.path().join("data");
    fs::create_dir(&folder).unwrap();
    let server = serve(wasi, &folder);
    app::assert_any_text_is_a_key(server.port());

    for key in ["../x", "A", "a", "a\0"] {
        put(server.port(), key, "").ok();
    }
    let expected = ["=2e=2e=2fx", "=41", "a", "a=00"].map(|name| format!("data/{RECORDS}/{name}"));
    assert_eq!(Vec::from_iter(files(outer.path()).into_keys()), expected);
}

fn another_version_is_refused_and_left_alone(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let home = folder.path().join("store/default");
    fs::create_dir_all(home.join("v2")).unwrap();
    let server = serve(wasi, folder.path());
    for line in ["GET /value", "GET /keys", "PUT /value", "DELETE /value", "POST /count"] {
        assert_eq!(request(line, "key").send(server.port()).status, 500, "{line}");
    }
    server.log().wait_for("has the format v2, and this build knows only v1");
    assert_eq!(names(home), ["v2"]);
}

fn files_that_are_not_records_are_passed_over(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    put(server.port(), "key", "value").ok();
    for name in [".DS_Store", "key~", "Other", "=6bey", "=ff", "=4", &"é".repeat(100)] {
        fs::write(folder.path().join(RECORDS).join(name), "stray").unwrap();
    }
    assert_eq!(server.get("/keys").json(), json!(["key"]));
}
