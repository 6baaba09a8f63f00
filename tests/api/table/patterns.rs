//! Which route a request gets, by the rules of Go's `ServeMux`.

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Request, routes};

/// A table whose routes answer with their own pattern.
macro_rules! naming {
    ($($pattern:literal),* $(,)?) => { Client::new(routes! { $($pattern => || $pattern,)* }) };
}

fn send(client: &Client, line: &str) -> TestResponse {
    let (method, url) = line.split_once(' ').unwrap();
    client.request(method, url).send()
}

#[track_caller]
fn assert_routes(client: &Client, cases: &[(&str, &str)]) {
    for (line, pattern) in cases {
        send(client, line).assert_status(200).assert_text(pattern);
    }
}

#[track_caller]
fn assert_redirects(client: &Client, cases: &[(&str, &str)]) {
    for (line, location) in cases {
        send(client, line).assert_status(307).assert_header("Location", location);
    }
}

#[test]
fn the_most_specific_pattern_wins_in_any_order() {
    let cases = [
        ("GET /", "/{$}"),
        ("GET /other", "/"),
        ("GET /a/b", "GET /a/b"),
        ("PUT /a/b", "/a/b"),
        ("GET /a/c", "/a/{x}"),
        ("GET /a/", "/a/{rest...}"),
        ("GET /a/b/c", "/a/{rest...}"),
        ("GET /a/b/", "/a/{rest...}"),
    ];
    assert_routes(&naming!("/", "/{$}", "/a/{rest...}", "/a/{x}", "/a/b", "GET /a/b"), &cases);
    assert_routes(&naming!("GET /a/b", "/a/b", "/a/{x}", "/a/{rest...}", "/{$}", "/"), &cases);
}

#[test]
fn a_literal_that_leads_nowhere_gives_way_to_a_wildcard() {
    assert_routes(&naming!("/a/b/c", "/{x}/b/d"), &[("GET /a/b/d", "/{x}/b/d")]);
}

#[test]
fn a_path_keeps_its_case_and_its_trailing_slash() {
    let client = naming!("/a", "/b/{x}");
    for line in ["GET /A", "GET /a/", "GET /ab", "GET /b/", "GET /b/1/", "GET /"] {
        send(&client, line).assert_text(r#"{"code":404,"error":"not_found"}"#);
    }
}

#[test]
fn a_segment_is_decoded_after_the_path_is_split() {
    let client = naming!("/é", "/a%20b", "/a/b", "/{x}");
    assert_routes(
        &client,
        &[("GET /%c3%A9", "/é"), ("GET /%61%20b", "/a%20b"), ("GET /a%2Fb", "/{x}")],
    );
}

#[test]
fn get_serves_head_unless_head_has_a_route() {
    let client = naming!("GET /a", "GET /b", "HEAD /b");
    send(&client, "HEAD /a").assert_header("Content-Length", "6").assert_text("");
    send(&client, "HEAD /b").assert_header("Content-Length", "7");
}

#[test]
fn another_method_is_405_with_those_that_are_allowed() {
    let client = naming!("POST /a/{x}", "GET /a/b", "PURGE /a/", "PUT /other");
    for line in ["DELETE /a/b", "OPTIONS /a/b", "get /a/b"] {
        send(&client, line)
            .assert_error(405, "method_not_allowed")
            .assert_header("Allow", "GET, HEAD, POST, PURGE");
    }
    send(&client, "GET /a").assert_header("Allow", "PURGE");
    send(&client, "PURGE /a/b").assert_status(200);
}

#[test]
fn a_host_outranks_any_path_and_is_matched_without_case_or_port() {
    let client = naming!("Example.com/", "GET /a", "POST api.example.com/a", "[::1]/");
    assert_routes(
        &client,
        &[
            ("GET http://example.COM:8080/a", "Example.com/"),
            ("GET http://example.com.example/a", "GET /a"),
            ("GET http://api.example.com/a", "GET /a"),
            ("POST http://api.example.com/a", "POST api.example.com/a"),
            ("GET http://[::1]:80/a", "[::1]/"),
        ],
    );
    send(&client, "PUT http://other.example/a").assert_header("Allow", "GET, HEAD");
}

#[test]
fn an_unclean_path_is_redirected_with_its_query() {
    assert_redirects(
        &naming!("/"),
        &[
            ("GET /a//b?c=%20//", "/a/b?c=%20//"),
            ("POST /a/./b/", "/a/b/"),
            ("GET /a/b/..", "/a"),
            ("GET /../../a%2Fb", "/a%2Fb"),
        ],
    );
    assert_routes(&naming!("/"), &[("GET /.well-known/..a/...", "/"), ("GET /a/%2e%2e/b", "/")]);
}

#[test]
fn the_root_of_a_subtree_is_redirected_to_its_slash() {
    let client = naming!("/", "/a/", "/b/{x}/{rest...}", "/c/{$}", "/d", "/d/");
    assert_redirects(
        &client,
        &[("GET /a?b=1", "/a/?b=1"), ("GET /b/1", "/b/1/"), ("GET /c", "/c/"), ("GET //a", "/a/")],
    );
    assert_routes(&client, &[("GET /d", "/d")]);
}

#[test]
fn a_redirect_never_leaves_the_host() {
    assert_redirects(
        &naming!("/{x}/"),
        &[
            ("GET //example.com", "/example.com/"),
            ("GET /\\example.com", "/%5Cexample.com/"),
            ("GET /.//example.com/a", "/example.com/a"),
            ("GET /%2Fexample.com", "/%2Fexample.com/"),
        ],
    );
}

#[test]
fn the_asterisk_is_a_bad_request() {
    send(&naming!("/"), "OPTIONS *").assert_error(400, "bad_request");
}

#[test]
fn an_empty_table_finds_nothing() {
    send(&naming!(), "GET /").assert_status(404);
}

#[test]
fn one_handler_gets_every_request_as_it_is() {
    fn seen(request: Request) -> String {
        format!("{} {}", request.method(), request.path_and_query())
    }
    mint_wasi::h!(seen);
    for line in ["GET /", "PURGE /a//b/../c?d", "OPTIONS *"] {
        send(&Client::new(mint_app()), line).assert_text(line);
    }
}
