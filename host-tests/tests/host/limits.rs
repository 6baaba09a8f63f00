//! Input at a limit and past it, under the memory cap.

use host_tests::{Reply, Request, Server, Wasi, on_both};

use crate::apps::{assert_quiet, one_instance};

const BODY: usize = 5 << 20;

on_both!(
    a_declared_length_past_the_limit_is_refused_unread,
    a_body_has_5_mib,
    a_form_has_10000_pairs,
    an_index_stays_below_the_limit_of_pairs,
    a_form_has_1000_parts,
    nesting_has_128_levels,
    a_hundred_errors_are_listed,
);

#[track_caller]
fn assert_refused(reply: &Reply, status: u16, limit: &str) {
    assert_eq!(reply.status, status, "{reply:?}");
    let message = reply.json()["message"].to_string();
    assert!(message.contains(&format!("limit of {limit}")), "{message}");
    assert!(reply.body.len() < 4096, "{reply:?}");
}

fn form(server: &Server, path: &str, body: String) -> Reply {
    let request = Request::post(path).header("Content-Type: application/x-www-form-urlencoded");
    request.body(body).send(server.port())
}

fn multipart(server: &Server, files: usize, size: usize) -> Reply {
    let head = "--b\r\nContent-Disposition: form-data; name=files; filename=f\r\n\r\n";
    let body = format!("{head}{}\r\n", "x".repeat(size)).repeat(files) + "--b--\r\n";
    let request = Request::post("/files").header("Content-Type: multipart/form-data; boundary=b");
    request.body(body).send(server.port())
}

/// A JSON list of `count` of `item`.
fn list(item: &str, count: usize) -> String {
    format!("[{}{item}]", format!("{item},").repeat(count - 1))
}

fn a_declared_length_past_the_limit_is_refused_unread(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    // The last two are small numbers in 32 bits.
    for length in [BODY as u64 + 1, 1 << 32, (1 << 40) + 1] {
        let (_unsent, exchange) = Request::post("/json").upload(server.port(), Some(length));
        assert_refused(&exchange.reply(), 413, "5242880 bytes");
    }
    assert_eq!(server.usage().grows, 0);
    assert_quiet(&server);
}

fn a_body_has_5_mib(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let count = BODY / 2 - 1;
    let full = list("1", count) + " ";
    assert_eq!(full.len(), BODY);
    let chunked = |body| Request::post("/numbers").body(body).chunked(50_000).send(server.port());
    assert_eq!(server.post("/numbers", &*full).json(), count);
    assert_eq!(chunked(full.clone()).json(), count);
    assert_refused(&chunked(full + " "), 413, "5242880 bytes");
    assert_refused(&chunked(" ".repeat(80 << 20)), 413, "5242880 bytes");
    assert_eq!(multipart(&server, 1, BODY - 100).json(), BODY - 100);
    assert_quiet(&server);
}

fn a_form_has_10000_pairs(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    assert_eq!(form(&server, "/pairs", "a=1&".repeat(10_000)).json(), 10_000);
    for count in [10_001, BODY / 2] {
        assert_refused(&form(&server, "/pairs", "a&".repeat(count)), 400, "10000");
    }
    assert_quiet(&server);
}

fn an_index_stays_below_the_limit_of_pairs(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    assert_eq!(form(&server, "/order", "items.9999=1".into()).json(), 10_000);
    for index in ["10000", "4294967295", "4294967296", "99999999999999999999999"] {
        assert_refused(&form(&server, "/order", format!("items.{index}=1")), 400, "10000");
    }
    assert_quiet(&server);
}

fn a_form_has_1000_parts(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    assert_eq!(multipart(&server, 1000, 5000).json(), 5_000_000);
    for count in [1001, 70_000] {
        assert_refused(&multipart(&server, count, 1), 400, "1000");
    }
    assert_quiet(&server);
}

fn nesting_has_128_levels(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let json = |levels| server.post("/json", "[".repeat(levels) + &"]".repeat(levels));
    let pairs = |levels| form(&server, "/tree", "a.".repeat(levels) + "b=1");
    assert_eq!(json(128).json(), true);
    assert_eq!(pairs(127).json(), 127);
    for levels in [129, BODY / 2 - 2] {
        assert_refused(&json(levels), 400, "128 levels");
        assert_refused(&pairs(levels), 400, "128 levels");
    }
    assert_quiet(&server);
}

fn a_hundred_errors_are_listed(wasi: Wasi) {
    let server = one_instance("edges", wasi);
    let reply = server.post("/people", list(r#"{"name":""}"#, BODY / 12 - 1));
    assert_eq!(reply.status, 400, "{reply:?}");
    let envelope = reply.json();
    assert_eq!(envelope["fields"].as_array().unwrap().len(), 100);
    let last = envelope["message"].as_str().unwrap().rsplit("; ").next().unwrap();
    assert!(last.contains("100"), "the message does not name the limit: {last}");
    assert_quiet(&server);
}
