//! Instances that serve many requests, and on WASI 0.3 several at once.

use host_tests::{Exchange, Request, Server, Upload, Wasi};

use crate::apps::{assert_quiet, host, one_instance};

/// As many as wasmtime gives one instance at once.
const NEIGHBOURS: usize = 16;

fn shared() -> Server {
    one_instance("waits", Wasi::P3)
}

/// Starts a request for each neighbour, and waits until all are inside their handlers.
fn gather(server: &Server, request: impl Fn(usize) -> Request) -> Vec<(usize, Upload, Exchange)> {
    let start = |id| {
        let (gate, exchange) = request(id).upload(server.port(), None);
        server.log().wait_for(&format!("n{id} waits"));
        (id, gate, exchange)
    };
    (0..NEIGHBOURS).map(start).collect()
}

/// Starts a request, and waits until the log says that it is subscribed.
fn subscribe(server: &Server, path: &str) -> Exchange {
    let before = server.log().text();
    let exchange = Request::get(path).start(server.port());
    server.log().wait_for(&(before + "subscribed\n"));
    exchange
}

#[test]
fn on_p2_a_static_lasts_one_request() {
    let server = host("edges", Wasi::P2).start();
    assert_eq!([(); 3].map(|()| server.get("/visits").ok()), ["1"; 3]);
    assert_eq!(server.usage().instances, 3);
}

#[test]
fn on_p3_a_static_lasts_as_long_as_its_instance() {
    let server = host("edges", Wasi::P3).start();
    for visits in (1..=128).chain([1, 2]) {
        assert_eq!(server.get("/visits").json(), visits);
    }
    assert_eq!(server.log().text(), "", "`config =` ran twice");
}

#[test]
fn path_values_and_typed_values_stay_with_their_request() {
    let server = shared();
    let waiting = gather(&server, |id| {
        let request = Request::post(&format!("/value/n{id}?q{id}"));
        if id % 2 == 0 { request.header(&format!("X-User: u{id}")) } else { request }
    });
    for (id, mut gate, exchange) in waiting.into_iter().rev() {
        gate.write(format!("b{id}")).and_then(|()| gate.finish()).unwrap();
        let user = if id % 2 == 0 { format!("u{id}") } else { "nobody".into() };
        assert_eq!(exchange.reply().ok(), format!("n{id} n{id} q{id} {user} b{id}"));
    }
    assert_quiet(&server);
}

#[test]
fn a_writer_writes_only_to_its_own_client() {
    let server = shared();
    let mut waiting = gather(&server, |id| Request::post(&format!("/writer/n{id}")));
    for round in ["a", "b", "c"] {
        waiting.iter_mut().for_each(|(_, gate, _)| gate.write(round).unwrap());
        for (id, _, exchange) in &mut waiting {
            exchange.expect(&format!("n{id}{round}"));
        }
        assert_eq!(server.get("/quick").header("x-id"), None);
        waiting.reverse();
    }
    for (id, gate, exchange) in waiting {
        gate.finish().unwrap();
        let reply = exchange.reply();
        assert_eq!((&*reply.ok(), reply.values("x-id")), ("", vec![&*format!("n{id}")]));
    }
    assert_quiet(&server);
}

#[test]
fn an_error_reaches_only_its_own_client() {
    let server = shared();
    let waiting = gather(&server, |id| Request::post(&format!("/error/n{id}")));
    for (id, gate, exchange) in waiting.into_iter().rev() {
        let invalid = server.get("/people?name=A").json();
        assert_eq!(invalid["message"], "name must be at least 2 characters");
        gate.finish().unwrap();
        assert_eq!(exchange.reply().json()["message"], format!("n{id} is taken"));
        assert_eq!(server.get("/people?name=Ada").ok(), r#"{"name":"Ada"}"#);
    }
    assert_quiet(&server);
}

#[test]
fn a_slow_handler_does_not_hold_up_a_quick_one() {
    let server = shared();
    let _sleeping = Request::get("/forever").start(server.port());
    server.log().wait_for("sleeping");
    let _reading = gather(&server, |id| Request::post(&format!("/value/n{id}")));
    assert_eq!(server.get("/quick").ok(), "quick");
    assert_quiet(&server);
}

#[test]
fn a_client_that_does_not_read_holds_up_no_other() {
    let server = one_instance("edges", Wasi::P3);
    let mut stalled = Request::get("/endless").start(server.port());
    stalled.expect("w");
    for _ in 0..20 {
        assert_eq!(server.get("/hello").ok(), "hello");
    }
    assert_quiet(&server);
}

#[test]
fn one_request_wakes_another() {
    let server = shared();
    let waiting =
        ["/next", "/next", "/next-or-sleep/999999999"].map(|path| subscribe(&server, path));
    assert_eq!(server.post("/publish", "news").json(), 3);
    assert_eq!(waiting.map(|exchange| exchange.reply().ok()), ["news", "news", "woken"]);
    assert_quiet(&server);
}

#[test]
fn a_stream_is_woken_again_and_again() {
    let server = host("waits", Wasi::P3).one_instance().handle_cap(100).start();
    let mut streams = [(); 2].map(|()| subscribe(&server, "/subscribe"));
    for number in 0..200 {
        let message = format!("{number},");
        assert_eq!(server.post("/publish", &*message).json(), 2);
        streams.iter_mut().for_each(|stream| stream.expect(&message));
    }
    assert_eq!(server.post("/close", "").json(), 2);
    assert_eq!(streams.map(|stream| stream.reply().ok()), ["", ""]);
    assert_quiet(&server);
}

#[test]
fn a_waker_may_outlive_its_request() {
    let server = shared();
    assert_eq!(server.get("/next-or-sleep/1").ok(), "slept");
    assert_eq!(server.post("/close", "").json(), 1);
    assert_quiet(&server);
}

#[test]
fn a_subscriber_whose_client_has_left_is_dropped() {
    let server = shared();
    assert_eq!(subscribe(&server, "/subscribe").head().status, 200);
    // It finds out by writing, once the host has.
    assert!((0..5000).any(|_| server.post("/publish", "news").json() == 0));
    assert_quiet(&server);
}

#[test]
fn a_trap_fails_its_neighbours_where_they_can_see_it() {
    let server = shared();
    let unanswered = subscribe(&server, "/next");
    let mut streaming = subscribe(&server, "/subscribe");
    assert_eq!(streaming.head().status, 200);

    assert_eq!(server.get("/panic").status, 500);
    assert_eq!(unanswered.reply().status, 500);
    assert!(streaming.reply().cut);
    assert_eq!(server.get("/quick").ok(), "quick");
    assert_eq!(server.usage().instances, 2);
}
