//! Input at a limit is taken, and input past it gets a refusal that names the limit.

use std::collections::BTreeMap;
use std::iter::{repeat, repeat_n};

use mint_wasi::{Body, Cookie, Error, Form, Json, Query, Validate};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::fixtures::{One, Refusal, chunks, query, serving, unread};

const BODY: usize = 5 << 20;

#[test]
fn a_body_ends_at_5_mib() {
    let client = serving!(|Form(form): Form<One<Option<u8>>>| form.a.is_some());
    client.post("/").body(vec![b'x'; BODY]).send().assert_status(200);
    client
        .post("/")
        .body(vec![b'x'; BODY + 1])
        .send()
        .assert_error(413, "body_too_large")
        .assert_mentions("5242880");
}

#[test]
fn a_declared_length_is_refused_before_reading() {
    let request = serving!(|_: Json<Value>| ()).post("/").header("Content-Length", BODY + 1);
    request.body(unread()).send().assert_error(413, "body_too_large");
}

#[test]
fn an_endless_body_is_refused_at_the_limit() {
    let request =
        serving!(|_: Option<Json<Value>>| ()).post("/").body(chunks(repeat([b' '; 65536])));
    request.send().assert_error(413, "body_too_large");
}

#[test]
fn a_raw_body_streams_without_a_cap_and_is_collected_under_one() {
    async fn count(mut body: Body) -> Result<usize, Error> {
        let mut total = 0;
        while let Some(chunk) = body.chunk().await? {
            total += chunk.len();
        }
        Ok(total)
    }
    let large = || chunks(repeat_n([0; 65536], 100));
    serving!(count).post("/").body(large()).send().assert_json(&6_553_600);
    serving!(Body::bytes).post("/").body(large()).send().assert_status(413);
    serving!(|body: Body| body.max_size(0).bytes())
        .post("/")
        .body(large())
        .send()
        .assert_status(200);
    serving!(|body: Body| body.max_size(1).bytes()).post("/").body("ab").send().assert_status(413);
}

#[test]
fn pairs_end_at_10000() {
    type Counts = One<Vec<u8>>;
    let in_query = serving!(|Query(counts): Query<Counts>| counts.a.len());
    let in_form = serving!(|Form(counts): Form<Counts>| counts.a.len());
    let in_cookies = serving!(|Cookie(counts): Cookie<Counts>| counts.a.len());
    let send = |count| {
        [
            (in_query.get(format!("/?{}", "a=1&".repeat(count))).send(), "invalid_query"),
            (in_form.post("/?a=1").body("a=1&".repeat(count - 1)).send(), "invalid_form"),
            (
                in_cookies.get("/").header("Cookie", "a=1;".repeat(count)).send(),
                "cookie_conversion_error",
            ),
        ]
    };
    for (response, _) in send(10_000) {
        response.assert_text("10000");
    }
    for (response, tag) in send(10_001) {
        response.assert_error(400, tag).assert_mentions("10000");
    }
}

#[test]
fn an_index_ends_at_the_pair_limit() {
    query::<One<Vec<Option<u8>>>>("a.9999=1").assert_status(200);
    for index in ["10000", "4000000000", "99999999999999999999999"] {
        query::<One<Vec<Option<u8>>>>(&format!("a.{index}=1"))
            .assert_status(400)
            .assert_mentions("10000");
    }
    query::<One<Vec<Vec<Option<u8>>>>>("a.0.9999=1&a.1.9999=1")
        .assert_status(400)
        .assert_mentions("10000");
}

#[test]
fn parts_end_at_1000() {
    let client = serving!(|Form(counts): Form<One<Vec<u8>>>| counts.a.len());
    let send = |count| (0..count).fold(client.post("/"), |request, _| request.part("a", 1)).send();
    send(1000).assert_text("1000");
    send(1001).assert_error(400, "invalid_form").assert_mentions("1000");
}

#[test]
fn names_nest_128_levels_deep() {
    #[derive(Deserialize, Serialize)]
    struct Chain {
        a: Option<Box<Chain>>,
        b: Option<u8>,
    }
    #[derive(Deserialize, Serialize)]
    struct Lists(Vec<Lists>);
    #[derive(Deserialize, Serialize)]
    struct Maps(BTreeMap<String, Maps>);

    query::<Chain>(&format!("{}b=1", "a.".repeat(127))).assert_status(200);
    for response in [
        query::<Chain>(&format!("{}b=1", "a.".repeat(128))),
        query::<Chain>(&format!("{}b=1", "a.".repeat(100_000))),
        query::<One<Lists>>(&format!("a{}=1", ".0".repeat(100_000))),
        query::<Maps>(&format!("a{}=1", "[a]".repeat(100_000))),
        query::<One<Value>>(&format!("a{}=1", "[a]".repeat(100_000))),
    ] {
        response.assert_error(400, "invalid_query").assert_mentions("128");
    }
}

#[test]
fn a_long_name_is_cut_in_a_message() {
    let response = query::<BTreeMap<String, u8>>(&format!("{}=x", "%C3%A9".repeat(10_000)));
    assert!(response.assert_status(400).text().len() < 1000);
}

#[test]
fn errors_are_listed_up_to_100() {
    #[derive(Deserialize, Validate)]
    struct Count(#[validate(range(min = 1))] u8);
    let client = serving!(|_: Json<Vec<Count>>| ());
    let broken = |count| client.post("/").json(&vec![0; count]).send();
    let unread = |count| {
        query::<One<Vec<One<u8>>>>(&String::from_iter((0..count).map(|at| format!("a.{at}.a=x&"))))
    };
    for response in [broken(100), unread(100)] {
        assert_eq!(response.assert_omits("only the first").broken().len(), 100);
    }
    for response in [broken(101), broken(50_000), unread(101), unread(1000)] {
        assert_eq!(response.assert_mentions("only the first 100").broken().len(), 100);
    }
    // Each fault in pairs costs a pass, so a large input gets only the first in each field.
    assert_eq!(unread(10_000).broken(), ["a.0.a:type"]);
}
