//! A folder that is missing, read-only or full.

use std::process::Command;

use host_tests::{Process, Reply, Wasi, on_both};
use tempfile::TempDir;

use crate::app::{CLAIMS, count, get, guest, host, names, put, request, serve};

on_both!(
    with_no_folder_the_log_names_the_flag,
    a_read_only_folder_is_read_and_refuses_writes,
    a_write_over_the_size_limit_fails_and_keeps_the_old_value,
    a_full_or_read_only_disk_is_named,
);

#[track_caller]
fn assert_hidden(reply: &Reply) {
    assert!(reply.status == 500 && !reply.text().contains("/data"), "{reply:?}");
}

fn with_no_folder_the_log_names_the_flag(wasi: Wasi) {
    let elsewhere = TempDir::new().unwrap();
    let server = host(wasi).dir(elsewhere.path(), "/other").start();
    assert_hidden(&server.post("/count", ""));
    assert_hidden(&server.get("/keys"));
    server.log().wait_for("start it with `--dir FOLDER::/data`");
    assert_eq!(names(elsewhere.path()), [""; 0]);
}

fn a_read_only_folder_is_read_and_refuses_writes(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = host(wasi).preopen(folder.path(), "/data").start();
    assert_eq!(server.get("/keys").ok(), "[]");
    assert_hidden(&server.post("/count", ""));
    server.log().wait_for("the folder is read-only");

    count(serve(wasi, folder.path()).port());
    assert_hidden(&put(server.port(), "count", "2"));
    assert_hidden(&request("DELETE /value", "count").send(server.port()));
    assert_eq!(get(server.port(), "count").unwrap(), b"1");
}

fn assert_survives_a_write_that_does_not_fit(host: &Process) {
    put(host.port(), "key", "old").ok();
    assert_hidden(&put(host.port(), "key", vec![1; 3 << 20]));
    host.log().wait_for("the disk is full, or a limit on its use is reached; free some space");
    assert_eq!(get(host.port(), "key").unwrap(), b"old");
    put(host.port(), "other", vec![1; 100_000]).ok();
}

fn a_write_over_the_size_limit_fails_and_keeps_the_old_value(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    // A block is 512 or 1024 bytes, by the shell. The signal would end the host.
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"trap '' XFSZ; ulimit -f 2048; exec "$@""#, "sh"]);
    limited.arg(env!("CARGO_BIN_EXE_serve"));
    assert_survives_a_write_that_does_not_fit(&Process::start(
        limited,
        &guest(wasi),
        folder.path(),
    ));
    assert_eq!(names(folder.path().join(CLAIMS)), [""; 0]);
}

/// The disk is a tmpfs that only the host's process sees, and that goes with it.
fn a_full_or_read_only_disk_is_named(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let on_tmpfs = |options: &str, program: &str| {
        let mut command = Command::new("unshare");
        let script = format!(r#"mount -t tmpfs -o {options} tmpfs "$0" && exec "$@""#);
        command.args(["--map-root-user", "--mount", "sh", "-c", &script]);
        command.arg(folder.path()).arg(program);
        command
    };
    if !on_tmpfs("size=1m", "true").output().is_ok_and(|output| output.status.success()) {
        return crate::tool::skip("`unshare` cannot mount a tmpfs here");
    }
    let start = |options| {
        Process::start(on_tmpfs(options, env!("CARGO_BIN_EXE_serve")), &guest(wasi), folder.path())
    };
    assert_survives_a_write_that_does_not_fit(&start("size=1m"));

    let host = start("ro");
    assert_hidden(&put(host.port(), "key", "value"));
    host.log().wait_for("read-only");
}
