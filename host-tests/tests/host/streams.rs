//! Bodies that cross the host whole and in order, whatever their size.

use host_tests::{Request, Wasi, on_both};

use crate::apps::{assert_quiet, assert_unharmed, host, one_instance};

on_both!(
    a_body_of_any_size_arrives_whole,
    a_form_is_whole_wherever_its_upload_pauses,
    more_writes_than_the_host_buffers_arrive_in_order,
    each_write_is_sent_before_the_next_is_made,
    a_closed_stream_is_no_error,
    a_body_may_be_left_unread_or_half_read,
    a_log_line_longer_than_one_write_is_whole,
    a_raw_handler_streams_a_file,
);

fn pattern(size: usize) -> Vec<u8> {
    (0..size).map(|at| (at % 251) as u8).collect()
}

/// What has arrived with the head is read ahead of the rest.
fn a_form_is_whole_wherever_its_upload_pauses(wasi: Wasi) {
    let (server, form) = (one_instance("edges", wasi), "a=1&b=2&c=3");
    for pause in [0, 4, form.len()] {
        let (mut upload, exchange) =
            Request::post("/pairs").upload(server.port(), Some(form.len() as u64));
        upload.write(&form[..pause]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(50));
        upload.write(&form[pause..]).and_then(|()| upload.finish()).unwrap();
        assert_eq!(exchange.reply().ok(), "3", "{pause}");
    }
    assert_quiet(&server);
}

/// A blocking write traps above 4096 bytes, and wasmtime's permit for a write is 1 MiB.
fn a_body_of_any_size_arrives_whole(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for size in [0, 1, 4095, 4096, 4097, 1 << 20, (1 << 20) + 1, (3 << 20) + 5] {
        let sent = pattern(size);
        for reply in [
            server.get(&format!("/whole/{size}")),
            server.get(&format!("/one-write/{size}")),
            server.post("/echo", &*sent),
            Request::post("/echo").body(&*sent).chunked(100_000).send(server.port()),
        ] {
            assert!(reply.status == 200 && !reply.cut && reply.body == sent, "{size}: {reply:?}");
        }
    }
    assert_quiet(&server);
}

/// WASI 0.2's host takes two writes and then blocks, unless it has the response.
fn more_writes_than_the_host_buffers_arrive_in_order(wasi: Wasi) {
    let written: String = (0..500).map(|number| format!("{number},")).collect();
    assert_eq!(host("edges", wasi).start().get("/writes/500").ok(), written);
}

fn each_write_is_sent_before_the_next_is_made(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let (mut upload, mut exchange) = Request::post("/echo").upload(server.port(), None);
    for word in ["a", "bb", "ccc"] {
        upload.write(word).unwrap();
        exchange.expect(word);
    }
    upload.finish().unwrap();
    assert_eq!(exchange.reply().ok(), "");
}

fn a_closed_stream_is_no_error(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for (method, status) in [("HEAD", 200), ("GET", 204), ("GET", 205), ("GET", 304)] {
        let reply = Request::new(&format!("{method} /status/{status}")).send(server.port());
        assert!(reply.status == status && !reply.cut && reply.body.is_empty(), "{reply:?}");
    }
    let reply = Request::new("HEAD /whole/5000").send(server.port());
    assert_eq!((reply.status, reply.header("content-length")), (200, Some("5000")));
    assert_quiet(&server);
}

/// A pollable, a stream and a body trap unless they are dropped in that order.
fn a_body_may_be_left_unread_or_half_read(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for (path, answer) in [("/ignore", "ignored"), ("/first-chunk", "enough")] {
        for length in [Some(1000), None] {
            let (mut upload, exchange) = Request::post(path).upload(server.port(), length);
            // The server may have answered and left by now.
            let _ = upload.write("the start");
            assert_eq!(exchange.reply().ok(), answer);
        }
    }
    assert_quiet(&server);
}

fn a_log_line_longer_than_one_write_is_whole(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    assert_eq!(server.get("/long-error").status, 500);
    server.log().wait_for(&format!("{} the end\n", "e".repeat(10_000)));
    assert_unharmed(&server);
}

fn a_raw_handler_streams_a_file(wasi: Wasi) {
    let (directory, bytes) = (tempfile::tempdir().unwrap(), pattern(3_000_000));
    std::fs::write(directory.path().join("report.pdf"), &bytes).unwrap();
    let server = host("edges", wasi).preopen(directory.path(), "/files").start();

    let reply = server.get("/download/report.pdf");
    assert!(reply.status == 200 && !reply.cut && reply.body == bytes, "{reply:?}");
    assert_eq!(reply.header("content-length"), Some("3000000"));
    assert_eq!(reply.header("content-disposition"), Some("attachment; filename=\"report.pdf\""));
    assert!(server.usage().peak_memory < bytes.len(), "the file was held whole");
    assert_eq!(server.get("/download/other.pdf").status, 404);
}
