//! Memory that does not grow with the traffic.

use std::thread;
use std::time::Duration;

use bytes::Bytes;
use host_tests::{Guest, Host, Request, Server, Wasi, on_both};

use crate::apps::{assert_quiet, host, one_instance};

on_both!(
    a_small_request_grows_no_memory,
    a_gibibyte_streams_through_a_handler,
    a_long_stream_stays_flat,
    a_large_body_is_freed,
    a_writer_waits_for_its_client,
    what_std_gets_from_the_host_is_freed,
    the_allocator_keeps_any_alignment,
);

fn a_small_request_grows_no_memory(wasi: Wasi) {
    let server = host("edges", wasi).start();
    assert_eq!(server.get("/hello").ok(), "hello");
    assert_eq!(server.get("/people/7?name=Ada").ok(), r#"[7,"Ada"]"#);
    assert_eq!(server.post("/people", r#"[{"name":"Ada"}]"#).ok(), "1");
    let chunked = Request::post("/people").body(r#"[{"name":"Ada"}]"#).chunked(5);
    assert_eq!(chunked.send(server.port()).ok(), "1");
    assert_eq!(server.post("/people", r#"[{"name":"A"}]"#).status, 400);
    assert_eq!(server.get("/missing").status, 404);
    assert_eq!(server.usage().grows, 0);

    server.get("/whole/2000000").ok();
    assert_ne!(server.usage().grows, 0, "the host does not see memory grow");
}

/// It rests on the order in which rustc lays out statics. Without it a request is slower, not wrong.
#[test]
fn variables_and_a_small_heap_share_one_page() {
    let guest = Guest::no_std_app("bare_pages", Wasi::P2).optimised();
    let pages = Host::new(guest.component()).start().get("/").json();
    assert_eq!(pages.as_array().unwrap().len(), 1, "{pages}");
}

fn a_gibibyte_streams_through_a_handler(wasi: Wasi) {
    const PIECE: usize = 1 << 20;
    let server = one_instance("edges", wasi);
    let (mut upload, mut exchange) = Request::post("/echo").upload(server.port(), Some(1 << 30));
    // Each piece is filled with its own number, so one that is out of place shows.
    let uploading = thread::spawn(move || {
        (0..1024).try_for_each(|number| upload.write(vec![(number % 251) as u8; PIECE]))
    });
    let mut size = 0;
    while let Some(piece) = exchange.piece() {
        let ends = [size, size + piece.len() - 1].map(|at| (at / PIECE % 251) as u8);
        assert_eq!([piece[0], piece[piece.len() - 1]], ends, "at byte {size}");
        size += piece.len();
    }
    uploading.join().unwrap().unwrap();
    assert_eq!((size, &*exchange.reply().ok()), (1 << 30, ""));
    assert!(server.usage().peak_memory < 4 << 20, "{:?}", server.usage());
    assert_quiet(&server);
}

fn a_long_stream_stays_flat(wasi: Wasi) {
    let server = host("edges", wasi).handle_cap(64).start();
    assert_eq!(server.get("/reader/100000000").body.len(), 100_000_000);
    assert!(server.get("/writes/30000").ok().ends_with(",29999,"));
    assert_eq!(server.usage().grows, 0);
}

fn a_large_body_is_freed(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    // Together these are three times the cap.
    for _ in 0..40 {
        assert_eq!(server.post("/collect", vec![0; 5_000_000]).json(), 5_000_000);
    }
    assert!(server.usage().peak_memory < 12 << 20, "{:?}", server.usage());
}

fn a_writer_waits_for_its_client(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let written = || server.log().text().matches(" MiB\n").count();
    let mut exchange = Request::get("/endless").start(server.port());
    exchange.expect("w");

    // The handler fills the buffers on its way, and stops. A slow machine only ends this sooner.
    let mut stopped_at = usize::MAX;
    while std::mem::replace(&mut stopped_at, written()) != stopped_at {
        assert!(stopped_at < 64, "{stopped_at} MiB were written and none was read");
        thread::sleep(Duration::from_millis(200));
    }
    while written() < stopped_at + 64 {
        exchange.piece().expect("the handler goes on once it is read");
    }
    assert_eq!(server.usage().grows, 0);
}

/// The host's lists are allocated by Rust and freed by libc, so the two must share one heap.
fn what_std_gets_from_the_host_is_freed(wasi: Wasi) {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("data"), [7; 100_000]).unwrap();
    let host = host("edges", wasi).preopen(directory.path(), "/files").env("GREETING", "hi");
    let server = host.one_instance().start();
    for _ in 0..50 {
        assert_eq!(server.get("/through-libc").ok(), r#"["hi",1,100000]"#);
    }
    assert_eq!(server.usage().grows, 0);
    // Past the first heap too, where libc would take the blocks for its own.
    for _ in 0..5 {
        assert_eq!(server.get("/whole/2000000").body.len(), 2_000_000);
        assert_eq!(server.get("/through-libc").ok(), r#"["hi",1,100000]"#);
    }
    assert_quiet(&server);
}

fn the_allocator_keeps_any_alignment(wasi: Wasi) {
    assert_eq!(host("edges", wasi).start().get("/aligned").json(), true);
}

/// Sends `rounds` of ten kinds of request, side by side.
fn send_mixed(server: &Server, rounds: usize) {
    let kinds = [
        ("GET", "/quick", "", 200),
        ("GET", "/people?name=Ada", "", 200),
        ("GET", "/people?name=A", "", 400),
        ("POST", "/people", r#"{"name":"Ada"}"#, 200),
        ("POST", "/people", r#"{"name":"#, 400),
        ("POST", "/missing", "left unread", 404),
        ("HEAD", "/writes", "", 200),
        ("GET", "/writes", "", 200),
        ("GET", "/channel", "", 200),
        ("GET", "/stuck", "", 500),
    ];
    for _ in 0..rounds {
        let requests = kinds.map(|(method, target, body, _)| {
            let request = hyper::Request::builder().method(method).uri(target);
            let request = request.header("host", "localhost").header("x-user", "ada");
            request.body(Bytes::from(body)).unwrap()
        });
        let statuses: Vec<_> = server.call(requests.into()).iter().map(|reply| reply.0).collect();
        assert_eq!(statuses, kinds.map(|kind| kind.3));
    }
}

/// The first heap is 512 KiB, so a leak of 6 bytes a request outgrows it.
#[test]
fn one_p3_instance_stays_flat_over_100_000_requests() {
    let server = host("waits", Wasi::P3).one_instance().handle_cap(500).start();
    send_mixed(&server, 10_000);
    assert_eq!((server.usage().instances, server.usage().grows), (1, 0));
}

#[test]
fn one_p2_instance_stays_flat_over_10_000_requests() {
    let server = host("waits", Wasi::P2).one_instance().handle_cap(500).start();
    send_mixed(&server, 1000);
    assert_eq!((server.usage().instances, server.usage().grows), (1, 0));
}
