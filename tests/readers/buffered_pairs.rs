//! `flatten` and `tag` change neither how pairs are read, nor which field an error names.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc};
use rust_decimal::Decimal;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::fixtures::{Echo, One, Refusal, query};
use crate::types;

types! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    struct Both<A, B> { #[serde(flatten)] first: A, #[serde(flatten)] second: B }
    #[serde(tag = "kind")] enum Tagged<T> { It(T) }
    struct Paging { limit: u8, desc: bool }
    struct Filter {
        day: Option<NaiveDate>,
        id: Option<Uuid>,
        price: Option<Decimal>,
        #[serde(default, with = "chrono::serde::ts_seconds_option")] since: Option<DateTime<Utc>>,
        code: Option<String>,
        home: Option<Home>,
    }
    struct Home { zip: u16, built: Option<NaiveDate>, listed: bool }
}

/// `T` gives the same reply by itself, flattened, and under a tag.
#[track_caller]
fn assert_alike<T: Echo>(text: &str) -> Value {
    let plain: Value = query::<T>(text).json();
    assert_eq!(query::<Flat<T>>(text).json::<Value>(), plain, "flattened: {text}");
    let mut tagged: Value = query::<Tagged<T>>(&format!("{text}&kind=It")).json();
    tagged.as_object_mut().unwrap().remove("kind");
    assert_eq!(tagged, plain, "tagged: {text}");
    plain
}

#[test]
fn dates_ids_and_decimals_are_read_alike() {
    let read = assert_alike::<Filter>(
        "day=2024-02-29&id=00000000000000000000000000000001&price=1.10&since=1700000000&code=007&home.zip=7",
    );
    assert_eq!(
        (&read["price"], &read["since"], &read["code"]),
        (&json!("1.10"), &json!(1_700_000_000), &json!("007"))
    );
    assert_eq!(assert_alike::<Filter>("day=&id=&price=&since=")["day"], json!(null));
}

#[test]
fn an_error_names_the_same_field() {
    for (text, field) in [
        ("day=soon", "day"),
        ("code=soon&day=soon", "day"),
        ("day=2024-02-29&id=x", "id"),
        ("price=cheap&code=cheap", "price"),
        ("day=2024-02-29&home.zip=7&home.built=once&code=x", "home.built"),
        ("home.zip=70000", "home.zip"),
        ("home.listed=on", "home.zip"),
    ] {
        assert_eq!(assert_alike::<Filter>(text)["fields"][0]["field"], field, "{text}");
    }
    assert_eq!(query::<Flat<Filter>>("since=yesterday").broken(), ["since:type"]);
}

#[test]
fn every_bad_field_is_listed_alike() {
    let refusal = assert_alike::<Paging>("limit=x&desc=y");
    assert_eq!(
        refusal["message"],
        "limit must be a whole number from 0 to 255; desc must be true or false"
    );
}

#[test]
fn the_culprit_is_found_among_several_flattened_fields() {
    let text = "code=a&day=soon&id=&price=1&home.zip=1&home.listed=1&limit=1&desc=1";
    assert_eq!(query::<Both<Paging, Filter>>(text).broken(), ["day:type"]);
    assert_eq!(query::<Both<Filter, Paging>>(text).broken(), ["day:type"]);
}

#[test]
fn a_bad_value_under_a_flattened_option_is_refused() {
    type Sorted = Flat<Option<Paging>>;
    query::<Sorted>("limit=5&desc=maybe").assert_invalid("desc must be true or false");
    query::<Sorted>("limit=500").assert_invalid("limit must be a whole number from 0 to 255");
    query::<Sorted>("desc=on").assert_invalid("limit is required");
    query::<Flat<Option<Filter>>>("day=soon").assert_mentions("day is not valid");
    query::<Tagged<Sorted>>("kind=It&limit=x").assert_mentions("limit must be");
}

#[test]
fn a_flattened_option_is_none_only_if_nothing_was_meant_for_it() {
    for text in ["", "other=1", "limit=&desc="] {
        query::<Flat<Option<Paging>>>(text).assert_json(&json!({}));
    }
    query::<Flat<Option<Paging>>>("limit=5").assert_json(&json!({ "limit": 5, "desc": false }));
    query::<Both<One<u8>, Option<Paging>>>("a=1").assert_json(&json!({ "a": 1 }));
    query::<Both<Option<One<u8>>, Option<Paging>>>("a=1").assert_json(&json!({ "a": 1 }));
}

#[test]
fn a_flattened_option_is_read_alike_under_a_second_flatten() {
    type Twice = Flat<Both<One<u8>, Option<Paging>>>;
    query::<Twice>("a=1").assert_json(&json!({ "a": 1 }));
    query::<Twice>("a=1&limit=5").assert_json(&json!({ "a": 1, "limit": 5, "desc": false }));
    query::<Twice>("a=1&desc=on").assert_invalid("limit is required");
    query::<Twice>("a=1&limit=5&desc=maybe").assert_invalid("desc must be true or false");
}

#[test]
fn a_field_is_not_read_as_its_siblings_are() {
    types! { struct Box3 { w: f32, h: f32, d: f32, e: f32, price: Decimal, code: Value } }
    let text = "w=1&h=2&d=3&e=4&price=1.10&code=007";
    let read = assert_alike::<Box3>(text);
    assert_eq!((&read["price"], &read["code"]), (&json!("1.10"), &json!("007")));
    let beside = format!("{text}&zip=01234&a=1&b=2&c=3");
    assert_eq!(
        query::<Both<Box3, BTreeMap<String, Value>>>(&beside).json::<Value>()["zip"],
        "01234"
    );
}

#[test]
fn an_untagged_enum_may_drop_errors() {
    types! {
        #[serde(untagged)] enum Size { Number(u8), Word(String) }
        #[serde(untagged)] enum Event { Push { commits: u8 }, Other(BTreeMap<String, String>) }
    }
    query::<Flat<One<Size>>>("a=large").assert_json(&json!({ "a": "large" }));
    query::<Flat<One<Size>>>("a=300").assert_json(&json!({ "a": "300" }));
    query::<Flat<Option<One<Size>>>>("a=large").assert_json(&json!({ "a": "large" }));
    query::<Flat<Event>>("commits=many").assert_json(&json!({ "commits": "many" }));
    query::<Flat<Flat<One<Size>>>>("a=large").assert_json(&json!({ "a": "large" }));
    query::<Flat<Flat<Event>>>("commits=many").assert_json(&json!({ "commits": "many" }));
}

#[test]
fn a_longer_name_takes_no_nested_sibling_with_it() {
    assert_eq!(assert_alike::<Filter>("code=a&code.x=1&home.zip=7")["home"]["zip"], 7);
}

#[test]
fn a_flattened_map_takes_many_keys_of_any_spelling() {
    let text: String = (0..300).map(|at| format!("k{at}=1&k{at}=2&d{at}.x=3&")).collect();
    let read: BTreeMap<String, String> = query::<Flat<BTreeMap<String, String>>>(&text).json();
    assert_eq!((read.len(), &*read["k299"], &*read["d299.x"]), (600, "2", "3"));
}

#[test]
fn an_unknown_field_beside_a_flattened_one_is_named() {
    types! { #[serde(deny_unknown_fields)] struct Strict { #[serde(flatten)] paging: Paging } }
    query::<Strict>("limit=1&order=x").assert_invalid("order is not a known field");
}

#[test]
fn a_structs_own_check_is_not_blamed_on_its_last_field() {
    types! { #[serde(try_from = "Home")] struct Never(u8); }
    impl TryFrom<Home> for Never {
        type Error = &'static str;
        fn try_from(_: Home) -> Result<Self, Self::Error> {
            Err("no such home")
        }
    }
    assert_eq!(
        assert_alike::<One<Never>>("a.zip=1&a.listed=1")["message"],
        "a is not valid: no such home"
    );
}
