//! Looks for a body that costs far more than a plain one of its size.
#![no_main]
#![allow(dead_code, reason = "the fields are there to be filled")]

use std::collections::BTreeMap;
use std::hint::black_box;
use std::net::Ipv4Addr;
use std::time::Duration;

use mint_wasi::testing::Client;
use mint_wasi::{Form, Json, routes};
use rustix::time::{ClockId, clock_gettime};
use serde::Deserialize;

const SIZE: usize = 16 << 10;
const AIM: f64 = 5.0;
/// The fuzzer's instrumented build can double a ratio, so only this one ends the run.
const LIMIT: f64 = 2.0 * AIM;

#[derive(Deserialize)]
struct Record {
    name: String,
    #[serde(default)]
    age: u8,
    #[serde(default)]
    on: bool,
    from: Option<Ipv4Addr>,
    #[serde(default)]
    tags: Vec<u16>,
    next: Option<Box<Record>>,
    #[serde(default)]
    kids: Vec<Record>,
    #[serde(default)]
    by: BTreeMap<String, Paging>,
    data: Option<Box<Tagged>>,
}

#[derive(Deserialize)]
struct Paging {
    limit: u8,
    desc: bool,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Tagged {
    Dot,
    Line(Record),
}

#[derive(Deserialize)]
struct Flattened {
    #[serde(flatten)]
    record: Record,
    #[serde(flatten)]
    paging: Option<Paging>,
}

/// `start|unit|end`, with the unit repeated until the body has its size.
fn grown(input: &str) -> Option<String> {
    let (start, rest) = input.split_once('|')?;
    let (unit, end) = rest.split_once('|').filter(|(unit, _)| !unit.is_empty())?;
    let mut body = String::from(start);
    for number in 0.. {
        body += &unit.replace('#', &number.to_string());
        if body.len() >= SIZE {
            return Some(body + &end.replace('#', &number.to_string()));
        }
    }
    None
}

/// Good rows. serde copies all that is under a `tag`, so a body that has one is held against rows there.
fn plain(is_json: bool, has_tag: bool) -> &'static str {
    match (is_json, has_tag) {
        (true, false) => r#"{"name":"a","kids":[|{"name":"a"},|{"name":"a"}]}"#,
        (true, true) => {
            r#"{"name":"a","data":{"kind":"line","name":"a","kids":[|{"name":"a"},|{"name":"a"}]}}"#
        }
        (false, false) => "name=a|&kids.#.name=a|",
        (false, true) => "name=a&data.kind=line&data.name=a|&data.kids.#.name=a|",
    }
}

/// The least CPU time, in seconds, that the body takes in this many tries.
fn cost(client: &Client, path: &str, body: &str, tries: usize) -> f64 {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap().as_secs_f64();
    let once = |_| {
        let (request, start) = (client.post(path).body(body.to_owned()), now());
        assert!(request.send().status().as_u16() < 500);
        now() - start
    };
    (0..tries).map(once).fold(f64::MAX, f64::min)
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let Some(body) = grown(input) else { return };
    let client = Client::new(routes! {
        "/form" => |_: Form<Record>| (),
        "/flat-form" => |_: Form<Flattened>| (),
        "/json" => |_: Json<Record>| (),
        "/flat-json" => |_: Json<Flattened>| (),
    });
    let is_json = body.starts_with('{');
    let plain = grown(plain(is_json, body.contains("kind"))).unwrap();
    for path in if is_json { ["/json", "/flat-json"] } else { ["/form", "/flat-form"] } {
        let ratio = |tries| cost(&client, path, &body, tries) / cost(&client, path, &plain, tries);
        let first = ratio(1);
        // The fuzzer keeps an input for which a loop runs more often than for any before it.
        (0..(first * first) as u32).for_each(|step| _ = black_box(step));
        if first > AIM
            && let ratio @ AIM.. = ratio(9)
        {
            eprintln!("{input:?} costs {ratio:.1} times plain input at {path}");
            assert!(ratio <= LIMIT);
        }
    }
});
