//! Pairs whose values serde buffers before it knows their types: `flatten`, and enums with a `tag`.

use std::collections::BTreeMap;

use mint_wasi::{FilePart, Form, Header};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fixtures::{Log, One, Refusal, answer, query, serving};

#[derive(Deserialize, Serialize)]
struct Flat<T> {
    q: Option<String>,
    #[serde(flatten)]
    rest: T,
}

#[derive(Deserialize, Serialize)]
struct Paging {
    page: u8,
    offset: Option<i64>,
    ratio: Option<f32>,
    reverse: bool,
    ids: Vec<u8>,
    code: Option<String>,
}

#[test]
fn flattened_fields_get_their_types() {
    query::<Flat<Paging>>("q=a&page=+2&offset=-3&ratio=1.5&reverse=on&ids=1&ids=2&code=007").assert_json(&json!({
        "q": "a", "page": 2, "offset": -3, "ratio": 1.5, "reverse": true, "ids": [1, 2], "code": "007",
    }));
}

#[test]
fn flattened_fields_can_be_absent_or_blank() {
    let expected = json!({"q": null, "page": 1, "offset": null, "ratio": null, "reverse": false, "ids": [], "code": null});
    query::<Flat<Paging>>("page=1").assert_json(&expected);
    query::<Flat<Paging>>("q=&page=1&offset=&ratio=+&reverse=").assert_json(&expected);
    query::<Flat<Paging>>("").assert_invalid("page is required");
    query::<Flat<Paging>>("page=").assert_invalid("page is required");
}

#[test]
fn one_value_is_a_flattened_list_and_the_last_of_many_a_scalar() {
    query::<Flat<One<Vec<u8>>>>("a=1").assert_json(&json!({"q": null, "a": [1]}));
    query::<Flat<One<Vec<String>>>>("a=x").assert_json(&json!({"q": null, "a": ["x"]}));
    query::<Flat<Paging>>("page=1&page=2&reverse=0&reverse=1&ids=3&ids=4").assert_json(&json!({
        "q": null, "page": 2, "offset": null, "ratio": null, "reverse": true, "ids": [3, 4], "code": null,
    }));
}

#[test]
fn a_bad_flattened_value_is_named_and_not_repeated() {
    query::<Flat<Paging>>("page=256").assert_invalid("page must be a whole number from 0 to 255");
    query::<Flat<Paging>>("page=1&reverse=s3cr3t").assert_invalid("reverse must be true or false");
    query::<Flat<Paging>>("page=1&ratio=NaN").assert_mentions("ratio must be a number");
    query::<Flat<Paging>>("page=1&ratio=1e39").assert_mentions("ratio must be a number");
}

#[test]
fn an_unknown_key_beside_flattened_fields_is_ignored() {
    for unknown in ["x=1", "x=%E9", "%E9=1", "x.9=1", "x[]=1&x.y=2"] {
        query::<Flat<One<u8>>>(&format!("a=1&{unknown}")).assert_json(&json!({"q": null, "a": 1}));
    }
    query::<Flat<One<String>>>("a=%E9")
        .assert_error(400, "invalid_query")
        .assert_mentions("a is not valid UTF-8");
}

#[test]
fn flattened_structs_nest() {
    query::<Flat<One<One<u8>>>>("a.a=1").assert_json(&json!({"q": null, "a": {"a": 1}}));
    query::<One<Flat<One<u8>>>>("a.a=1&a.q=x").assert_json(&json!({"a": {"q": "x", "a": 1}}));
    query::<One<Vec<Flat<One<u8>>>>>("a.0.a=1&a.1.a=2")
        .assert_json(&json!({"a": [{"q": null, "a": 1}, {"q": null, "a": 2}]}));
}

#[test]
fn a_long_list_of_flattened_structs_is_read() {
    let text: String = (0..200).map(|at| format!("a.{at}.a={at}&")).collect();
    let read =
        query::<One<Vec<Flat<One<u8>>>>>(&text).assert_status(200).json::<One<Vec<One<u8>>>>();
    assert!(read.a.iter().map(|item| item.a).eq(0..200));
}

#[test]
fn an_absent_bool_inside_a_flattened_struct_is_false() {
    #[derive(Deserialize, Serialize)]
    struct Inner {
        size: u8,
        on: bool,
    }
    query::<Flat<One<Inner>>>("a.size=1")
        .assert_json(&json!({"q": null, "a": {"size": 1, "on": false}}));
}

#[test]
fn the_fields_beside_a_flattened_one_keep_every_rule() {
    #[derive(Deserialize, Serialize)]
    struct Search {
        on: bool,
        tags: Vec<u8>,
        #[serde(default)]
        size: u8,
        name: String,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    query::<Search>("name=a&size=&x=1")
        .assert_json(&json!({"on": false, "tags": [], "size": 0, "name": "a", "x": "1"}));
    query::<Search>("").assert_invalid("name is required");
}

#[test]
fn a_flattened_map_takes_the_other_keys() {
    query::<Flat<BTreeMap<String, String>>>("q=a&b=1&c.d=2&b=3")
        .assert_json(&json!({"q": "a", "b": "3", "c.d": "2"}));
    query::<Flat<BTreeMap<String, u8>>>("b=1&c=2").assert_json(&json!({"q": null, "b": 1, "c": 2}));
}

#[test]
fn too_many_numbers_in_a_flattened_map_are_told_the_way_round() {
    let text: String = (0..65).map(|at| format!("k{at}=1&")).collect();
    query::<Flat<BTreeMap<String, u8>>>(&text)
        .assert_status(400)
        .assert_mentions("64")
        .assert_mentions("flatten");
}

#[test]
fn an_enum_with_a_tag_gets_its_types() {
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "action", rename_all = "lowercase")]
    enum Action {
        Clear,
        Move { by: i8, fast: bool },
    }
    query::<Action>("action=clear").assert_json(&json!({"action": "clear"}));
    query::<Action>("by=-1&action=move")
        .assert_json(&json!({"action": "move", "by": -1, "fast": false}));
    query::<Flat<Action>>("action=move&by=1&fast=on")
        .assert_json(&json!({"q": null, "action": "move", "by": 1, "fast": true}));
    query::<One<Action>>("a.action=move&a.by=1")
        .assert_json(&json!({"a": {"action": "move", "by": 1, "fast": false}}));
    query::<Action>("action=fly").assert_invalid("action must be one of clear, move");
    query::<Action>("action=move").assert_invalid("by is required");
    query::<Action>("").assert_invalid("action is required");
}

#[test]
fn an_enum_with_a_tag_and_content_gets_its_types() {
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "by", content = "value", rename_all = "lowercase")]
    enum Filter {
        All,
        Age(u8),
    }
    query::<Filter>("value=7&by=age").assert_json(&json!({"by": "age", "value": 7}));
    query::<Filter>("by=all").assert_json(&json!({"by": "all"}));
    query::<Filter>("by=all&value=").assert_json(&json!({"by": "all"}));
}

#[test]
fn an_untagged_enum_gets_text_and_says_so() {
    #[derive(Deserialize, Serialize)]
    #[serde(untagged)]
    enum Either {
        Id { id: u8 },
        Name { name: String },
    }
    #[derive(Deserialize, Serialize)]
    #[serde(untagged)]
    enum Number {
        Whole(u8),
        Fraction(f32),
    }
    query::<Either>("name=a").assert_json(&json!({"name": "a"}));
    query::<Either>("id=1").assert_status(400).assert_mentions("give it a tag");
    query::<One<Number>>("a=1").assert_status(400).assert_mentions("give it a tag");
}

#[test]
fn a_flattened_option_does_not_lose_its_numbers_in_silence() {
    query::<Flat<Option<One<u8>>>>("a=1").assert_json(&json!({"q": null, "a": 1}));
    query::<Flat<Option<One<u8>>>>("").assert_json(&json!({"q": null}));
    query::<Flat<Option<Paging>>>("page=1&ids=2").assert_json(&json!({
        "q": null, "page": 1, "offset": null, "ratio": null, "reverse": false, "ids": [2], "code": null,
    }));
}

#[test]
fn a_flattened_untagged_enum_keeps_the_variant_that_fits() {
    #[derive(Deserialize, Serialize)]
    #[serde(untagged)]
    enum Value {
        Number(u8),
        Text(String),
        Texts(Vec<String>),
    }
    #[derive(Deserialize, Serialize)]
    #[serde(untagged)]
    enum By {
        Ids { ids: Vec<u8> },
        Name { name: String },
    }
    query::<Flat<One<Value>>>("a=x").assert_json(&json!({"q": null, "a": "x"}));
    query::<Flat<One<Value>>>("a=x&a=y").assert_json(&json!({"q": null, "a": ["x", "y"]}));
    query::<Flat<By>>("name=x").assert_json(&json!({"q": null, "name": "x"}));
}

#[test]
fn a_file_can_be_flattened() {
    let client = serving!(|Form(upload): Form<Flat<One<FilePart>>>| upload.rest.a.into_bytes());
    assert_eq!(
        client.post("/").file("a", "a.png", "image/png", [0xFF, 0]).send().bytes(),
        [0xFF, 0]
    );
}

#[test]
fn flatten_in_headers_is_told_the_way_round() {
    let log = Log::capture();
    answer!(|_: Header<Flat<One<u8>>>| ()).assert_hidden();
    log.assert_failure("take each struct as a `Header` argument of its own");
}
