//! Clients that leave, and handlers that fail.

use host_tests::{Request, Wasi, on_both};

use crate::apps::{assert_quiet, assert_unharmed, host, one_instance};

on_both!(
    a_client_that_leaves_in_mid_upload_gives_the_handler_an_error,
    a_cut_upload_is_a_400_even_if_it_would_parse,
    a_cut_upload_that_is_echoed_is_cut_too,
    a_client_that_leaves_in_mid_download_stops_the_handler,
    a_client_that_leaves_a_large_body_is_no_error,
    a_reader_that_fails_cuts_the_reply,
    an_error_after_a_write_cuts_the_reply,
    a_panic_is_a_500_without_its_text_and_the_next_request_is_served,
    a_panic_in_mid_stream_cuts_the_reply,
);

fn a_client_that_leaves_in_mid_upload_gives_the_handler_an_error(wasi: Wasi) {
    for length in [Some(1000), None] {
        let server = one_instance("edges", wasi);
        let (mut upload, exchange) = Request::post("/collect").upload(server.port(), length);
        upload.write("the start").unwrap();
        server.log().wait_for("collecting");
        drop(exchange);
        server.log().wait_for("not collected: the body was cut short");
        assert_quiet(&server);
    }
}

fn a_cut_upload_is_a_400_even_if_it_would_parse(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for path in ["/json", "/pairs", "/count"] {
        for length in [Some(1000), None] {
            let request =
                Request::post(path).header("Content-Type: application/x-www-form-urlencoded");
            let (mut upload, exchange) = request.upload(server.port(), length);
            upload.write("123").and_then(|()| upload.cut()).unwrap();
            let reply = exchange.reply();
            assert_eq!(reply.status, 400, "{path} {length:?}: {reply:?}");
            assert_eq!(reply.json()["error"], "incomplete_body");
        }
    }
    assert_quiet(&server);
}

fn a_cut_upload_that_is_echoed_is_cut_too(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let (mut upload, mut exchange) = Request::post("/echo").upload(server.port(), None);
    upload.write("the start").unwrap();
    exchange.expect("the start");
    upload.cut().unwrap();
    assert!(exchange.reply().cut);
    assert_unharmed(&server);
}

fn a_client_that_leaves_in_mid_download_stops_the_handler(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for (path, start, source) in [("/endless", "w", "handler"), ("/endless-reader", "r", "reader")]
    {
        Request::get(path).start(server.port()).expect(start);
        server.log().wait_for(&format!("the {source} has stopped"));
    }
    assert_quiet(&server);
}

fn a_client_that_leaves_a_large_body_is_no_error(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    Request::get("/whole/30000000").start(server.port()).expect("\0\x01");
    assert_quiet(&server);
}

fn a_reader_that_fails_cuts_the_reply(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for size in [1, 1_000_000] {
        let reply = server.get(&format!("/failing-reader/{size}"));
        assert!(reply.cut && !reply.text().contains("fire"), "{reply:?}");
        let line = format!("mint: 5xx GET /failing-reader/{size} (the stream was aborted): ");
        server.log().wait_for(&(line + "the disk is on fire"));
    }
    assert_unharmed(&server);
}

fn an_error_after_a_write_cuts_the_reply(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let (gate, mut exchange) = Request::post("/fail-in-mid-stream").upload(server.port(), None);
    exchange.expect("half");
    gate.finish().unwrap();
    let reply = exchange.reply();
    assert!(reply.status == 200 && reply.cut && reply.body.is_empty(), "{reply:?}");
    server.log().wait_for("the disk is on fire");
    assert_unharmed(&server);
}

fn a_panic_is_a_500_without_its_text_and_the_next_request_is_served(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let reply = server.get("/panic");
    assert!(reply.status == 500 && !format!("{reply:?}").contains("s3cr3t"), "{reply:?}");
    server.log().wait_for("s3cr3t went wrong");
    assert_eq!(server.get("/hello").ok(), "hello");
}

/// Left to the host, the trap would look like a clean end.
fn a_panic_in_mid_stream_cuts_the_reply(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let (gate, mut exchange) = Request::post("/panic").upload(server.port(), None);
    exchange.expect("half");
    gate.finish().unwrap();
    let reply = exchange.reply();
    assert!(reply.cut && reply.body.is_empty(), "{reply:?}");
    let reply = server.get("/panicking-reader");
    assert!(reply.cut || reply.status == 500, "{reply:?}");
    assert_eq!(server.get("/hello").ok(), "hello");
}
