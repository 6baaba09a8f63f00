//! serde's attributes on a type that is filled from pairs.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;

use crate::fixtures::{One, Refusal, query};

#[test]
fn rename_and_rename_all_give_the_wire_names() {
    #[derive(Deserialize, Serialize)]
    #[serde(rename_all(deserialize = "kebab-case"))]
    struct Search {
        per_page: u8,
        #[serde(rename(deserialize = "q"))]
        text: String,
        r#type: bool,
    }
    query::<Search>("per-page=1&q=a&type=1")
        .assert_json(&json!({"per_page": 1, "text": "a", "type": true}));
    query::<Search>("per_page=1&text=a").assert_invalid("per-page is required; q is required");
}

#[test]
fn a_name_may_hold_dots_and_brackets() {
    #[derive(Deserialize, Serialize)]
    struct Callback {
        hub: Option<One<u8>>,
        #[serde(rename = "hub.mode")]
        mode: String,
        #[serde(rename = "page[size]")]
        size: u8,
        #[serde(rename = "ids[]")]
        ids: Vec<u8>,
    }
    query::<Callback>("hub.mode=x&hub.a=1&page[size]=2&ids[]=3&ids[]=4")
        .assert_json(&json!({"hub": {"a": 1}, "hub.mode": "x", "page[size]": 2, "ids[]": [3, 4]}));
}

#[derive(Deserialize, Serialize)]
struct Aliased {
    #[serde(alias = "a", alias = "z")]
    name: String,
    #[serde(alias = "tag")]
    tags: Vec<u8>,
    #[serde(alias = "checked")]
    on: bool,
}

#[test]
fn an_alias_fills_its_field() {
    query::<Aliased>("z=x").assert_json(&json!({"name": "x", "tags": [], "on": false}));
    query::<Aliased>("a=x&tag=1&checked=1")
        .assert_json(&json!({"name": "x", "tags": [1], "on": true}));
    query::<Aliased>("").assert_invalid("name is required");
}

#[test]
fn a_name_and_its_alias_are_one_repeated_key() {
    query::<Aliased>("z=1&name=2&a=3&tags=1&tag=2&tags=3")
        .assert_json(&json!({"name": "3", "tags": [1, 2, 3], "on": false}));
}

#[test]
fn a_fault_is_named_by_the_alias_that_was_sent() {
    query::<Aliased>("a=x&checked=maybe").assert_invalid("checked must be true or false");
}

#[test]
fn an_alias_works_in_some_items_of_a_list_and_not_in_others() {
    query::<One<Vec<Aliased>>>("a.0.z=x&a.0.checked=1&a.1.name=y").assert_json(&json!({"a": [
        {"name": "x", "tags": [], "on": true},
        {"name": "y", "tags": [], "on": false},
    ]}));
}

#[derive(Deserialize, Serialize)]
struct Paging {
    #[serde(default = "ten")]
    size: u8,
    #[serde(default = "yes")]
    sorted: bool,
    #[serde(default = "first")]
    pages: Vec<u8>,
    #[serde(default = "some")]
    limit: Option<u8>,
    reverse: bool,
}

fn ten() -> u8 {
    10
}

fn yes() -> bool {
    true
}

fn first() -> Vec<u8> {
    vec![1]
}

fn some() -> Option<u8> {
    Some(5)
}

#[test]
fn a_default_outranks_false_empty_and_none() {
    query::<Paging>("").assert_json(
        &json!({"size": 10, "sorted": true, "pages": [1], "limit": 5, "reverse": false}),
    );
    query::<Paging>("size=1&sorted=0&pages=2&limit=3&reverse=1").assert_json(
        &json!({"size": 1, "sorted": false, "pages": [2], "limit": 3, "reverse": true}),
    );
}

#[test]
fn a_blank_scalar_takes_its_default_and_a_blank_option_is_none() {
    query::<Paging>("size=&sorted=&limit=").assert_json(
        &json!({"size": 10, "sorted": true, "pages": [1], "limit": null, "reverse": false}),
    );
}

#[test]
fn a_default_on_the_struct_fills_every_absent_field() {
    #[derive(Deserialize, Serialize)]
    #[serde(default)]
    struct Settings {
        on: bool,
        size: u8,
    }
    impl Default for Settings {
        fn default() -> Self {
            Self { on: true, size: 10 }
        }
    }
    query::<Settings>("size=1").assert_json(&json!({"on": true, "size": 1}));
    query::<One<Settings>>("").assert_json(&json!({"a": {"on": true, "size": 10}}));
}

#[test]
fn deny_unknown_fields_names_the_key() {
    #[derive(Deserialize, Serialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        on: bool,
        age: Option<u8>,
    }
    query::<Strict>("").assert_json(&json!({"on": false, "age": null}));
    query::<Strict>("on=1&of=1").assert_invalid("of is not a known field");
    query::<One<Strict>>("b=1&a.of=1").assert_invalid("a.of is not a known field");
    query::<Strict>("age.x=1").assert_error(400, "validation_failed").assert_mentions("age");
}

#[test]
fn a_skipped_field_cannot_be_set() {
    #[derive(Deserialize, Serialize)]
    struct Account {
        #[serde(skip_deserializing)]
        admin: bool,
        on: bool,
    }
    query::<Account>("admin=1").assert_json(&json!({"admin": false, "on": false}));
}

#[test]
fn deserialize_with_gets_the_text() {
    fn commas<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<u8>, D::Error> {
        let text = String::deserialize(input)?;
        let number = |piece: &str| piece.parse().map_err(|_| serde::de::Error::custom("use 1,2,3"));
        text.split(',').map(number).collect()
    }
    #[derive(Deserialize, Serialize)]
    struct Ids {
        #[serde(deserialize_with = "commas")]
        ids: Vec<u8>,
    }
    query::<Ids>("ids=1,2").assert_json(&json!({"ids": [1, 2]}));
    query::<Ids>("ids=1,x").assert_invalid("ids is not valid: use 1,2,3");
    query::<Ids>("").assert_invalid("ids is required");
}

#[test]
fn a_newtype_is_what_it_holds() {
    #[derive(Deserialize, Serialize)]
    struct New<T>(T);
    query::<One<New<u8>>>("a=+1").assert_json(&json!({"a": 1}));
    query::<One<New<bool>>>("").assert_json(&json!({"a": false}));
    query::<One<New<Vec<u8>>>>("a=1&a=2").assert_json(&json!({"a": [1, 2]}));
    query::<One<Option<New<u8>>>>("a=").assert_json(&json!({"a": null}));
    query::<New<Box<One<u8>>>>("a=1").assert_json(&json!({"a": 1}));
}

#[test]
fn a_conversions_own_message_is_shown_unless_it_quotes_the_value() {
    #[derive(Deserialize, Serialize)]
    #[serde(try_from = "String")]
    struct Slug(String);
    impl TryFrom<String> for Slug {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(if text.len() > 3 { format!("{text:?} is too long") } else { "too short".into() })
        }
    }
    query::<One<Slug>>("a=x").assert_invalid("a is not valid: too short");
    query::<One<Slug>>("a=s3cr3t").assert_invalid("a is not valid");
}

#[test]
fn a_blank_for_a_type_that_parses_its_text_counts_as_absent() {
    #[derive(Deserialize, Serialize)]
    struct Visit {
        id: uuid::Uuid,
        #[serde(default = "home")]
        from: std::net::Ipv4Addr,
    }
    fn home() -> std::net::Ipv4Addr {
        std::net::Ipv4Addr::LOCALHOST
    }
    query::<Visit>("id=&from=").assert_invalid("id is required");
}

#[test]
fn a_type_can_hold_itself() {
    #[derive(Deserialize, Serialize)]
    struct Node {
        id: u8,
        next: Option<Box<Node>>,
    }
    query::<Node>("id=1&next.id=2").assert_json(&json!({"id": 1, "next": {"id": 2, "next": null}}));
    query::<Node>("id=1&next.next.id=3").assert_invalid("next.id is required");
}
