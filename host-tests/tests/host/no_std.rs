//! Components without std, on a host that has no `wasi:cli` to speak of.

use host_tests::{Guest, Host, Request, Server, Wasi, on_both};
use serde_json::json;

use crate::apps::{assert_hidden, host};
use crate::upstream::Upstream;

on_both!(
    two_lines_are_a_component,
    std_needs_more_than_a_proxy_has,
    json_forms_queries_and_validation_work,
    streams_sleep_and_fetch_work,
    an_error_is_hidden_and_logged,
    a_panic_is_logged_on_one_line_and_the_next_request_is_served,
    a_panic_in_mid_stream_cuts_the_reply,
);

fn serve(name: &str, wasi: Wasi) -> Server {
    Host::new(Guest::no_std_app(name, wasi).component()).proxy_only().start()
}

fn two_lines_are_a_component(wasi: Wasi) {
    let server = serve("bare_hello", wasi);
    assert_eq!(server.get("/").ok(), "hi");
    assert_eq!(server.post("/", "").status, 405);
    assert_eq!(server.usage().grows, 0);
}

fn std_needs_more_than_a_proxy_has(wasi: Wasi) {
    let error = host("edges", wasi).proxy_only().try_start().err().expect("a missing import");
    assert!(format!("{error:#}").contains("wasi:cli/"), "{error:#}");
}

fn json_forms_queries_and_validation_work(wasi: Wasi) {
    let server = serve("bare_api", wasi);
    let user = json!({"name": "Zoë", "contact": "zoe@example.com", "height": 1.7});
    assert_eq!(server.post("/users", user.to_string()).json(), user);
    let form = Request::post("/form").header("Content-Type: application/x-www-form-urlencoded");
    let form = form.body("name=Zo%C3%AB&contact=zoe%40example.com&height=1.7");
    assert_eq!(form.send(server.port()).json(), user);
    assert_eq!(
        server.get("/search/a%20b?page=2&tags=x&tags=y").json(),
        json!(["a b", {"page": 2, "tags": ["x", "y"]}])
    );

    let refused = server.post("/users", r#"{"name": "Z", "contact": "none"}"#);
    assert_eq!(refused.status, 400);
    assert_eq!(
        refused.json()["message"],
        "name must be at least 2 characters; contact must be a valid email address"
    );
    assert_eq!(server.get("/search/a?page=0").json()["message"], "page must be at least 1");
    assert_eq!(server.post("/users", "{").json()["error"], "json_decode_error");
    assert_eq!(server.usage().grows, 0);
}

fn streams_sleep_and_fetch_work(wasi: Wasi) {
    let (server, upstream) = (serve("bare_api", wasi), Upstream::listen());
    let sent = "0123456789".repeat(300_000);
    assert!(server.post("/echo", &*sent).ok() == sent);

    let request = Request::post("/relay").body(json!(upstream.url("/")).to_string());
    let exchange = request.start(server.port());
    upstream.accept().answer("200 OK", "relayed");
    assert_eq!(exchange.reply().ok(), "relayed");
}

fn an_error_is_hidden_and_logged(wasi: Wasi) {
    let server = serve("bare_api", wasi);
    assert_hidden(&server.get("/fail"), 500);
    server.log().wait_for("mint: 5xx GET /fail (500): the s3cr3t disk is full\n");
}

fn a_panic_is_logged_on_one_line_and_the_next_request_is_served(wasi: Wasi) {
    let server = serve("bare_api", wasi);
    let reply = server.get("/panic");
    assert!(reply.status == 500 && !reply.text().contains("s3cr3t"), "{reply:?}");
    let log = server.log().text();
    let line = log.lines().next().unwrap();
    assert!(
        line.starts_with("mint: panicked at") && line.ends_with(r"s3cr3t went\nwrong"),
        "{line}"
    );
    assert_eq!(server.post("/echo", "next").ok(), "next");
}

fn a_panic_in_mid_stream_cuts_the_reply(wasi: Wasi) {
    let server = serve("bare_api", wasi);
    let (gate, mut exchange) = Request::post("/panic").upload(server.port(), None);
    exchange.expect("half");
    gate.finish().unwrap();
    assert!(exchange.reply().cut);
}
