//! The library's middleware in a component, where the clock, ids and waits are the host's.

use std::net::{Ipv4Addr, TcpListener};

use host_tests::{Guest, Host, Request, Server, Wasi, on_both};

on_both!(
    each_request_has_a_line_and_an_id_of_its_own,
    a_late_handler_is_dropped_whatever_it_waits_for,
    a_stream_that_has_begun_is_left_alone,
    a_write_is_judged_by_the_authority_that_the_host_gives,
    a_trace_reaches_the_upstream,
);

fn host(wasi: Wasi) -> Host {
    Host::new(Guest::app("middleware", wasi).component())
}

fn each_request_has_a_line_and_an_id_of_its_own(wasi: Wasi) {
    let server = host(wasi).start();
    let ids = [(); 2].map(|()| {
        let reply = server.get("/trace?token=hunter2");
        reply.header("x-request-id").unwrap().to_owned()
    });
    assert_ne!(ids[0], ids[1]);

    let log = server.log().wait_for(&ids[1]);
    assert_eq!(log.lines().count(), 2, "{log}");
    for (line, id) in log.lines().zip(ids) {
        assert!(line.starts_with("GET /trace 200 "), "{line}");
        assert!(line.ends_with(&format!("ms route=\"GET /trace\" request_id={id}")), "{line}");
    }
}

fn a_late_handler_is_dropped_whatever_it_waits_for(wasi: Wasi) {
    let server = host(wasi).one_instance().start();
    let reply =
        Request::get("/timed/sleep").header("Origin: https://app.example").send(server.port());
    assert_eq!(reply.status, 504);
    assert_eq!(reply.header("access-control-allow-origin"), Some("https://app.example"));
    server.log().wait_for("the handler was dropped");
    server.log().wait_for("GET /timed/sleep 504 ");

    let (_unfinished, exchange) = Request::post("/timed/upload").upload(server.port(), Some(10));
    assert_eq!(exchange.reply().status, 504);

    let silent = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let target = format!("/timed/fetch?http://{}/", silent.local_addr().unwrap());
    assert_eq!(server.get(&target).status, 504);

    assert_eq!(server.get("/trace").ok(), "none");
    assert_eq!(server.usage().instances, 1, "the instance has trapped");
}

fn a_stream_that_has_begun_is_left_alone(wasi: Wasi) {
    assert_eq!(host(wasi).start().get("/timed/stream").ok(), "begun, ended");
}

fn a_write_is_judged_by_the_authority_that_the_host_gives(wasi: Wasi) {
    let server = host(wasi).start();
    for (origin, status) in [("http://shop.example:81", 200), ("http://shop.example", 403)] {
        // On WASI 0.3, wasmtime 48 takes the authority from the target alone.
        let request = Request::post("http://shop.example:81/login").header("Host: shop.example:81");
        let reply = request.header(&format!("Origin: {origin}")).send(server.port());
        assert_eq!(reply.status, status, "{origin}");
    }
}

fn traceparent(number: usize) -> String {
    format!("00-{number:032x}-{number:016x}-01")
}

fn relay(upstream: &Server) -> Request {
    Request::post(&format!("/relay?http://{}/trace", upstream.address()))
}

fn a_trace_reaches_the_upstream(wasi: Wasi) {
    let (server, upstream) = (host(wasi).one_instance().start(), host(wasi).start());
    let traced = relay(&upstream).header(&format!("traceparent: {}", traceparent(1)));
    assert_eq!(traced.send(server.port()).ok(), (traceparent(1) + ";").repeat(2));
    assert_eq!(relay(&upstream).send(server.port()).ok(), "none;none;");
}

#[test]
fn requests_that_share_an_instance_keep_their_own_traces() {
    let (server, upstream) = (host(Wasi::P3).one_instance().start(), host(Wasi::P3).start());
    let start = |number: usize| {
        let mut request = relay(&upstream).header(&format!("X-Request-Id: n{number}"));
        let mut expected = String::from("none");
        if number.is_multiple_of(2) {
            expected = traceparent(number);
            request = request.header(&format!("traceparent: {expected}"));
        }
        let (gate, exchange) = request.upload(server.port(), None);
        server.log().wait_for(&format!("n{number} waits"));
        (gate, (exchange, expected))
    };
    let (gates, waiting): (Vec<_>, Vec<_>) = (1..=8).map(start).unzip();
    gates.into_iter().for_each(|gate| gate.finish().unwrap());
    for (exchange, expected) in waiting {
        assert_eq!(exchange.reply().ok(), (expected + ";").repeat(2));
    }
    assert_eq!(server.usage().instances, 1);
}
