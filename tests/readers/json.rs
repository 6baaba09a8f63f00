//! JSON: whole numbers, missing fields, and readers that tolerate errors.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Deserializer};
use serde_json::json;

use crate::fixtures::{One, Refusal};
use crate::{posted, types};

types! {
    #[derive(Default)] struct Count { n: u8 }
    enum Color { Red }
    struct Order {
        id: uuid::Uuid, name: String, size: u8, rush: bool, tags: Vec<u8>, color: Color, day: NaiveDate,
        count: Count, note: Option<String>, #[serde(default)] page: u8, last: f32,
    }
    struct Line { sku: String, n: u8 }
}

#[test]
fn a_number_that_is_exactly_whole_is_an_integer() {
    for (text, value) in [
        ("30.0", 30),
        ("1e3", 1000),
        ("-1.50E+1", -15),
        ("1200e-2", 12),
        ("-0", 0),
        ("0e999999999999", 0),
    ] {
        posted::<i32>(text).assert_json(&value);
        posted::<i128>(text).assert_json(&value);
    }
    posted::<u64>("18446744073709551615.0").assert_json(&u64::MAX);
    posted::<u64>("9007199254740993.000").assert_json(&9_007_199_254_740_993_u64);
    posted::<u128>("1e38").assert_text(&10_u128.pow(38).to_string());
    for text in ["30.5", "1e-1", "1.00000000000000000000000001", "2.56e2", "-1.0", "1e999999999999"]
    {
        posted::<u8>(text).assert_message("the input must be a whole number from 0 to 255");
    }
    posted::<BTreeMap<u8, u8>>(r#"{"1.0": 1}"#).assert_status(400);
}

#[test]
fn every_missing_field_is_listed() {
    let names = ["id", "name", "size", "rush", "tags", "color", "day", "count", "last"];
    assert_eq!(posted::<Order>("{ }").broken(), names.map(|name| format!("{name}:required")));
    posted::<One<Vec<Line>>>(r#"{"a": [{"n": 1}, {"sku": "x", "n": 1}, {}]}"#)
        .assert_invalid("a[0].sku is required; a[2].sku is required; a[2].n is required");
}

#[test]
fn missing_fields_are_listed_up_to_100() {
    let rows = |count| posted::<Vec<Line>>(&json!(vec![json!({ "n": 1 }); count]).to_string());
    assert_eq!(rows(100).assert_omits("only the first").broken().len(), 100);
    assert_eq!(
        rows(50_000).assert_mentions("only the first 100").broken()[99],
        "[99].sku:required"
    );
}

#[test]
fn missing_fields_after_a_long_list_are_listed() {
    types! { struct Cart { lines: Vec<Line>, a: String, b: u8, c: bool, d: String, e: u8 } }
    let cart = json!({ "lines": vec![json!({ "sku": "x", "n": 1 }); 5000] }).to_string();
    assert_eq!(posted::<Cart>(&cart).broken().len(), 5);
}

fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    from: D,
) -> Result<T, D::Error> {
    Ok(T::deserialize(from).unwrap_or_default())
}

types! {
    struct Tolerant {
        #[serde(default, deserialize_with = "or_default")] count: Count,
        #[serde(default, deserialize_with = "or_default")] pair: (u8, u8),
        x: u8,
    }
}

#[test]
fn a_reader_that_tolerates_an_error_leaves_the_rest_readable() {
    for member in [
        r#""count": {}"#,
        r#""count": {"n": "x", "more": [1, {"a": "]"}]}"#,
        r#""count": {"n": 1, "n": {"a": 1}}"#,
        r#""count": [1]"#,
        r#""pair": [1, 2, 3, [4]]"#,
        r#""pair": ["x", 2]"#,
        r#""pair": []"#,
    ] {
        posted::<Tolerant>(&format!(r#"{{{member}, "x": 1}}"#))
            .assert_json(&json!({ "count": { "n": 0 }, "pair": [0, 0], "x": 1 }));
    }
}

#[test]
fn a_syntax_error_cannot_be_tolerated() {
    for body in
        [r#"{"count": {"n": "x",}, "x": 1}"#, r#"{"count": tru, "x": 1}"#, r#"{"count": , "x": 1}"#]
    {
        posted::<Tolerant>(body).assert_mentions("not valid JSON");
    }
}

#[test]
fn a_message_quotes_no_part_of_the_value() {
    types! { #[serde(try_from = "String")] struct Link(u8); }
    impl TryFrom<String> for Link {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("no base in {text:?}"))
        }
    }
    for value in ["hunter2\"secret".into(), "a\nhunter2".into(), "hunter2".repeat(10_000)] {
        posted::<One<Link>>(&json!({ "a": value }).to_string()).assert_message("a is not valid");
    }
    posted::<One<Link>>(r#"{"a": "x", "b": "base"}"#)
        .assert_message(r#"a is not valid: no base in "x""#);
}

#[test]
fn an_enum_with_a_tag_asks_for_an_object() {
    types! {
        #[serde(tag = "kind")] enum Inside { Dot }
        #[serde(tag = "kind", content = "data")] enum Beside { Size(u8) }
    }
    posted::<One<Inside>>(r#"{"a": 1}"#).assert_message("a must be an object");
    posted::<One<Beside>>(r#"{"a": ["Size", 1]}"#).assert_message("a must be an object");
}
