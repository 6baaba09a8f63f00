//! Conditional reads and writes.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, UNIX_EPOCH};

use mint_wasi::testing::Client;
use mint_wasi::{Content, Error, Json, Preconditions, Reply, routes};
use proptest::prelude::*;

use crate::seeded::cases;
use crate::send::{TEXT, assert_mentions, send, serving};

const SECONDS: u64 = 1_700_000_000;
const BEFORE: &str = "Tue, 14 Nov 2023 22:13:19 GMT";
const THEN: &str = "Tue, 14 Nov 2023 22:13:20 GMT";
const AFTER: &str = "Tue, 14 Nov 2023 22:13:21 GMT";

fn versioned(tag: &'static str) -> Client {
    serving(move || Content::new(TEXT).etag(tag).modified_unix(SECONDS))
}

#[track_caller]
fn assert_statuses(client: &Client, cases: &[(&[&str], u16)]) {
    for (headers, status) in cases {
        for line in ["GET /", "HEAD /"] {
            assert_eq!(send(client, line, headers).status(), *status, "{line} {headers:?}");
        }
    }
}

#[test]
fn if_match_compares_strongly_and_if_none_match_weakly() {
    assert_statuses(
        &versioned("v1"),
        &[
            (&[r#"If-Match: "v1""#], 200),
            (&["If-Match: *"], 200),
            (&[r#"If-Match: W/"v1""#], 412),
            (&[r#"If-Match: "v2""#], 412),
            (&["If-Match: v1"], 412),
            (&["If-Match: "], 412),
            (&[r#"If-None-Match: "v1""#], 304),
            (&[r#"If-None-Match: W/"v1""#], 304),
            (&["If-None-Match: *"], 304),
            (&[r#"If-None-Match: "V1""#], 200),
            (&[r#"If-None-Match: "v1"#], 200),
        ],
    );
    let weak = versioned(r#"W/"v1""#);
    assert_statuses(&weak, &[(&[r#"If-Match: "v1""#], 412), (&[r#"If-None-Match: "v1""#], 304)]);
}

#[test]
fn a_list_of_tags_may_span_lines_and_hold_commas() {
    assert_statuses(
        &versioned("a,b"),
        &[
            (&[r#"If-None-Match: "a", ,"a,b""#], 304),
            (&[r#"If-None-Match: "a", "b""#], 200),
            (&[r#"If-None-Match: "a""#, r#"If-None-Match: "a,b""#], 304),
            (&[r#"If-Match: "a,b""#, r#"If-Match: "b""#], 200),
        ],
    );
}

#[test]
fn a_date_counts_only_where_no_tag_is_sent() {
    let since = |date| format!("If-Modified-Since: {date}");
    let unless = |date| format!("If-Unmodified-Since: {date}");
    assert_statuses(
        &versioned("v1"),
        &[
            (&[&since(BEFORE)], 200),
            (&[&since(THEN)], 304),
            (&[&since(AFTER)], 304),
            (&[&since(THEN), r#"If-None-Match: "v0""#], 200),
            (&[&unless(BEFORE)], 412),
            (&[&unless("Fri, 01 Jan 1960 00:00:00 GMT")], 412),
            (&[&unless(THEN)], 200),
            (&[&unless(BEFORE), r#"If-Match: "v1""#], 200),
            (&[&unless(BEFORE), r#"If-None-Match: "v1""#], 412),
        ],
    );
    let undated = serving(|| Content::new(TEXT).modified(UNIX_EPOCH));
    assert_statuses(&undated, &[(&[&since(THEN)], 200), (&[&unless(BEFORE)], 200)]);
    assert_eq!(undated.get("/").send().header("Last-Modified"), None);
}

#[test]
fn what_is_no_date_is_ignored() {
    for date in [
        "yesterday",
        "Fri, 30 Feb 2024 00:00:00 GMT",
        "Mon, 29 Feb 2100 00:00:00 GMT",
        "Mon, 00 Jan 2024 00:00:00 GMT",
        "Mon, 01 Jan 2024 24:00:00 GMT",
        "Mon, 01 Jan 2024 00:60:00 GMT",
        "Mon, 01 Jan 2024 00:00:00:00 GMT",
        "Mon, 01 Jan 2024 00:00:00 CET",
        "Mon, +1 Jan 2024 00:00:00 GMT",
        "Mon, 01 Jan 99999999999 00:00:00 GMT",
        "Lun, 01 Jan 2024 00:00:00 GMT",
        "Mon, 01 Jan 2024 00:00:00 GMT, Tue, 02 Jan 2024 00:00:00 GMT",
    ] {
        assert_statuses(&versioned("v1"), &[(&[&format!("If-Modified-Since: {date}")], 200)]);
    }
}

#[test]
fn if_range_needs_a_strong_tag_or_the_very_date() {
    let dates = [(THEN, 206), (BEFORE, 200), (AFTER, 200), ("soon", 200)];
    let tags = [(r#""v1""#, 206), (r#"W/"v1""#, 200), (r#""v0""#, 200)];
    for (value, status) in dates.into_iter().chain(tags) {
        let headers = ["Range: bytes=1-2", &format!("If-Range: {value}")];
        assert_statuses(&versioned("v1"), &[(&headers, status)]);
    }
    let bare = serving(|| Content::new(TEXT));
    assert_statuses(&bare, &[(&["Range: bytes=1-2", "If-Range: soon"], 200)]);
}

#[test]
fn a_304_has_its_validator_and_the_headers_of_its_reply() {
    let client = Client::new(routes! {
        "/tagged" => || {
            let content = Content::new(TEXT).download("a.txt").etag(7).modified_unix(SECONDS);
            Reply::ok(content).header("cache-control", "private")
        },
        "/dated" => || Content::new(TEXT).modified_unix(SECONDS),
    });
    let headers = |line| {
        let response = send(&client, line, &[&format!("If-Modified-Since: {THEN}")]);
        format!("{:?}", response.assert_status(304).assert_text("").headers())
    };
    assert_eq!(headers("GET /tagged"), r#"{"etag": "\"7\"", "cache-control": "private"}"#);
    assert_eq!(headers("GET /dated"), format!(r#"{{"last-modified": "{THEN}"}}"#));
}

/// A table that stores one number, and that number.
fn counter() -> (Client, Rc<Cell<Option<u32>>>) {
    let stored = Rc::new(Cell::new(None));
    let (read, written) = (stored.clone(), stored.clone());
    let client = Client::new(routes! {
        "GET /" => move || read.get().as_ref().map(Content::json),
        "PUT /" => move |expected: Preconditions, Json(number): Json<u32>| -> Result<Content, Error> {
            expected.check(written.get().as_ref().map(Content::json))?;
            written.set(Some(number));
            Ok(Content::json(&number))
        },
    });
    (client, stored)
}

#[test]
fn the_second_of_two_writes_from_one_version_is_refused() {
    let (client, stored) = counter();
    client.put("/").json(&1).send().assert_status(200);
    let first = client.get("/").send();
    let put = |number: u32, tag: &str| client.put("/").header("If-Match", tag).json(&number).send();

    let second = put(2, first.header("ETag").unwrap());
    second.assert_status(200).assert_json(&2);
    let late = put(3, first.header("ETag").unwrap());
    assert_mentions(late.assert_error(412, "precondition_failed"), "If-Match");
    assert_eq!(stored.get(), Some(2));
    put(4, second.header("ETag").unwrap()).assert_status(200);
}

#[test]
fn a_star_asks_whether_the_resource_exists() {
    let (client, stored) = counter();
    let put = |number: u32, name| client.put("/").header(name, "*").json(&number).send().status();
    assert_eq!(
        [put(1, "If-Match"), put(2, "If-None-Match"), put(3, "If-None-Match")],
        [412, 200, 412]
    );
    assert_eq!(stored.get(), Some(2));
    assert_eq!(put(4, "If-Match"), 200);
}

#[test]
fn a_write_can_depend_on_a_date_or_demand_a_condition() {
    let client = Client::new(routes! {
        "/" => |expected: Option<Preconditions>| {
            expected.map(|expected| expected.check(Content::new(()).modified_unix(SECONDS)))
        },
    });
    let status = |header: String| send(&client, "DELETE /", &[&header]).status();
    assert_eq!(status(format!("If-Unmodified-Since: {THEN}")), 200);
    assert_eq!(status(format!("If-Unmodified-Since: {BEFORE}")), 412);
    assert_eq!(status(format!("If-Modified-Since: {THEN}")), 404);
}

proptest! {
    #![proptest_config(cases(256))]

    /// The two digits of the second format's year reach to 2068.
    #[test]
    fn all_three_date_formats_are_read_to_the_second(seconds in 1..3_124_224_000_u64) {
        let time = UNIX_EPOCH + Duration::from_secs(seconds);
        let date = httpdate::fmt_http_date(time);
        let words: Vec<&str> = date.split([',', ' ']).collect();
        let [weekday, "", day, month, year, clock, "GMT"] = words[..] else { panic!("{date}") };
        let names = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
        let long = names.iter().find(|name| name.starts_with(weekday)).unwrap();
        let rfc_850 = format!("{long}, {day}-{month}-{} {clock} GMT", &year[2..]);
        let asctime = format!("{weekday} {month} {:>2} {clock} {year}", day.trim_start_matches('0'));

        let client = serving(move || Content::new(TEXT).modified(time + Duration::from_millis(900)));
        client.get("/").send().assert_header("Last-Modified", &date);
        for form in [&date, &rfc_850, &asctime] {
            prop_assert_eq!(httpdate::parse_http_date(form).unwrap(), time);
            send(&client, "GET /", &["Range: bytes=0-0", &format!("If-Range: {form}")]).assert_status(206);
        }
    }
}
