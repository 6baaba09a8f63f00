//! Each example as a component, on the embedded host.

use host_tests::{Guest, Host, Request, Wasi, on_both};
use serde_json::json;

fn host(example: &str, wasi: Wasi) -> Host {
    Host::new(Guest::package(format!("examples/{example}"), wasi).component())
}

on_both!(own_world_calls_the_import_that_the_host_supplies, axum_and_mint_answer_inside_cors);

#[test]
fn hello_greets() {
    let server = host("hello", Wasi::P2).start();
    assert_eq!(server.get("/").ok(), "Hello, world!");
    assert_eq!(server.get("/hello/Zo%C3%AB").ok(), "Hello, Zoë!");
}

#[test]
fn no_std_decodes_and_validates_with_only_the_proxy_world() {
    let server = host("no_std", Wasi::P2).proxy_only().start();
    let order = r#"{"items": [{"name": "tea", "cents": 250, "count": 4}]}"#;
    assert_eq!(server.post("/quote?percent_off=10", order).json(), json!({"cents": 900}));
    let refusal = server.post("/quote?percent_off=51", order).json();
    assert_eq!(refusal["fields"][0]["field"], "percent_off", "{refusal}");
}

#[test]
fn page_takes_an_upload_and_streams_events() {
    let server = host("page", Wasi::P2).start();
    let form = "--b\r\nContent-Disposition: form-data; name=name\r\n\r\nAda\r\n\
                --b\r\nContent-Disposition: form-data; name=document; filename=cv.txt\r\n\r\nhello\r\n\
                --b--\r\n";
    let order = Request::post("/orders").header("Content-Type: multipart/form-data; boundary=b");
    let page = order.body(form).send(server.port()).ok();
    assert!(page.contains(">Ada: 1 × cv.txt (5 bytes)<"), "{page}");

    let mut events = Request::get("/seconds").start(server.port());
    events.expect("event: tick\nid: 0\ndata: 0\n\nevent: tick\nid: 1\ndata: 1\n\n");
}

fn own_world_calls_the_import_that_the_host_supplies(wasi: Wasi) {
    let refusal = host("own-world", wasi).try_start().err().expect("an import is missing");
    assert!(format!("{refusal:#}").contains("example:shop/stock"), "{refusal:#}");

    let supplied = host("own-world", wasi).link(|linker| {
        linker.instance("example:shop/stock")?.func_wrap("count", |_, (article,): (String,)| {
            Ok(((article == "green tea").then_some(12_u32),))
        })
    });
    let server = supplied.start();
    assert_eq!(server.get("/stock/green%20tea").ok(), "12");
    assert_eq!(server.get("/stock/coffee").status, 404);
}

fn axum_and_mint_answer_inside_cors(wasi: Wasi) {
    let server = host("tower", wasi).start();
    let from_app = |request: Request| {
        let reply = request.header("Origin: https://app.example").send(server.port());
        assert_eq!(reply.header("access-control-allow-origin"), Some("https://app.example"));
        reply
    };
    assert_eq!(from_app(Request::get("/api/greetings/Ada")).ok(), "Hello from mint, Ada!");
    assert_eq!(from_app(Request::get("/api/farewells/Ada")).ok(), "Goodbye from axum, Ada!");
    let numbers = Request::post("/api/sorted").header("Content-Type: application/json");
    assert_eq!(from_app(numbers.body("[3, 1, 2]").chunked(2)).ok(), "[1,2,3]");

    let preflight =
        Request::new("OPTIONS /api/sorted").header("Access-Control-Request-Method: POST");
    assert_eq!(from_app(preflight).header("access-control-allow-methods"), Some("GET,POST"));
}

#[test]
fn gateway_proxies_and_joins_fetches() {
    let upstream = Host::new(Guest::app("basics", Wasi::P2).component()).start();
    let origin = format!("http://{}", upstream.address());
    let server = host("gateway", Wasi::P2).env("UPSTREAM", &origin).start();

    assert_eq!(server.get("/hello?name=Ada").ok(), "Hello, Ada!");
    let echo = server.post("/http", "x".repeat(100_000));
    assert_eq!(
        (echo.status, echo.header("x-path"), echo.body.len()),
        (202, Some("/http"), 100_000)
    );
    let both = server.get("/compare?left=1&right=1").json();
    assert_eq!(both, json!([{"name": "Alice"}, {"name": "Alice"}]));
    assert_eq!(server.get("/compare?left=1&right=2").status, 404);
}

#[test]
fn gateway_without_an_upstream_logs_what_to_set() {
    let server = host("gateway", Wasi::P2).start();
    assert_eq!(server.get("/").status, 500);
    server.log().wait_for("set UPSTREAM");
}

/// Spin refuses a component that exports both handlers. This holds where there is no Spin to ask.
#[test]
fn notes_exports_only_the_wasi_0_3_handler_and_imports_spins_stores() {
    let component = Guest::package("examples/spin", Wasi::P3).component();
    let (world, engine) = (component.component_type(), component.engine());
    let exports: Vec<_> = world.exports(engine).map(|(name, _)| name).collect();
    assert_eq!(exports, ["wasi:http/handler@0.3.0"]);
    for package in ["spin:sqlite/", "spin:key-value/", "spin:variables/"] {
        assert!(world.imports(engine).any(|(name, _)| name.starts_with(package)), "{package}");
    }
}
