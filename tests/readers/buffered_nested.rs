//! A flattened `Option` that lies deep in a buffered value loses nothing.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::fixtures::{Echo, One, Refusal, query};
use crate::{posted, types};

types! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    struct Paging { limit: u8, desc: bool }
    struct Search { q: String, #[serde(flatten)] paging: Option<Paging> }
    #[serde(tag = "kind")] enum Tagged<T> { Only(T) }
    enum External<T> { Only(T) }
    #[serde(untagged)] enum Loose { Strict(Paging), Any { limit: String }, Number(u8), Text(String) }
}

/// Where a value of the type `T` lies: the start of its names, and the JSON around it.
struct Place(&'static str, fn(Value) -> Value);

macro_rules! in_each_place {
    ($check:ident, $inner:ty) => {
        $check::<Flat<One<$inner>>>(Place("a.", |it| json!({ "a": it })));
        $check::<Flat<One<Vec<$inner>>>>(Place("a.0.", |it| json!({ "a": [it] })));
        $check::<Flat<BTreeMap<String, $inner>>>(Place("k.", |it| json!({ "k": it })));
        $check::<Flat<One<External<$inner>>>>(Place("a.Only.", |it| json!({ "a": { "Only": it } })));
        $check::<Tagged<One<$inner>>>(Place("a.", |it| json!({ "kind": "Only", "a": it })));
    };
}

impl Place {
    fn query<T: Echo>(&self, pairs: &[&str]) -> mint_wasi::testing::TestResponse {
        let mut pairs: Vec<_> = pairs.iter().map(|pair| format!("{}{pair}", self.0)).collect();
        pairs.extend(self.1(Value::Null).get("kind").map(|_| "kind=Only".into()));
        query::<T>(&pairs.join("&"))
    }
}

#[test]
fn a_bad_value_or_a_part_of_the_group_is_refused() {
    fn check<T: Echo>(place: Place) {
        let name = format!("{}limit", place.0);
        assert_eq!(place.query::<T>(&["q=a", "limit=x"]).broken(), [format!("{name}:type")]);
        assert_eq!(place.query::<T>(&["q=a", "desc=on"]).broken(), [format!("{name}:required")]);
        let body = place.1(json!({ "q": "a", "limit": "x", "desc": true })).to_string();
        assert_eq!(posted::<T>(&body).broken(), [format!("{}:type", name.replace(".0", "[0]"))]);
    }
    in_each_place!(check, Search);
}

#[test]
fn a_field_of_the_group_that_is_given_twice_is_refused() {
    const TWICE: &str = r#"{"q": "a", "limit": 1, "limit": 2, "desc": true}"#;
    fn check<T: Echo>(place: Place) {
        let body = place.1(Value::Null).to_string().replace("null", TWICE);
        let name = format!("{}limit:duplicate", place.0.replace(".0", "[0]"));
        assert_eq!(posted::<T>(&body).broken(), [name]);
    }
    assert_eq!(posted::<Search>(TWICE).broken(), ["limit:duplicate"]);
    in_each_place!(check, Search);
}

#[test]
fn a_group_is_read_or_absent() {
    fn check<T: Echo>(place: Place) {
        let whole = place.1(json!({ "q": "a", "limit": 1, "desc": false }));
        assert_eq!(place.query::<T>(&["q=a", "limit=1"]).json::<Value>(), whole);
        assert_eq!(posted::<T>(&whole.to_string()).json::<Value>(), whole);
        let absent = place.1(json!({ "q": "a" }));
        assert_eq!(place.query::<T>(&["q=a"]).json::<Value>(), absent);
        assert_eq!(posted::<T>(&absent.to_string()).json::<Value>(), absent);
    }
    in_each_place!(check, Search);
}

#[test]
fn an_untagged_enum_may_still_drop_errors() {
    fn check<T: Echo>(place: Place) {
        for (pair, value) in [("a.limit=x", json!({ "limit": "x" })), ("a=x", json!("x"))] {
            let expected = place.1(json!({ "a": value }));
            assert_eq!(place.query::<T>(&[pair]).json::<Value>(), expected);
            assert_eq!(posted::<T>(&expected.to_string()).json::<Value>(), expected);
        }
    }
    in_each_place!(check, One<Loose>);
}
