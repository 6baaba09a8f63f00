//! Files in real components: the host's file system, 32-bit sizes, memory and imports.
#![cfg(unix)]

use std::fs::{self, File};
use std::os::unix::fs::{FileExt, symlink};
use std::path::PathBuf;

use host_tests::{Guest, Host, Request, Server, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

const MEMORY_CAP: usize = 64 << 20;
const GIBIBYTE: u64 = 1 << 30;
const MULTIPART: &str = "Content-Type: multipart/form-data; boundary=B";

on_both!(
    a_gibibyte_is_served_under_the_memory_cap,
    ranges_reach_past_32_bits,
    nothing_else_of_the_hosts_folder_is_served,
    a_folder_that_the_host_withholds_is_named_in_the_log,
    an_upload_may_be_larger_than_memory,
    embedded_files_need_no_std_and_no_file_system,
);

fn host(wasi: Wasi) -> Host {
    Host::new(Guest::app("files", wasi).component()).memory_cap(MEMORY_CAP)
}

/// The host opens all of the temporary folder to the app, which serves only `public` in it.
fn site(wasi: Wasi) -> (Server, PathBuf, TempDir) {
    let folder = TempDir::new().unwrap();
    let public = folder.path().join("public");
    fs::create_dir(&public).unwrap();
    (host(wasi).preopen(folder.path(), "/site").start(), public, folder)
}

/// A file that takes no room on the disk: zeros, and then `end`.
fn write_sparse(path: PathBuf, size: u64, end: &str) {
    File::create(path).unwrap().write_all_at(end.as_bytes(), size - end.len() as u64).unwrap();
}

fn a_gibibyte_is_served_under_the_memory_cap(wasi: Wasi) {
    let (server, public, _folder) = site(wasi);
    write_sparse(public.join("large.bin"), GIBIBYTE, "!");
    let mut exchange = Request::get("/large.bin").start(server.port());
    assert_eq!(exchange.head().header("Content-Length"), Some("1073741824"));
    let (mut size, mut last) = (0, None);
    while let Some(piece) = exchange.piece() {
        size += piece.len() as u64;
        last = piece.last().copied();
    }
    assert_eq!((size, last, &*exchange.reply().ok()), (GIBIBYTE, Some(b'!'), ""));
    assert!(server.usage().peak_memory < 4 << 20, "{:?}", server.usage());
}

fn ranges_reach_past_32_bits(wasi: Wasi) {
    let (server, public, _folder) = site(wasi);
    write_sparse(public.join("large.bin"), 5 * GIBIBYTE, "the end");
    let ask = |header| Request::get("/large.bin").header(header).send(server.port());

    let one = ask("Range: bytes=5368709113-");
    assert_eq!(one.header("Content-Range"), Some("bytes 5368709113-5368709119/5368709120"));
    assert_eq!((one.status, &*one.text()), (206, "the end"));
    let two = ask("Range: bytes=-3, 5368709113-5368709115");
    assert!(two.text().contains("\r\nend\r\n") && two.text().contains("\r\nthe\r\n"), "{two:?}");
    assert!(!two.cut);
    assert_eq!(ask(&format!("If-None-Match: {}", one.header("ETag").unwrap())).status, 304);
}

fn nothing_else_of_the_hosts_folder_is_served(wasi: Wasi) {
    let (server, public, _folder) = site(wasi);
    for (name, text) in [("../private.txt", "secret"), (".env", "secret"), ("thé.txt", "tea")] {
        fs::write(public.join(name), text).unwrap();
    }
    for (name, target) in [
        ("inside", "thé.txt"),
        ("out", "../private.txt"),
        ("up", ".."),
        ("absolute", "/site/private.txt"),
        ("hidden", ".env"),
        ("loop", "loop"),
    ] {
        symlink(target, public.join(name)).unwrap();
    }
    assert_eq!([server.get("/th%C3%A9.txt").ok(), server.get("/inside").ok()], ["tea", "tea"]);
    let long = "x".repeat(5000);
    let links = ["out", "up/private.txt", "absolute", "hidden", "loop"];
    let paths = ["%2e%2e/private.txt", "..%2fprivate.txt", ".env", "%00", "inside/x", "", &long];
    for path in links.into_iter().chain(paths) {
        assert_eq!(server.get(&format!("/{path}")).status, 404, "{path:.80}");
    }
    assert_eq!(server.log().text(), "");
}

fn a_folder_that_the_host_withholds_is_named_in_the_log(wasi: Wasi) {
    let server = host(wasi).start();
    assert_eq!(server.get("/a.txt").json(), json!({"code": 500, "error": "internal_error"}));
    let log = server.log().text();
    assert!(log.contains("`/site/public`") && log.contains("--dir"), "{log}");
}

fn an_upload_may_be_larger_than_memory(wasi: Wasi) {
    let server = host(wasi).start();
    let (mut upload, exchange) =
        Request::post("/upload").header(MULTIPART).upload(server.port(), None);
    let head = |name| format!("\r\n--B\r\nContent-Disposition: form-data; name={name}\r\n\r\n");
    upload.write(head("film; filename=a.mp4")).unwrap();
    // Each piece starts as a boundary does.
    let mut piece = b"\r\n--B".to_vec();
    piece.resize(1 << 20, b'x');
    (0..80).for_each(|_| upload.write(&piece).unwrap());
    upload.write(head("title") + "Tea\r\n--B--\r\n").unwrap();
    upload.finish().unwrap();
    assert_eq!(exchange.reply().json(), json!([["film", 80 << 20], ["title", 3]]));
    assert!(server.usage().peak_memory < 4 << 20, "{:?}", server.usage());
}

fn embedded_files_need_no_std_and_no_file_system(wasi: Wasi) {
    let guest = Guest::no_std_app("bare_files", wasi);
    let server = Host::new(guest.component()).proxy_only().start();
    let get = |target, header: &str| Request::get(target).header(header).send(server.port());

    let home = server.get("/");
    assert_eq!(home.ok(), "<h1>Home</h1>\n");
    assert_eq!(get("/", &format!("If-None-Match: {}", home.header("ETag").unwrap())).status, 304);
    assert_eq!(server.usage().grows, 0);
    assert_eq!(get("/app.mjs", "Accept-Encoding: br").header("Content-Encoding"), Some("br"));
    assert_eq!(get("/dated", "Range: bytes=-2").text(), "89");
    assert_eq!(get("/dated", "Range: bytes=4294967296-").status, 416);
    assert_eq!(get("/dated", "If-Modified-Since: Tue Nov 14 22:13:20 2023").status, 304);
    let form = "--B\r\nContent-Disposition: form-data; name=a\r\n\r\ntea\r\n--B--\r\n";
    let upload = Request::post("/first").header(MULTIPART).body(form).chunked(3);
    assert_eq!(upload.send(server.port()).ok(), "tea");
}
