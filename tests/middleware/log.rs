use std::collections::HashSet;
use std::time::Duration;

use mint_wasi::middleware::{Log, RequestId, Timeout};
use mint_wasi::testing::Client;
use mint_wasi::{Body, Handler, Reply, routes};
use serde_json::{Value, json};

use crate::lines::Lines;

const ID: &str = "X-Request-Id";

fn behind(log: Log) -> Client {
    Client::new(routes! {
        wrap = log;
        "GET /users/{id}" => || (),
        "GET /id" => |id: RequestId| Reply::ok(id.to_string()).header(ID, "the handler's"),
        "GET /broken" => || Err::<(), _>("a \"boom\"\nand more"),
        "GET /stream" => || Reply::ok(Body::from_reader(&b"four"[..])).header("Content-Length", 4),
    })
}

/// The line with `TIME` in place of its duration.
fn untimed(line: &str) -> String {
    let mut fields: Vec<_> = line.split(' ').collect();
    let milliseconds = std::mem::replace(&mut fields[3], "TIME").strip_suffix("ms");
    assert!(milliseconds.is_some_and(|number| number.parse::<f64>().is_ok()), "{line}");
    fields.join(" ")
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(line).expect(line)
}

#[test]
fn a_line_of_text_has_the_request_and_not_its_query() {
    let (lines, client) = (Lines::capture(), behind(Log::new()));
    client.get("/users/7?token=hunter2").header(ID, "a-1").send();
    assert_eq!(
        untimed(&lines.one()),
        r#"GET /users/7 200 TIME route="GET /users/{id}" request_id=a-1"#
    );
    client.post("/missing").header(ID, "a-2").send();
    assert_eq!(untimed(&lines.one()), "POST /missing 404 TIME request_id=a-2");
}

#[test]
fn a_line_of_json_has_the_same() {
    let (lines, client) = (Lines::capture(), behind(Log::new().json()));
    client.get("/users/7?token=hunter2").header(ID, "a-1").send();
    let mut line = parsed(&lines.one());
    assert!(line["duration_ms"].take().is_f64());
    let expected = json!({
        "level": "info", "method": "GET", "path": "/users/7", "route": "GET /users/{id}",
        "status": 200, "duration_ms": null, "request_id": "a-1",
    });
    assert_eq!(line, expected);
}

#[test]
fn a_clients_text_stays_one_field_of_one_line() {
    let (lines, path) = (Lines::capture(), "/a b\"\\\n\u{1b}[2J\u{2028}");
    behind(Log::new()).request("G T\r", path).header(ID, "a").send();
    assert_eq!(
        untimed(&lines.one()),
        "G%20T%0D /a%20b%22%5C%0A%1B[2J%E2%80%A8 404 TIME request_id=a"
    );

    behind(Log::new().json()).get(path).send();
    let line = lines.one();
    assert!(!line.contains(['\n', '\u{1b}', '\u{2028}']), "{line}");
    assert_eq!(parsed(&line)["path"], path);
}

#[test]
fn the_route_is_the_pattern_that_matched_with_the_prefixes_of_its_mounts() {
    fn same() {}
    fn inner() -> impl Handler {
        routes! {
            "GET /{$}" => same,
            "PUT /items/{item}" => same,
            mount "/deep" => routes! { "/{a}/x/{b...}" => same },
        }
    }
    let lines = Lines::capture();
    let client = Client::new(routes! {
        wrap = Log::new().json();
        "GET /" => same,
        "GET /{$}" => same,
        "GET /one" => same,
        "GET /two" => same,
        "GET /two/deeper/still" => same,
        "GET /tree/" => same,
        "GET /tree/{$}" => same,
        "GET /tree/{id}/leaves/" => same,
        "GET /files/{path...}" => same,
        "GET /a%2Fb%20c" => same,
        "GET api.example/one" => same,
        "POST /under/" => routes! { "POST /under/{id}" => same },
        mount "/v1/shop" => inner(),
    });
    for (method, url, route) in [
        ("GET", "/", Some("GET /{$}")),
        ("GET", "/two/deeper", Some("GET /")),
        ("GET", "/one", Some("GET /one")),
        ("HEAD", "/%74wo", Some("GET /two")),
        ("GET", "/tree/", Some("GET /tree/{$}")),
        ("GET", "/tree/1/2", Some("GET /tree/")),
        ("GET", "/tree/1/leaves/", Some("GET /tree/{id}/leaves/")),
        ("GET", "/files/", Some("GET /files/{path...}")),
        ("GET", "/files/a/b/", Some("GET /files/{path...}")),
        ("GET", "/a%2fb%20c", Some("GET /a%2Fb%20c")),
        ("GET", "http://API.example:81/one", Some("GET api.example/one")),
        ("POST", "/under/1", Some("POST /under/{id}")),
        ("GET", "/v1/shop/", Some("GET /v1/shop/{$}")),
        ("PUT", "/v%31/shop/items/9", Some("PUT /v1/shop/items/{item}")),
        ("GET", "/v1/shop/deep/1/x/2/3", Some("/v1/shop/deep/{a}/x/{b...}")),
        ("GET", "/v1/shop/missing", None),
        ("PUT", "/one", None),
        ("GET", "/tree", None),
    ] {
        client.request(method, url).send();
        assert_eq!(parsed(&lines.one())["route"].as_str(), route, "{method} {url}");
    }
}

#[test]
fn a_mount_of_another_handler_than_a_table_is_its_subtree() {
    struct Other;
    impl Handler for Other {
        async fn handle(&self, _: mint_wasi::Request) -> mint_wasi::Response {
            mint_wasi::Response::new(())
        }
    }
    let lines = Lines::capture();
    let table = routes! { wrap = Log::new().json(); "GET /" => || (), mount "/static" => Other };
    Client::new(table).get("/static/app.js").send();
    assert_eq!(parsed(&lines.one())["route"], "/static/");
}

#[test]
fn a_sane_id_is_kept_and_any_other_is_replaced() {
    let (lines, client) = (Lines::capture(), behind(Log::new()));
    let id_for = |sent: &str| {
        let response = client.get("/id").header(ID, sent).send();
        let id = response.text();
        assert_eq!(response.headers().get_all(ID).collect::<Vec<_>>(), [&id]);
        assert!(lines.one().ends_with(&format!(" request_id={id}")));
        id
    };
    for sane in ["a", "0b0e7c1c-5f6a-4d2e", "Root=1-67.8_9", "aGk+/w==", &"x".repeat(128)] {
        assert_eq!(id_for(sane), sane);
    }
    let others = ["", "a b", "a\"b", "<b>", "a\nb", "é", "a,b", &"x".repeat(129)];
    let made: HashSet<_> = others.into_iter().map(id_for).collect();
    assert_eq!(made.len(), others.len());
    assert!(made.iter().all(|id| id.len() == 16 && u64::from_str_radix(id, 16).is_ok()));
}

#[test]
fn without_log_there_is_no_id() {
    let lines = Lines::capture();
    let client = Client::new(routes! {
        "GET /must" => |_: RequestId| (),
        "GET /may" => |id: Option<RequestId>| id.is_some(),
    });
    client.get("/may").header(ID, "a").send().assert_json(&false);
    client.get("/must").send().assert_status(500);
    assert!(lines.one().contains("needs `wrap = Log::new();`"));
}

#[test]
fn an_inner_log_has_the_outer_ones_id_and_the_whole_route() {
    let lines = Lines::capture();
    let inner = routes! { wrap = Log::new().json(); "GET /{id}" => || () };
    let client = Client::new(routes! { wrap = Log::new().json(); mount "/in" => inner });
    let response = client.get("/in/1").send();
    let lines = lines.take();
    assert_eq!(lines.len(), 2);
    for line in lines.iter().map(|line| parsed(line)) {
        assert_eq!(line["request_id"].as_str(), response.header(ID));
        assert_eq!(line["route"], "GET /in/{id}");
    }
}

#[test]
fn the_line_of_a_5xx_takes_the_id_and_the_format() {
    let lines = Lines::capture();
    behind(Log::new()).get("/broken").header(ID, "a-1").send().assert_header(ID, "a-1");
    assert_eq!(
        lines.take()[0],
        r#"mint: 5xx GET /broken (500): a "boom"\nand more request_id=a-1"#
    );

    behind(Log::new().json()).get("/broken").header(ID, "a-2").send();
    let message = "mint: 5xx GET /broken (500): a \"boom\"\nand more";
    let expected = json!({"level": "error", "message": message, "request_id": "a-2"});
    assert_eq!(parsed(&lines.take()[0]), expected);

    Client::new(routes! { "/" => || Err::<(), _>("boom") }).get("/").send();
    assert_eq!(lines.one(), "mint: 5xx GET / (500): boom");
}

#[test]
fn a_skipped_request_has_an_id_and_no_line() {
    let (lines, client) =
        (Lines::capture(), behind(Log::new().skip(|request| request.path() == "/id")));
    client.get("/id").header(ID, "a").send().assert_text("a").assert_header(ID, "a");
    assert_eq!(lines.take(), [""; 0]);
    client.get("/users/1").send();
    assert!(lines.one().starts_with("GET /users/1 200 "));
}

#[test]
fn a_stream_has_one_line_and_keeps_its_length() {
    let (lines, client) = (Lines::capture(), behind(Log::new()));
    client.get("/stream").send().assert_header("Content-Length", "4").assert_text("four");
    assert!(lines.one().starts_with("GET /stream 200 "));
}

#[test]
fn a_request_that_is_given_up_has_a_line_without_a_status() {
    let lines = Lines::capture();
    let client = Client::new(routes! {
        wrap = Timeout::new(Duration::from_millis(1));
        wrap = Log::new();
        "GET /never" => std::future::pending::<()>,
    });
    client.get("/never").header(ID, "a").send().assert_status(504);
    assert_eq!(untimed(&lines.take()[0]), r#"GET /never - TIME route="GET /never" request_id=a"#);
}
