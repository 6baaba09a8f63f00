//! Writers of one key, side by side.

use std::{fs, thread};

use host_tests::{Request, Wasi, on_both};
use tempfile::TempDir;

use crate::app::{self, CLAIMS, count, get, names, put, request, serve};

on_both!(
    each_of_1000_updates_gets_its_own_count,
    a_reader_sees_one_whole_value_or_none,
    a_writer_that_stalls_cannot_undo_a_later_write,
    an_update_that_refuses_or_traps_changes_nothing,
);

fn each_of_1000_updates_gets_its_own_count(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let servers = [serve(wasi, folder.path()), serve(wasi, folder.path())];
    app::assert_each_update_gets_its_own_count(&servers.each_ref().map(|server| server.port()));
    assert_eq!(names(folder.path().join(CLAIMS)), [""; 0]);
}

fn a_reader_sees_one_whole_value_or_none(wasi: Wasi) {
    const SIZE: usize = 200_000;
    let folder = TempDir::new().unwrap();
    let server = host_of_single_requests(wasi, &folder);
    let port = server.port();
    thread::scope(|scope| {
        for byte in 0..4 {
            scope.spawn(move || {
                for _ in 0..10 {
                    put(port, "key", vec![byte; SIZE]).ok();
                    let value = get(port, "key");
                    assert!(value.is_none_or(|value| value == vec![value[0]; SIZE]));
                    request("DELETE /value", "key").send(port).ok();
                    request("GET /keys", "").send(port).ok();
                }
            });
        }
    });
    assert_eq!(get(port, "key"), None);
}

/// One request that stands still would hold up the others of its instance.
fn host_of_single_requests(wasi: Wasi, folder: &TempDir) -> host_tests::Server {
    app::host(wasi).dir(folder.path(), "/data").reuse(1).start()
}

fn a_writer_that_stalls_cannot_undo_a_later_write(wasi: Wasi) {
    for (line, body, expected) in
        [("POST /count", "", "7"), ("PUT /value", "40", "41"), ("DELETE /value", "", "1")]
    {
        let folder = TempDir::new().unwrap();
        let server = host_of_single_requests(wasi, &folder);
        put(server.port(), "count", "5").ok();
        let stalled = Request::post("/count/slowly").start(server.port());
        server.log().wait_for("has read Some(5)");

        request(line, "count").body(body).send(server.port()).ok();
        fs::write(folder.path().join("go"), "").unwrap();
        assert_eq!(stalled.reply().ok(), expected, "after {line}");
        assert_eq!(get(server.port(), "count").unwrap(), expected.as_bytes());
    }
}

fn an_update_that_refuses_or_traps_changes_nothing(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    assert_eq!(count(server.port()), 1);
    assert_eq!(server.post("/count/refuse", "").status, 404);
    assert_eq!(names(folder.path().join(CLAIMS)), [""; 0]);

    assert_eq!(server.post("/count/trap", "").status, 500);
    assert_eq!(names(folder.path().join(CLAIMS)).len(), 1);
    assert_eq!(count(server.port()), 2);
    assert_eq!(names(folder.path().join(CLAIMS)), [""; 0]);
}
