//! The client's address and scheme.

use host_tests::{Request, Server, Wasi, on_both};
use serde_json::{Value, json};

use crate::scene::{FULL, host};

on_both!(no_header_is_believed_unless_the_deployment_says_so, only_the_named_witness_is_believed);

/// Each witness has added its word after the client's forgery.
fn ask(server: &Server) -> Value {
    let lines = [
        "spin-client-addr: 192.0.2.66:1",
        "spin-client-addr: 192.0.2.1:4711",
        "spin-full-url: http://a/",
        "spin-full-url: https://a/client",
        "mint-client-address: 192.0.2.2",
        "mint-client-scheme: http",
        "X-Forwarded-For: 192.0.2.66, 192.0.2.3",
        "X-Forwarded-Proto: http, https",
    ];
    // On WASI 0.3, wasmtime gives the scheme of this target as the request's.
    let request = Request::get("https://localhost/client");
    lines.into_iter().fold(request, Request::header).send(server.port()).json()
}

fn no_header_is_believed_unless_the_deployment_says_so(wasi: Wasi) {
    assert_eq!(ask(&host(wasi, FULL).start()), json!([null, null]));
}

fn only_the_named_witness_is_believed(wasi: Wasi) {
    for (from, address, scheme) in [
        ("spin", "192.0.2.1", "https"),
        ("edge", "192.0.2.2", "http"),
        ("proxy", "192.0.2.3", "https"),
    ] {
        let server = host(wasi, FULL).env("MINT_CLIENT_FROM", from).start();
        assert_eq!(ask(&server), json!([address, scheme]), "{from}");
    }
}

#[test]
fn a_client_cannot_hide_the_line_that_a_proxy_has_added_to() {
    let server = host(Wasi::P2, FULL).env("MINT_CLIENT_FROM", "proxy").start();
    let request = hyper::Request::get("/client").header("host", "localhost");
    let request = request.header("x-forwarded-for", "192.0.2.66");
    let request = request.header("x-forwarded-for", &b"\xFF, 192.0.2.1"[..]);
    let replies = server.call(vec![request.body(Default::default()).unwrap()]);
    assert_eq!(replies, [(200, r#"["192.0.2.1",null]"#.into())]);
}
