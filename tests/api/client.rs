//! The test client itself.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use futures_util::future::try_join;
use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{
    Body, Cookie, Error, FilePart, Form, Handler, Reply, Request, Response, ResponseWriter, fetch,
    routes,
};
use serde_json::json;

use crate::fixtures::{Gate, Log, Refusal, answer, chunks, serving};

const API: &str = "https://api.example";
const AWKWARD: &str = "a \"b\"\\ &=+%20;é\r\n--boundary0\r\n";

fn failure<T>(check: impl FnOnce() -> T) -> String {
    *catch_unwind(AssertUnwindSafe(check)).err().expect("the check passed").downcast().unwrap()
}

fn proxy(upstream: impl Handler) -> Client {
    let forward = |request: Request| {
        let url = format!("{API}{}", request.path_and_query());
        fetch(request.with_url(url))
    };
    serving!(forward).upstream(API, upstream)
}

#[test]
fn any_text_comes_through_a_form_a_part_and_a_cookie() {
    type Map = BTreeMap<String, String>;
    let form = serving!(|Form(map): Form<Map>| map);
    form.post("/").form(&[(AWKWARD, AWKWARD)]).send().assert_json(&json!({AWKWARD: AWKWARD}));
    form.post("/").part(AWKWARD, AWKWARD).send().assert_json(&json!({AWKWARD: AWKWARD}));
    let request = serving!(|Cookie(map): Cookie<Map>| map).get("/").cookie("a", AWKWARD);
    request.cookie("b", "").send().assert_json(&json!({"a": AWKWARD, "b": ""}));
}

#[test]
fn a_file_keeps_its_name_and_type() {
    let client = serving!(|Form(files): Form<BTreeMap<String, FilePart>>| json!([
        files["a"].file_name(),
        files["a"].content_type()
    ]));
    client
        .post("/")
        .file("a", "\"é\"; .png", "image/png", "")
        .send()
        .assert_json(&["\"é\"; .png", "image/png"]);
}

#[test]
fn a_body_brings_its_type_and_length_unless_it_is_told_otherwise() {
    let client = serving!(|request: Request| json!([
        Vec::from_iter(request.headers().get_all("Content-Type")),
        request.header("Content-Length")
    ]));
    client.post("/").json(&[1]).send().assert_json(&json!([["application/json"], "3"]));
    client
        .post("/")
        .json(&1)
        .header("Content-Type", "a/b")
        .send()
        .assert_json(&json!([["a/b"], "1"]));
    client
        .post("/")
        .header("Content-Type", "a/b")
        .json(&1)
        .send()
        .assert_json(&json!([["a/b"], "1"]));
    client.post("/").body(chunks(["a"])).send().assert_json(&json!([[], null]));
}

#[test]
fn a_host_header_is_the_authority() {
    let client = Client::new(
        routes! { "example.com/a" => |request: Request| json!([request.authority(), request.query(), request.header("Host")]) },
    );
    client.get("/a?b").header("Host", "example.com:80").send().assert_json(&json!([
        "example.com:80",
        "b",
        null
    ]));
}

#[test]
fn a_failed_check_prints_the_response() {
    let response =
        serving!(|| Reply::ok([7]).status(201).header("X-Hint", "here")).post("/a?b").send();
    type Check = fn(&TestResponse);
    let checks: [(Check, &str); 6] = [
        (|response| _ = response.assert_status(200), "expected the status 200"),
        (|response| _ = response.assert_header("X-Hint", "there"), "X-Hint: there"),
        (|response| _ = response.assert_text("8"), "expected the body \"8\""),
        (|response| _ = response.assert_json(&[8]), "expected the JSON [8]"),
        (|response| _ = response.assert_error(201, "gone"), "expected the error gone"),
        (|response| _ = response.json::<String>(), "not the JSON expected"),
    ];
    for (check, expected) in checks {
        let printed = failure(|| check(&response));
        for words in [expected, "POST /a?b -> 201", "X-Hint: here", "\n\n[7]"] {
            assert!(printed.contains(words), "{words:?} is not in {printed}");
        }
    }
}

#[test]
fn a_failed_check_ends_on_a_large_or_endless_body() {
    let printed = failure(|| _ = answer!(|| "a".repeat(10_000)).assert_status(404));
    assert!(printed.len() < 5000 && printed.ends_with("(5904 more bytes)"), "{printed}");
    let printed = failure(|| _ = answer!(|| chunks(std::iter::repeat("a"))).assert_status(404));
    assert!(printed.ends_with("(the stream goes on)"), "{printed}");
}

#[test]
fn an_aborted_stream_does_not_pass_for_a_body() {
    let _log = Log::capture();
    let response = answer!(async |mut writer: ResponseWriter| writer
        .write("half")
        .await
        .and(Err::<(), _>("boom".into())));
    assert!(failure(|| response.text()).contains("the stream was aborted: boom"));
}

#[test]
fn json_is_compared_whatever_its_spacing_and_order() {
    answer!(|| r#"{ "b": 0.1, "a": [ ] }"#).assert_json(&json!({"a": [], "b": 0.1}));
    answer!(|| [0.1_f32]).assert_json(&[0.1_f32]);
}

#[test]
fn an_upstream_table_answers_a_fetch() {
    let api = routes! {
        "PUT /a" => |body: Body, request: Request| {
            Reply::ok(body).status(201).header("X-Seen", json!([request.authority(), request.query(), request.header("X-Sent")]))
        },
    };
    let client = proxy(api);
    let response = client.put("/a?b").header("X-Sent", 1).body("hi").send();
    response
        .assert_status(201)
        .assert_text("hi")
        .assert_header("X-Seen", r#"["api.example","b","1"]"#);
    client.get("/other").send().assert_error(404, "not_found");
}

#[test]
fn a_fetch_streams_both_ways() {
    let response = proxy(routes! { "/" => |body: Body| body })
        .post("/")
        .body(chunks(std::iter::repeat("a")))
        .send();
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
}

#[test]
fn a_fetch_with_no_upstream_is_a_502_whose_address_is_only_logged() {
    let log = Log::capture();
    let client =
        serving!(|| fetch("https://other.example/a")).upstream(API, routes! { "/" => || () });
    client.get("/").send().assert_error(502, "bad_gateway").assert_omits("other.example");
    log.assert_failure("no `upstream` for https://other.example");
}

#[test]
fn a_fetch_that_times_out_is_a_504() {
    let log = Log::capture();
    let gate = Gate::default();
    let client = serving!(|| fetch(API).timeout(Duration::from_millis(1)));
    client
        .upstream(API, routes! { "/" => async move || gate.passed().await })
        .get("/")
        .send()
        .assert_error(504, "gateway_timeout");
    log.assert_failure("timed out");
}

#[test]
fn two_fetches_awaited_together_overlap() {
    let gate = Gate::default();
    let opener = gate.clone();
    let api =
        routes! { "/wait" => async move || gate.passed().await, "/open" => move || opener.open() };
    let both = async || {
        try_join(fetch(format!("{API}/wait")), fetch(format!("{API}/open"))).await.map(drop)
    };
    serving!(both).upstream(API, api).get("/").send().assert_status(200);
}

#[test]
fn a_fetched_body_that_is_bad_is_the_upstreams_fault() {
    let log = Log::capture();
    let read = async |request: Request| {
        let response: Response = fetch(format!("{API}{}", request.path())).max_body_size(5).await?;
        Ok::<_, Error>(response.json::<u8>().await? + 1)
    };
    let api = routes! {
        "/good" => || 1,
        "/text" => || "no",
        "/large" => || "1     ",
        "/cut" => || Reply::ok(chunks(["1"])).header("Content-Length", 2),
    };
    let client = serving!(read).upstream(API, api);
    client.get("/good").send().assert_text("2");
    for (path, words) in [("/text", "status 200"), ("/large", "limit of 5"), ("/cut", "cut short")]
    {
        client.get(path).send().assert_error(502, "bad_gateway");
        assert!(log.take().last().is_some_and(|line| line.contains(words)));
    }
}
