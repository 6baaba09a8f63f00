//! Large input under `flatten` and `tag` is read as it is without them.

use std::collections::BTreeMap;

use mint_wasi::testing::TestResponse;
use mint_wasi::{Form, Json};
use serde_json::{Value, json};

use crate::fixtures::{Echo, One, Refusal, serving};
use crate::{posted, types};

type Map<T> = BTreeMap<String, T>;

types! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    struct Both<A, B> { #[serde(flatten)] first: A, #[serde(flatten)] second: B }
    struct Paging { limit: u8, desc: bool }
    struct Row { name: String, n: Option<u32>, on: Option<bool>, ids: Option<Vec<u8>>, by: Option<Map<u8>> }
    #[serde(tag = "kind")] enum Event { Number { v: u8 }, Text { v: String }, Flag { v: bool, ids: Vec<u8> } }
}

/// Too few to share what is learned, enough for that, and enough to be read in stretches.
const COUNTS: [usize; 4] = [3, 20, 70, 1000];

fn form<T: Echo>(text: &str) -> TestResponse {
    serving!(|Form(value): Form<T>| Json(value)).post("/").body(text.to_owned()).send()
}

fn repeated(count: usize, pairs: impl Fn(usize) -> String) -> String {
    (0..count).map(pairs).collect::<Vec<_>>().join("&")
}

#[track_caller]
fn assert_read_alike<T: Echo>(pairs: impl Fn(usize, usize) -> String) {
    for count in COUNTS {
        let text = repeated(count, |at| pairs(at, count));
        let plain: Value = form::<T>(&text).assert_status(200).json();
        assert!(form::<Flat<T>>(&text).json::<Value>() == plain, "{count} of {}", pairs(0, count));
    }
}

fn event(name: &str, variant: usize) -> String {
    format!("{name}.kind={}&{name}.v=1", ["Number", "Text", "Flag"][variant])
}

#[test]
fn a_map_field_takes_many_entries() {
    assert_read_alike::<One<Map<u8>>>(|at, _| format!("a.k{at}=1"));
    assert_read_alike::<One<Map<String>>>(|at, _| format!("a.k{at}.x=1"));
    assert_read_alike::<One<Map<Paging>>>(|at, _| format!("a.k{at}.limit=1"));
    assert_read_alike::<One<Map<Event>>>(|at, _| event(&format!("a.k{at}"), at % 3));
}

#[test]
fn a_flattened_map_takes_many_entries() {
    assert_read_alike::<Map<String>>(|at, _| format!("k{at}.x=1"));
    assert_read_alike::<Map<Vec<u8>>>(|at, _| format!("k{at}=1&k{at}=2"));
    assert_read_alike::<Map<Paging>>(|at, _| format!("k{at}.limit=1"));
    assert_read_alike::<Map<Event>>(|at, _| event(&format!("k{at}"), at % 3));
}

#[test]
fn rows_may_differ_anywhere_in_a_long_list() {
    assert_read_alike::<One<Vec<Row>>>(|at, _| format!("a.{at}.name=1&a.{at}.by.k{at}=1"));
    assert_read_alike::<One<Vec<Row>>>(|at, count| {
        format!("a.{at}.name=1&a.{at}.{}=1", ["n", "on", "ids"][at * 3 / count])
    });
    assert_read_alike::<One<Vec<Event>>>(|at, count| event(&format!("a.{at}"), at * 3 / count));
}

#[test]
fn a_struct_beside_a_flattened_map_gets_nothing_that_the_entries_need() {
    types! {
        struct Loose { limit: Value, desc: Option<bool> }
        struct Named { first: Loose, the_last_one: Loose }
    }
    for count in [3, 20, 70, 200] {
        let entries = repeated(count, |at| format!("key{at}.limit=1"));
        let text = format!("first.limit=01&the_last_one.limit=01&{entries}");
        let read: Value = form::<Both<Named, Map<Paging>>>(&text).json();
        let loose = json!({ "limit": "01", "desc": null });
        assert_eq!((&read["first"], &read["the_last_one"]), (&loose, &loose), "{count}");
        assert_eq!(read["key2"], json!({ "limit": 1, "desc": false }));
    }
}

#[test]
fn many_unknown_names_change_nothing() {
    types! {
        struct Search {
            a: u8, bb: u8, ccc: u8, dddd: Option<u8>, #[serde(default)] eeeee: u8, unchecked: bool,
            #[serde(alias = "checked_by_alias")] on: bool, #[serde(alias = "text_by_alias")] q: String,
            #[serde(rename = "page[size]")] size: u8,
        }
    }
    let good = "a=1&bb=2&ccc=3&dddd=4&eeeee=5&checked_by_alias=on&text_by_alias=6&page[size]=7";
    let bad = "a=x&bb=2&dddd=4&eeeee=x&q=6&page[size]=7";
    for count in COUNTS {
        let unknown = repeated(count, |at| format!("{}{at}=1", "u".repeat(at % 9)));
        for text in [good.into(), format!("{good}&limit=8"), format!("{good}&desc=on"), bad.into()]
        {
            let reply = |text: &str| form::<Both<Search, Option<Paging>>>(text).json::<Value>();
            assert_eq!(reply(&format!("{text}&{unknown}")), reply(&text), "{count} beside {text}");
        }
    }
    assert_eq!(form::<Flat<Search>>(good).json::<Value>(), form::<Search>(good).json::<Value>());
    assert_eq!(form::<Flat<Search>>(bad).broken(), ["a:type", "eeeee:type", "ccc:required"]);
}

#[test]
fn fields_may_come_before_or_after_many_entries() {
    types! {
        struct Options { page: Option<u32>, on: Option<bool>, text: Option<String>, any: Option<Value> }
    }
    let fields = "page=1&on=1&text=1&any=01";
    for count in COUNTS {
        let entries = repeated(count, |at| format!("k{at}.x=1"));
        let mut expected = json!({ "page": 1, "on": true, "text": "1", "any": "01" });
        (0..count).for_each(|at| expected[format!("k{at}.x")] = "1".into());
        for text in [format!("{fields}&{entries}"), format!("{entries}&{fields}")] {
            let read: Value = form::<Both<Options, Map<String>>>(&text).json();
            assert!(read == expected, "{count}");
        }
        let mixed = repeated(count, |at| format!("k{at}.x=1&j{at}=1"));
        (0..count).for_each(|at| expected[format!("j{at}")] = "1".into());
        for text in [format!("{fields}&{mixed}"), format!("{mixed}&{fields}")] {
            let read: Value = form::<Both<Options, Map<String>>>(&text).json();
            assert!(read == expected, "{count} mixed");
        }
    }
}

#[test]
fn an_optional_group_keeps_its_fields_beside_a_flattened_map() {
    types! {
        struct Named { name: String, on: bool }
        struct Group { n: u8, named: Named, paging: Paging, any: Value }
    }
    let fields = "n=1&named.name=1&paging.limit=1&any=01";
    let group: Value = form::<Group>(fields).json();
    for count in [3, 20, 70, 200] {
        let entries = repeated(count, |at| format!("k{at}.x=1&m{at}=1"));
        let map: Value = form::<Map<String>>(&entries).json();
        let read = |text: &str| form::<Both<Option<Group>, Map<String>>>(text).json::<Value>();
        assert!(read(&entries) == map, "{count}");

        let mut both = map;
        both.as_object_mut().unwrap().extend(group.as_object().unwrap().clone());
        let backwards = fields.rsplit('&').collect::<Vec<_>>().join("&");
        for text in [format!("{fields}&{entries}"), format!("{entries}&{backwards}")] {
            assert!(read(&text) == both, "{count}: {}", read(&text));
        }
    }
}

#[test]
fn a_flattened_map_hides_no_fault_of_an_optional_group() {
    fn check<T: Echo>(good: Value) {
        type Beside<T> = Both<Option<Paging>, Map<T>>;
        let pair = format!("k={}", good.to_string().trim_matches('"'));
        for (text, broken) in [("limit=x", "limit:type"), ("desc=on", "limit:required")] {
            assert_eq!(form::<Beside<T>>(text).broken(), [broken]);
            assert_eq!(form::<Beside<T>>(&format!("{text}&{pair}")).broken(), [broken]);
            assert_eq!(form::<Beside<T>>(&format!("{pair}&{text}")).broken(), [broken]);
        }
        assert_eq!(form::<Beside<T>>(&pair).json::<Value>(), json!({ "k": good }));
        let read = form::<Beside<T>>(&format!("{pair}&limit=1&desc=on")).json::<Value>();
        assert_eq!(read, json!({ "k": good, "limit": 1, "desc": true }));
        let body = json!({ "desc": true, "k": good, "limit": "x" }).to_string();
        assert_eq!(posted::<Beside<T>>(&body).broken(), ["limit:type"]);
    }
    check::<String>(json!("a"));
    check::<u8>(json!(1));
    check::<std::net::Ipv4Addr>(json!("10.0.0.1"));
}

#[test]
fn many_unknown_names_in_a_nested_struct_change_nothing() {
    types! {
        struct Wide { a: u8, b: u8, c: u8, d: Option<u8>, e: f32, f: bool, g: bool, h: Value, i: String }
    }
    let fields = ["a", "b", "c", "d", "e", "f", "h", "i"].map(|name| format!("a.{name}=1"));
    let pairs = |at: usize, count: usize| match at == count / 2 {
        true => fields.join("&"),
        false => format!("a.u{at}=1"),
    };
    assert_read_alike::<One<Wide>>(pairs);
    for count in COUNTS {
        let bad = repeated(count, |at| pairs(at, count)).replace("a.d=1", "a.d=x");
        assert_eq!(form::<Flat<One<Wide>>>(&bad).broken(), ["a.d:type"], "{count}");
        assert_eq!(form::<Flat<Option<One<Wide>>>>(&bad).broken(), ["a.d:type"], "{count}");
    }
}

#[test]
fn a_long_list_of_bad_rows_has_its_first_named() {
    let text = repeated(200, |at| format!("a.{at}.limit=x"));
    let refusal = form::<One<Vec<Paging>>>(&text);
    assert_eq!(refusal.broken()[..2], ["a.0.limit:type", "a.1.limit:type"]);
    refusal.assert_mentions("and more");
    assert_eq!(form::<Flat<One<Vec<Paging>>>>(&text).broken(), ["a.0.limit:type"]);
}

#[test]
fn json_of_any_size_has_its_bad_value_named() {
    for count in [20, 1000, 30_000] {
        let mut rows = vec![json!({ "limit": 1, "desc": true }); count];
        let beside = json!({ "a": rows, "limit": "x", "desc": true }).to_string();
        let refusal = posted::<Both<One<Vec<Paging>>, Option<Paging>>>(&beside);
        assert_eq!(refusal.broken(), ["limit:type"], "{count}");

        rows[count - 1]["limit"] = "x".into();
        let (inside, field) =
            (json!({ "a": rows }).to_string(), format!("a[{}].limit:type", count - 1));
        assert_eq!(posted::<Flat<One<Vec<Paging>>>>(&inside).broken(), [&*field]);
        assert_eq!(posted::<Flat<Option<One<Vec<Paging>>>>>(&inside).broken(), [&*field]);
    }
}
