//! `traceparent`, from the request to its fetches.

use mint_wasi::middleware::Log;
use mint_wasi::testing::Client;
use mint_wasi::{Error, Handler, Request, ResponseWriter, fetch, routes};

const PARENT: &str = "00-0123456789abcdef0123456789abcdef-00000000000000a1-01";
const UPSTREAM: &str = "https://api.example";

/// An upstream that answers with the trace headers that it got.
fn with_upstream(table: impl Handler) -> Client {
    let echo = |request: Request| {
        let all = |name| request.headers().get_all(name).collect::<Vec<_>>().join(" and ");
        format!("{}|{}", all("traceparent"), all("tracestate"))
    };
    Client::new(table).upstream(UPSTREAM, routes! { "/" => echo })
}

fn client() -> Client {
    async fn late(mut writer: ResponseWriter) -> Result<(), Error> {
        writer.write("").await?;
        writer.write(fetch(UPSTREAM).await?.text().await?).await
    }
    with_upstream(routes! {
        wrap = Log::new().skip(|_| true);
        "/" => || fetch(UPSTREAM),
        "/late" => late,
        "/own" => || fetch(Request::new("GET", UPSTREAM).with_header("Traceparent", "own")),
    })
}

#[test]
fn a_valid_trace_is_passed_on_also_from_a_stream() {
    let client = client();
    for path in ["/", "/late"] {
        let request = client.get(path).header("traceparent", PARENT).header("tracestate", "a=1");
        request.send().assert_text(&format!("{PARENT}|a=1"));
        client.get(path).send().assert_text("|");
    }
    let later_version = PARENT.replacen("00", "cc", 1) + "-more";
    let response = client.get("/").header("traceparent", &later_version).send();
    response.assert_text(&format!("{later_version}|"));
}

#[test]
fn an_invalid_one_is_dropped_with_its_state() {
    let client = client();
    for parent in [
        PARENT.to_uppercase(),
        PARENT.replacen("00", "ff", 1),
        PARENT.replace("0123456789abcdef", "0000000000000000"),
        PARENT.replace("a1", "00"),
        PARENT.replace("a1", "g1"),
        PARENT.replace("a1", "é"),
        PARENT.replace("a1", "a"),
        format!("{PARENT}-more"),
        format!("{PARENT}, {PARENT}"),
        PARENT.replacen("00", "01", 1) + "-a\nb",
        PARENT[..52].into(),
        String::new(),
    ] {
        let request = client.get("/").header("traceparent", &parent).header("tracestate", "a=1");
        assert_eq!(request.send().text(), "|", "{parent}");
    }
}

#[test]
fn a_state_that_cannot_be_sent_does_not_fail_the_fetch() {
    for state in ["a=\n".into(), "a".repeat(200_000)] {
        let request = client().get("/").header("traceparent", PARENT).header("tracestate", state);
        request.send().assert_text(&format!("{PARENT}|"));
    }
}

#[test]
fn a_fetch_keeps_a_trace_of_its_own() {
    let request = client().get("/own").header("traceparent", PARENT).header("tracestate", "a=1");
    request.send().assert_text("own|");
}

#[test]
fn without_log_nothing_is_passed_on() {
    let client = with_upstream(routes! { "/" => || fetch(UPSTREAM) });
    client.get("/").header("traceparent", PARENT).send().assert_text("|");
}
