//! What hosts do to headers.

use host_tests::{Request, Wasi, on_both};
use serde_json::json;

use crate::apps::{assert_hidden, assert_unharmed, host, one_instance};

on_both!(
    a_method_that_http_does_not_list_is_given_in_upper_case,
    a_forbidden_header_does_not_take_the_others_with_it,
    an_oversized_header_is_a_logged_500,
    headers_near_the_hosts_limit_never_trap,
    a_body_of_known_size_gets_its_length,
    a_stream_is_held_to_the_length_it_declares,
    the_authority_stands_in_for_host,
    the_head_can_be_read_after_the_body,
);

fn a_forbidden_header_does_not_take_the_others_with_it(wasi: Wasi) {
    let server = host("edges", wasi).start();
    for name in [
        "Connection",
        "keep-alive",
        "HOST",
        "upgrade",
        "transfer-encoding",
        "proxy-authenticate",
        "proxy-authorization",
        "Proxy-Connection",
        "http2-settings",
    ] {
        let reply = server.get(&format!("/header/{name}/3"));
        assert_eq!(reply.ok(), "ok");
        assert_eq!((reply.header(name), reply.header("x-kept")), (None, Some("1")));
        let log = server.log().text().to_lowercase();
        assert!(log.contains(&format!("warning: the header `{}`", name.to_lowercase())), "{name}");
    }
}

fn an_oversized_header_is_a_logged_500(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    assert_hidden(&server.get("/header/x-large/200000"), 500);
    server.log().wait_for("`x-large` takes the headers past their limit of 131072 bytes");
    assert_unharmed(&server);
}

/// The host counts more than the bytes, so our count must never be below its own.
fn headers_near_the_hosts_limit_never_trap(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    for (path, fits, too_much) in [("/header/x-large", 120_000, 131_072), ("/headers", 1000, 5000)]
    {
        let (mut fits, mut too_much) = (fits, too_much);
        assert_eq!(server.get(&format!("{path}/{fits}")).ok(), "ok");
        while too_much - fits > 1 {
            let middle = (fits + too_much) / 2;
            match server.get(&format!("{path}/{middle}")).status {
                200 => fits = middle,
                _ => too_much = middle,
            }
        }
        assert_hidden(&server.get(&format!("{path}/{too_much}")), 500);
    }
    assert!(!server.log().text().contains("warning"), "the host dropped a header");
    assert_unharmed(&server);
}

/// The host never works it out, and fails a body whose length is not the declared one.
fn a_body_of_known_size_gets_its_length(wasi: Wasi) {
    let server = host("edges", wasi).start();
    for size in ["0", "1", "100000"] {
        assert_eq!(server.get(&format!("/whole/{size}")).values("content-length"), [size]);
    }
    let wrong = server.get("/header/Content-Length/3");
    assert_eq!((&*wrong.ok(), wrong.values("content-length")), ("ok", vec!["2"]));
    assert_eq!(server.get("/writes/2").header("content-length"), None);
}

fn a_stream_is_held_to_the_length_it_declares(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let right = server.get("/declares/10");
    assert_eq!((&*right.ok(), right.header("content-length")), ("helloworld", Some("10")));
    assert!(server.get("/declares/11").cut);
    server.log().wait_for("the body was cut short");
    assert!(server.get("/declares/9").cut);
    server.log().wait_for("the body is longer than its Content-Length");
    assert_unharmed(&server);
}

fn the_authority_stands_in_for_host(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let send = |target| Request::get(target).header("Host: site.test:81").send(server.port());
    assert_eq!(send("http://site.test:81/authority").json(), json!(["site.test:81", false]));
    assert_eq!(send("http://site.test:81/site").ok(), "this site");
    assert_eq!(server.get("http://other.test/site").ok(), "any site");

    // On WASI 0.3, wasmtime 48 strips `Host` and makes no authority of it.
    let (authority, site) = match wasi {
        Wasi::P2 => (Some("site.test:81"), "this site"),
        Wasi::P3 => (None, "any site"),
    };
    assert_eq!(send("/authority").json(), json!([authority, false]));
    assert_eq!(send("/site").ok(), site);
}

/// On WASI 0.3, taking the body ends the host's request.
fn the_head_can_be_read_after_the_body(wasi: Wasi) {
    let server = host("edges", wasi).start();
    let request = Request::post("http://site.test/after-body").header("X-Tag: t").body("abc");
    assert_eq!(request.send(server.port()).ok(), r#"3 Some("t") Some("site.test")"#);
}

fn a_method_that_http_does_not_list_is_given_in_upper_case(wasi: Wasi) {
    let server = one_instance("basics", wasi);
    for (sent, seen) in [("purge", "PURGE"), ("PURGE", "PURGE"), ("get", "get")] {
        let reply = Request::new(&format!("{sent} /raw")).send(server.port());
        assert_eq!(reply.ok(), format!("{seen} /raw"));
    }
}
