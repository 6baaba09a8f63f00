//! Lists in pairs: gaps, blanks and commas.

use std::collections::{BTreeMap, BTreeSet};

use mint_wasi::testing::Client;
use mint_wasi::{Header, Json, Path, Query, Validate, routes};
use serde_json::{Value, json};

use crate::fixtures::{Echo, One, Refusal, query, serving};
use crate::types;

types! {
    #[derive(Validate)] struct Row { #[validate(length(max = 3))] note: Option<String>, done: bool }
    #[derive(Validate)] struct Rows { rows: Vec<Row>, groups: Vec<Rows> }
    #[derive(Eq, PartialOrd, Ord)] #[serde(rename_all = "lowercase")] enum Color { Red, Blue }
    struct Flat<T> { #[serde(flatten)] inner: T }
}

/// The field reads as `value`, under `flatten` too.
#[track_caller]
fn assert_field<T: Echo>(text: &str, value: Value) {
    query::<One<T>>(text).assert_json(&json!({ "a": value }));
    query::<Flat<One<T>>>(text).assert_json(&json!({ "a": value }));
}

#[test]
fn gaps_close_up_in_order() {
    assert_field::<Vec<u8>>("a.9999=3&a.7=1&a.10=2", json!([1, 2, 3]));
    assert_field::<Vec<Vec<String>>>("a.5.3=y&a.2.8=x", json!([["x"], ["y"]]));
    assert_field::<Vec<Row>>(
        "a[2][note]=c&a[0][done]=on",
        json!([{ "note": null, "done": true }, { "note": "c", "done": false }]),
    );
}

#[test]
fn an_optional_item_keeps_its_place() {
    assert_field::<Vec<Option<u8>>>("a.2=5", json!([null, null, 5]));
    assert_field::<Vec<Option<One<u8>>>>("a.1.a=5", json!([null, { "a": 5 }]));
    query::<One<(u8, Option<u8>, Option<u8>)>>("a.0=1")
        .assert_json(&json!({ "a": [1, null, null] }));
}

#[test]
fn an_error_names_the_index_as_it_was_sent() {
    query::<One<Vec<Row>>>("a.3.note=x&a.70.done=maybe")
        .assert_invalid("a.70.done must be true or false");
    query::<Flat<One<Vec<Row>>>>("a.3.note=x&a.70.done=maybe")
        .assert_invalid("a.70.done must be true or false");
    let client = serving!(|_: Query<Rows>| ());
    let response = client.get("/?rows.4.note=a&rows.9.note=long&groups.2.rows.5.note=long").send();
    assert_eq!(response.broken(), ["rows.9.note:length", "groups.2.rows.5.note:length"]);
    response.assert_mentions("rows.9.note must be at most 3 characters; groups.2.rows.5.note must");
}

#[test]
fn a_blank_item_is_left_out_of_a_list_that_cannot_hold_it() {
    assert_field::<Vec<u8>>("a[]=&a[]=1&a[]=+&a[]=2", json!([1, 2]));
    assert_field::<Vec<u8>>("a=", json!([]));
    assert_field::<Vec<f64>>("a.0=&a.1=1.5", json!([1.5]));
    assert_field::<Vec<bool>>("a=&a=on", json!([true]));
    assert_field::<Vec<Color>>("a=&a=red", json!(["red"]));
    assert_field::<Vec<std::net::IpAddr>>("a=&a=10.0.0.1", json!(["10.0.0.1"]));
    assert_field::<Vec<String>>("a=&a=x", json!(["", "x"]));
    assert_field::<Vec<Option<u8>>>("a=&a=1", json!([null, 1]));
}

#[test]
fn integers_and_enums_are_split_at_commas() {
    assert_field::<Vec<u8>>("a=1,2&a=3&a=4,+5,", json!([1, 2, 3, 4, 5]));
    assert_field::<BTreeSet<Color>>("a=blue,red", json!(["red", "blue"]));
    query::<BTreeMap<String, Vec<i8>>>("x=-1,2").assert_json(&json!({ "x": [-1, 2] }));
    query::<One<Vec<u8>>>("a=1,x").assert_invalid("a must be a whole number from 0 to 255");

    let request = serving!(|Header(ids): Header<One<Vec<u8>>>| ids).get("/");
    request.header("a", "1, 2").header("a", "3").send().assert_json(&json!({ "a": [1, 2, 3] }));
    let client = Client::new(routes! { "/{ids}" => |Path(ids): Path<Vec<u32>>| Json(ids) });
    client.get("/1,2").send().assert_json(&[1, 2]);
}

#[test]
fn floats_text_and_indexed_items_are_not_split() {
    query::<One<Vec<f64>>>("a=1,80").assert_invalid("a must be a number, such as 1.5");
    query::<Flat<One<Vec<f64>>>>("a=1,80").assert_invalid("a must be a number, such as 1.5");
    assert_field::<Vec<String>>("a=1,2", json!(["1,2"]));
    query::<One<Vec<u8>>>("a.0=1,2").assert_mentions("a.0 must be a whole number");
}

#[test]
fn pieces_count_against_the_limit() {
    let commas = |count| query::<One<Vec<u8>>>(&format!("a=1{}", ",1".repeat(count)));
    assert_eq!(commas(10_000).json::<One<Vec<u8>>>().a.len(), 10_001);
    commas(10_001).assert_status(400).assert_mentions("10000");
}

#[test]
fn a_map_of_lists_takes_indexes_after_dots() {
    query::<BTreeMap<String, Vec<u8>>>("x.1=2&x.0=1&user.id=3")
        .assert_json(&json!({ "x": [1, 2], "user.id": [3] }));
}

#[test]
fn a_long_list_reads_as_a_short_one_does() {
    types! {
        struct Wide { name: String, a: bool, b: bool, size: Option<u8>, #[serde(default)] n: u8, tags: Vec<u8> }
        struct Order { items: Vec<Wide>, rush: bool, note: String }
    }
    // The facts about `n` and `tags` are learned only in the last items.
    let items = (0..1000).map(|at| format!("items.{at}.name=x&items.{at}.a=on&"));
    let text =
        String::from_iter(items) + "items.998.n=&items.999.tags=1,2&note=" + &"y".repeat(999);
    for order in [query::<Order>(&text).json::<Order>(), query::<Flat<Order>>(&text).json()] {
        assert_eq!((order.items.len(), order.note.len(), order.rush), (1000, 999, false));
        assert!(order.items.iter().all(|item| item.a && !item.b && item.name == "x"));
        assert_eq!(order.items[999].tags, [1, 2]);
    }
}

#[test]
fn a_type_that_checks_a_long_list_sees_all_of_it() {
    types! {
        #[serde(try_from = "Vec<u8>")] struct Hundred(Vec<u8>);
        struct Form { list: Hundred, on: bool, off: bool }
    }
    impl TryFrom<Vec<u8>> for Hundred {
        type Error = &'static str;
        fn try_from(items: Vec<u8>) -> Result<Self, Self::Error> {
            if items.len() == 100 { Ok(Self(items)) } else { Err("send a hundred") }
        }
    }
    assert_eq!(query::<Form>(&"list=1&".repeat(100)).json::<Form>().list.0.len(), 100);
    query::<Form>(&"list=1&".repeat(99)).assert_invalid("list is not valid: send a hundred");
}
