//! Bodies both ways, with back-pressure, and clients that leave.

use std::thread;
use std::time::Duration;

use host_tests::Request;

use crate::worker::{Setup, Worker, own_guest};

/// A request is served only once the one before it has let go of the instance.
fn one_instance() -> Option<Worker> {
    let flags = &["--max-instances=1", "--max-wait=100000"];
    Worker::start_with(&own_guest(), Setup { flags, ..Setup::default() })
}

/// A body of up to 16 KiB is read before the call.
#[test]
fn a_body_of_any_size_arrives_whole() {
    let Some(worker) = one_instance() else { return };
    for size in [0, 1, 4097, 16 << 10, (16 << 10) + 1, (3 << 20) + 5] {
        let sent = Vec::from_iter((0..size).map(|at| (at % 251) as u8));
        let request = Request::post("/streams/echo").body(&*sent);
        for request in [request.clone(), request.chunked(100_000)] {
            let reply = request.send(worker.port());
            assert!(reply.status == 200 && !reply.cut && reply.body == sent, "{size}: {reply:?}");
        }
    }
    let declared = worker.get("/streams/declared");
    assert_eq!((declared.header("content-length"), &*declared.ok()), (Some("10"), "helloworld"));
}

#[test]
fn each_write_is_sent_before_the_next_is_made() {
    let Some(worker) = one_instance() else { return };
    let (mut upload, mut exchange) = Request::post("/streams/echo").upload(worker.port(), None);
    for word in ["a", "bb", "ccc"] {
        upload.write(word).unwrap();
        exchange.expect(word);
    }
    upload.finish().unwrap();
    assert_eq!(exchange.reply().ok(), "");
}

/// The instance would have been dropped had it grown by 8 MiB.
#[test]
fn a_hundred_mebibytes_stream_through_a_small_instance() {
    let Some(worker) = one_instance() else { return };
    assert_eq!(worker.get("/instance/visits").ok(), "1");
    let (mut upload, mut exchange) =
        Request::post("/streams/echo").upload(worker.port(), Some(100 << 20));
    thread::spawn(move || (0..100).try_for_each(|_| upload.write(vec![b'p'; 1 << 20])));
    let size: usize = std::iter::from_fn(|| exchange.piece()).map(|piece| piece.len()).sum();
    assert_eq!(size, 100 << 20);
    assert_eq!(worker.get("/instance/visits").ok(), "2");
}

#[test]
fn a_handler_waits_for_a_client_that_does_not_read_and_is_dropped_when_it_leaves() {
    let Some(worker) = one_instance() else { return };
    let mut exchange = Request::get("/streams/endless").start(worker.port());
    exchange.head();
    // This only gives a handler that is not held back the time to show it.
    thread::sleep(Duration::from_secs(1));
    assert!(!worker.log().text().contains("wrote 40 MiB"), "more than sockets buffer was written");
    drop(exchange);
    worker.log().wait_for("the handler was dropped");
    worker.get("/instance/visits").ok();
}

#[test]
fn a_silent_stream_is_dropped_when_its_client_leaves() {
    let Some(worker) = one_instance() else { return };
    let client = worker.leaving_client("/streams/silent", "Accept: */*");
    worker.log().wait_for("the stream has begun");
    drop(client);
    worker.log().wait_for("the handler was dropped");
    worker.get("/instance/visits").ok();
}

#[test]
fn a_panic_in_mid_stream_cuts_the_reply() {
    let Some(worker) = one_instance() else { return };
    let (gate, mut exchange) = Request::post("/streams/panic").upload(worker.port(), None);
    exchange.expect("half");
    gate.finish().unwrap();
    assert!(exchange.reply().cut);
    worker.get("/instance/visits").ok();
}

#[test]
fn a_cut_upload_is_never_taken_for_whole() {
    let Some(worker) = one_instance() else { return };
    for length in [Some(100), Some(100_000), None] {
        let (mut upload, exchange) =
            Request::post("/streams/collect").upload(worker.port(), length);
        upload.write("half").and_then(|()| upload.cut()).unwrap();
        assert_ne!(exchange.reply().status, 200);
    }
    Request::post("/streams/collect").body("whole").send(worker.port()).ok();
    assert!(!worker.log().wait_for("collected 5 bytes").contains("collected 4 bytes"));
}
