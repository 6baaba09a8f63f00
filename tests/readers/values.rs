//! Single values, structs and enums in pairs.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use mint_wasi::{Form, Query};
use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer};
use serde_json::json;

use crate::fixtures::{One, Refusal, query, serving};
use crate::types;

types! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    #[derive(Default)] struct Count { n: u8, on: bool }
}

fn yes() -> bool {
    true
}

#[test]
fn a_bool_whose_name_has_no_equals_sign_is_true() {
    for (text, value) in [("a", true), ("a=", false), ("a=0&a", true), ("", false)] {
        query::<One<bool>>(text).assert_json(&json!({ "a": value }));
        query::<Flat<One<bool>>>(text).assert_json(&json!({ "a": value }));
    }
    query::<One<Option<bool>>>("a").assert_json(&json!({ "a": true }));
    query::<One<Option<One<bool>>>>("a.a").assert_json(&json!({ "a": { "a": true } }));
    query::<One<Vec<One<bool>>>>("a.0.a=&a.1.a")
        .assert_json(&json!({ "a": [{ "a": false }, { "a": true }] }));
    query::<BTreeMap<String, bool>>("x&y=").assert_json(&json!({ "x": true, "y": false }));
    serving!(|flag: Option<Query<One<bool>>>| flag.is_some()).get("/?a").send().assert_text("true");
}

#[test]
fn a_byte_order_mark_does_not_lose_the_first_field() {
    let client = serving!(|Form(form): Form<One<Option<u8>>>| form);
    client.post("/").body("\u{FEFF}a=1").send().assert_json(&json!({ "a": 1 }));
    let client = serving!(|Form(form): Form<BTreeMap<String, String>>| form);
    let request = client
        .post("/")
        .header("Content-Type", "application/x-www-form-urlencoded; charset=latin1");
    request.body("\u{FEFF}a=é").send().assert_json(&json!({ "a": "é" }));
}

#[test]
fn a_blank_takes_no_sibling_with_it() {
    types! {
        struct Page { limit: Option<u8> }
        struct Filter { #[serde(default)] number: u8, owner: Option<String>, #[serde(flatten)] page: Page }
        struct Line { #[serde(default)] off: Discount }
        #[derive(Default)] #[serde(rename_all = "lowercase")] enum Discount { #[default] None, Percent(u8) }
    }
    query::<One<Option<Filter>>>("a.number=&a.owner=ann&a.limit=")
        .assert_json(&json!({ "a": { "number": 0, "owner": "ann", "limit": null } }));
    query::<One<Vec<Line>>>("a.0.off=&a.1.off.percent=10&a.2.off=none&a.2.off.percent=")
        .assert_json(
            &json!({ "a": [{ "off": "none" }, { "off": { "percent": 10 } }, { "off": "none" }] }),
        );
    query::<BTreeMap<String, u8>>("x=&y=1").assert_json(&json!({ "y": 1 }));
}

#[test]
fn variants_with_the_same_names_keep_their_own_defaults() {
    types! {
        #[serde(rename_all = "lowercase")]
        enum Channel { Sms { to: u8, on: bool }, Mail { to: String, #[serde(default = "yes")] on: bool } }
        #[serde(tag = "by", rename_all = "lowercase")]
        enum Tagged { Sms { to: u8, on: bool }, Mail { to: String, #[serde(default = "yes")] on: bool } }
    }
    query::<One<Vec<Channel>>>("a.0.sms.to=1&a.1.mail.to=2")
        .assert_json(&json!({ "a": [{ "sms": { "to": 1, "on": false } }, { "mail": { "to": "2", "on": true } }] }));
    for count in [2, 400] {
        let by = |at: usize| ["sms", "mail"][at % 2];
        let text: String =
            (0..count).map(|at| format!("a.{at}.to=1&a.{at}.by={}&", by(at))).collect();
        let both = [Tagged::Sms { to: 1, on: false }, Tagged::Mail { to: "1".into(), on: true }];
        let expected = One { a: both.iter().cycle().take(count).collect::<Vec<_>>() };
        query::<One<Vec<Tagged>>>(&text).assert_json(&expected);
        query::<Flat<One<Vec<Tagged>>>>(&text).assert_json(&expected);
    }
}

#[test]
fn input_of_the_wrong_shape_is_never_required() {
    for (response, field) in [
        (query::<One<u8>>("a.b=1"), "a:type"),
        (query::<One<Count>>("a=7"), "a:type"),
        (query::<One<Vec<Count>>>("a=7"), "a:type"),
        (query::<One<BTreeMap<String, u8>>>("a=7"), "a:type"),
        (query::<One<BTreeMap<String, String>>>("a[age][gt]=3"), "a.age:type"),
        (query::<One<BTreeMap<String, String>>>("a[age]=1&a[age][gt]=3"), "a.age:type"),
        (query::<One<Vec<u8>>>("a.0.b=1"), "a.0:type"),
        (query::<Flat<One<u8>>>("a.b=1"), "a:type"),
        (query::<Flat<One<Count>>>("a=7"), "a:type"),
    ] {
        assert_eq!(response.assert_omits("required").broken(), [field]);
    }
}

#[test]
fn a_plus_that_became_a_space_is_named() {
    let text = "a=2024-01-02T03:04:05+02:00";
    query::<One<DateTime<Utc>>>(text).assert_mentions("a is not valid").assert_mentions("%2B");
    query::<Flat<One<DateTime<Utc>>>>(text)
        .assert_mentions("a is not valid")
        .assert_mentions("%2B");
    query::<One<DateTime<Utc>>>("a=next+week").assert_status(400).assert_omits("%2B");
}

#[test]
fn an_absent_or_blank_decimal_is_absent() {
    let client = serving!(|price: Option<Query<One<Decimal>>>| price.is_some());
    client.get("/").send().assert_text("false");
    client.get("/?a=").send().assert_text("false");
    query::<One<Decimal>>("").assert_invalid("a is required");
    query::<One<Decimal>>("a=1.10").assert_json(&json!({ "a": "1.10" }));
}

#[test]
fn a_reader_that_tolerates_errors_gets_the_input_first() {
    fn or_default<'de, D: Deserializer<'de>>(from: D) -> Result<Count, D::Error> {
        Ok(Count::deserialize(from).unwrap_or_default())
    }
    types! { struct Tolerant { #[serde(deserialize_with = "or_default")] count: Count } }
    for (text, n) in [("count.n=5", 5), ("count.n=x", 0)] {
        query::<Tolerant>(text).assert_json(&json!({ "count": { "n": n, "on": false } }));
    }
}

#[test]
fn a_message_quotes_no_part_of_the_value() {
    types! { #[serde(try_from = "String")] struct Tags(u8); }
    impl TryFrom<String> for Tags {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("{:?} is no tag", text.rsplit(',').next()))
        }
    }
    for text in ["a=hunter2%22x", "a=one,hunter2", "a=%0Ahunter2"] {
        query::<One<Tags>>(text).assert_invalid("a is not valid");
    }
}
