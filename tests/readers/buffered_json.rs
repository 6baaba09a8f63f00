//! `flatten` and `tag` change neither how JSON is read, nor which field an error names.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::fixtures::{Echo, One, Refusal};
use crate::{posted, types};

types! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    struct Both<A, B> { #[serde(flatten)] first: A, #[serde(flatten)] second: B }
    #[serde(tag = "kind")] enum Tagged<T> { It(T) }
    #[serde(tag = "kind", content = "data")] enum Adjacent<T> { It(T) }
    struct Paging { limit: u8, desc: bool }
    #[serde(deny_unknown_fields)] struct Line { n: u8, day: Option<NaiveDate> }
    struct Order {
        code: Option<String>, n: Option<u32>, id: Option<uuid::Uuid>, price: Option<Decimal>,
        day: Option<NaiveDate>, first: Option<Line>, lines: Option<Vec<Line>>, pair: Option<(u8, u8)>,
    }
}

/// `T` gives the same reply by itself, flattened, and under a tag.
#[track_caller]
fn assert_alike<T: Echo>(mut body: Value) -> Value {
    let plain: Value = posted::<T>(&body.to_string()).json();
    assert_eq!(posted::<Flat<T>>(&body.to_string()).json::<Value>(), plain, "flattened");
    body["kind"] = "It".into();
    let mut tagged: Value = posted::<Tagged<T>>(&body.to_string()).json();
    tagged.as_object_mut().unwrap().remove("kind");
    assert_eq!(tagged, plain, "tagged");
    plain
}

#[test]
fn values_are_read_alike() {
    let read = assert_alike::<Order>(
        json!({ "n": 30.0, "price": "1.10", "day": "2024-02-29", "first": { "n": 1e1 } }),
    );
    assert_eq!(
        (&read["n"], &read["price"], &read["first"]["n"]),
        (&json!(30), &json!("1.10"), &json!(10))
    );
}

#[test]
fn an_error_names_the_same_field() {
    for (body, field) in [
        (json!({ "code": "x", "n": "x" }), "n"),
        (json!({ "n": 300, "first": { "n": 300 } }), "first.n"),
        (json!({ "code": null, "day": null, "first": { "day": null, "n": null } }), "first.n"),
        (json!({ "code": "a", "day": "2024-02-29", "id": "x", "n": 1 }), "id"),
        (json!({ "price": "cheap", "code": "cheap" }), "price"),
        (json!({ "lines": [{ "n": 1 }, { "n": 2, "day": "soon" }, { "n": 3 }] }), "lines[1].day"),
        (json!({ "lines": [{ "n": 1 }, {}], "first": { "n": 1 } }), "lines[1].n"),
        (json!({ "first": { "n": 1, "size": 2 } }), "first.size"),
        (json!({ "first": { "n": 1 }, "code": {} }), "code"),
        (json!({ "n": 1.5 }), "n"),
    ] {
        assert_eq!(assert_alike::<Order>(body)["fields"][0]["field"], field);
    }
    posted::<Adjacent<Order>>(r#"{"data": {"day": "soon"}, "kind": "It"}"#)
        .assert_mentions("data.day is not valid");
    posted::<Vec<Tagged<Order>>>(r#"[{"kind": "It"}, {"n": "x", "kind": "It"}]"#)
        .assert_mentions("[1].n must be");
}

#[test]
fn the_culprit_is_found_in_a_long_list() {
    for at in [0, 777, 1999] {
        let mut lines = vec![json!({ "n": 1, "day": "2024-02-29" }); 2000];
        lines[at]["day"] = "soon".into();
        let refusal = assert_alike::<Order>(json!({ "lines": lines }));
        assert_eq!(refusal["fields"][0]["field"], format!("lines[{at}].day"));
    }
}

#[test]
fn the_culprit_is_found_among_several_flattened_fields() {
    let body = r#"{"code": "a", "day": "soon", "n": 1, "price": 1, "first": {"n": 1}, "limit": 1, "desc": true}"#;
    assert_eq!(posted::<Both<Paging, Order>>(body).broken(), ["day:type"]);
    assert_eq!(posted::<Both<Order, Paging>>(body).broken(), ["day:type"]);
}

#[test]
fn every_missing_field_is_listed_alike() {
    assert_eq!(assert_alike::<Paging>(json!({}))["message"], "limit is required; desc is required");
    assert_eq!(
        assert_alike::<One<Paging>>(json!({ "a": {} }))["message"],
        "a.limit is required; a.desc is required"
    );
}

#[test]
fn a_bad_value_under_a_flattened_option_is_refused() {
    type Sorted = Flat<Option<Paging>>;
    posted::<Sorted>(r#"{"limit": 5, "desc": "maybe"}"#)
        .assert_message("desc must be true or false");
    posted::<One<Vec<Sorted>>>(r#"{"a": [{}, {"limit": 500}]}"#)
        .assert_mentions("a[1].limit must be");
    posted::<Tagged<Sorted>>(r#"{"kind": "It", "limit": "x"}"#).assert_mentions("limit must be");
    posted::<Flat<Sorted>>(r#"{"limit": "x"}"#).assert_mentions("limit must be");
    posted::<Sorted>(r#"{"limit": 5.0, "desc": true}"#)
        .assert_json(&json!({ "limit": 5, "desc": true }));
    posted::<Sorted>(r#"{"other": 1}"#).assert_json(&json!({}));
}

#[test]
fn a_type_that_drops_errors_on_purpose_still_may() {
    fn lenient<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
        from: D,
    ) -> Result<Option<T>, D::Error> {
        Ok(T::deserialize(from).ok())
    }
    types! {
        #[serde(untagged)] enum Size { Number(u8), Float(f64), Word(String) }
        #[serde(untagged)] enum Event { Push { commits: Vec<u8> }, Other(BTreeMap<String, Value>) }
        #[serde(bound = "T: Echo")] struct Lenient<T> { #[serde(deserialize_with = "lenient")] a: Option<T> }
    }
    #[track_caller]
    fn assert_kept<T: Echo>(body: &str) {
        posted::<T>(body).assert_text(body);
    }
    assert_kept::<Flat<One<Size>>>(r#"{"a":"large"}"#);
    assert_kept::<Flat<One<Size>>>(r#"{"a":1.0}"#);
    assert_kept::<Flat<Option<One<Vec<Size>>>>>(r#"{"a":[1,"large"]}"#);
    assert_kept::<Flat<BTreeMap<String, Size>>>(r#"{"a":"large"}"#);
    assert_kept::<Flat<Event>>(r#"{"commits":3}"#);
    assert_kept::<Flat<Flat<One<Size>>>>(r#"{"a":"large"}"#);
    assert_kept::<Flat<Flat<Event>>>(r#"{"commits":3}"#);
    assert_kept::<One<Event>>(r#"{"a":{"commits":3}}"#);
    let none = json!({ "a": null });
    posted::<Flat<Lenient<u8>>>(r#"{"a": "x"}"#).assert_json(&none);
    posted::<Lenient<Tagged<Paging>>>(r#"{"a": {"kind": "It", "limit": "x"}}"#).assert_json(&none);
    posted::<Lenient<Flat<Paging>>>(r#"{"a": {"limit": "x"}}"#).assert_json(&none);
}

#[test]
fn an_untagged_enum_is_blamed_as_a_whole() {
    types! { #[serde(untagged)] enum Shape { Line(Line), Paging(Paging) } }
    assert_eq!(
        assert_alike::<One<Shape>>(json!({ "a": { "n": "x", "limit": 1 } }))["fields"][0]["field"],
        "a"
    );
}

#[test]
fn an_unknown_field_beside_a_flattened_one_is_named_and_cut() {
    types! { #[serde(deny_unknown_fields)] struct Strict { #[serde(flatten)] order: Order } }
    assert_eq!(posted::<Strict>(r#"{"size": 1}"#).broken(), ["size:unknown"]);
    let response = posted::<Strict>(&json!({ "é".repeat(40_000): 1 }).to_string());
    assert!(response.assert_mentions("is not a known field").text().len() < 1000);
}
