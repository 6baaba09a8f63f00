//! The OpenAPI document lists the rules that are checked.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use mint_wasi::openapi::document;
use mint_wasi::{Json, StatusCode, Validate, routes};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

macro_rules! schemas_of {
    ($type:ty) => {
        document(&routes! { "POST /" => |_: Json<$type>| () })["components"]["schemas"].take()
    };
}

/// schemars does not know `alpha`, so only our own walk can put it in the document.
#[derive(Deserialize, JsonSchema, Validate)]
struct Letters {
    #[validate(alpha)]
    word: String,
}

fn is_constrained(schemas: Value) -> bool {
    schemas["Letters"]["properties"]["word"]["pattern"] == "^[A-Za-z]+$"
}

#[test]
fn rules_are_listed_wherever_they_are_checked() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Envelope<T> {
        data: T,
    }
    #[derive(Deserialize, JsonSchema, Validate)]
    enum Either<L, R> {
        Left(L),
        Right { all: Vec<R> },
    }
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Labels {
        #[schemars(with = "BTreeMap<String, Letters>")]
        by_name: IndexMap<String, Letters>,
    }
    assert!(is_constrained(schemas_of!(Envelope<Envelope<Letters>>)));
    assert!(is_constrained(schemas_of!(Either<u8, Envelope<Letters>>)));
    assert!(is_constrained(schemas_of!(Labels)));
    assert!(is_constrained(schemas_of!(BTreeMap<u8, Letters>)));
    assert!(is_constrained(schemas_of!((u8, Option<Letters>))));
}

#[test]
fn each_constrains_items_and_values() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Lists {
        #[validate(length(max = 2), each(email, length(max = 9), contains(pattern = "a.b")))]
        list: Option<Vec<String>>,
        #[validate(each(each(required, range(min = 1))))]
        map: BTreeMap<String, Vec<Option<i64>>>,
    }
    let fields = schemas_of!(Lists)["Lists"]["properties"].take();
    assert_eq!(fields["list"]["maxItems"], 2);
    assert_eq!(
        fields["list"]["items"],
        json!({ "type": "string", "format": "email", "maxLength": 9, "pattern": r"a\.b" })
    );
    let item = &fields["map"]["additionalProperties"]["items"];
    assert_eq!((&item["minimum"], &item["not"]), (&json!(1), &json!({ "type": "null" })));
    assert_eq!(fields["map"].get("propertyNames"), None);
}

#[test]
fn the_rules_of_a_key_constrain_the_names() {
    #[derive(Deserialize, JsonSchema, Validate, PartialEq, Eq, PartialOrd, Ord)]
    struct Code(#[validate(alpha)] String);
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Stock(BTreeMap<Code, u8>);
    assert_eq!(schemas_of!(Stock)["Stock"]["propertyNames"]["pattern"], "^[A-Za-z]+$");
}

#[cfg(feature = "regex")]
#[test]
fn a_pattern_is_listed() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Post {
        #[validate(pattern = "^[a-z-]+$")]
        slug: String,
    }
    assert_eq!(schemas_of!(Post)["Post"]["properties"]["slug"]["pattern"], "^[a-z-]+$");
}

#[test]
fn shared_text_and_bytes_have_their_media_types() {
    let paths = document(&routes! {
        "GET /text" => || std::sync::Arc::<str>::from("a"),
        "GET /bytes" => || bytes::Bytes::new(),
    })["paths"]
        .take();
    let content = |path: &str| paths[path]["get"]["responses"]["200"]["content"].clone();
    assert_eq!(content("/text"), json!({ "text/plain": { "schema": { "type": "string" } } }));
    assert_eq!(content("/bytes"), json!({ "application/octet-stream": {} }));
}

#[test]
fn a_status_in_a_tuple_is_any_success_and_its_error_may_have_its_own_body() {
    let paths = document(&routes! {
        "GET /piped" => || Ok::<_, (StatusCode, String)>((StatusCode::CREATED, true)),
        "GET /own" => || Ok::<_, (StatusCode, Json<u8>)>(()),
    })["paths"]
        .take();
    let [piped, own] = ["/piped", "/own"].map(|path| &paths[path]["get"]["responses"]);
    assert_eq!(piped["2XX"]["content"]["application/json"]["schema"], json!({ "type": "boolean" }));
    assert!(piped["default"]["content"].get("*/*").is_none());
    assert!(own["default"]["content"].get("*/*").is_some());
}
