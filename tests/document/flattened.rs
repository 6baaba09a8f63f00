//! Enums in a query or a form.

use mint_wasi::{Form, Handler, Query, routes};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::{client, keys, operation};

/// The names of the parameters, sorted, with `!` after each that is required.
fn parameters(table: &impl Handler) -> String {
    let operation = operation(table);
    let all = operation["parameters"].as_array().unwrap().iter();
    let mark = |one: &serde_json::Value| if one["required"] == true { "!" } else { "" };
    let mut names: Vec<_> =
        all.map(|one| format!("{}{}", one["name"].as_str().unwrap(), mark(one))).collect();
    names.sort();
    names.join(" ")
}

#[derive(Deserialize, JsonSchema)]
struct Search<T> {
    page: u8,
    #[serde(flatten)]
    by: T,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Tagged {
    Name { text: String, lang: String },
    Place(Place),
}

#[derive(Deserialize, JsonSchema)]
struct Place {
    city: String,
    lang: String,
}

#[test]
fn a_tagged_enum_lists_its_tag_and_requires_only_what_every_variant_does() {
    let table = routes! { "GET /" => |_: Query<Search<Tagged>>| () };
    assert_eq!(parameters(&table), "city kind! lang! page! text");
    let listed = operation(&table)["parameters"].take();
    let kind = listed.as_array().unwrap().iter().find(|one| one["name"] == "kind").unwrap();
    assert_eq!(kind["schema"], json!({ "type": "string", "enum": ["name", "place"] }));
    client(table).get("/?page=1&kind=place&city=Oslo&lang=no").send().assert_status(200);
}

#[test]
fn untagged_external_and_optional_enums_are_listed() {
    #[derive(Deserialize, JsonSchema)]
    #[serde(untagged)]
    enum Untagged {
        Id { id: String },
        Place(Place),
    }
    #[derive(Deserialize, JsonSchema)]
    #[serde(rename_all = "lowercase")]
    enum External {
        Email(String),
        Phone(String),
    }
    assert_eq!(
        parameters(&routes! { "GET /" => |_: Query<Search<Untagged>>| () }),
        "city id lang page!"
    );
    assert_eq!(
        parameters(&routes! { "GET /" => |_: Query<Search<External>>| () }),
        "email page! phone"
    );
    assert_eq!(
        parameters(&routes! { "GET /" => |_: Query<Search<Option<Tagged>>>| () }),
        "city kind lang page! text"
    );

    #[derive(Deserialize, JsonSchema)]
    struct Both {
        #[serde(flatten)]
        first: Tagged,
        #[serde(flatten)]
        second: External,
    }
    assert_eq!(
        parameters(&routes! { "GET /" => |_: Query<Both>| () }),
        "city email kind! lang! phone text"
    );
}

#[test]
fn an_enum_may_be_the_whole_query_and_may_hold_itself() {
    #[derive(Deserialize, JsonSchema)]
    #[serde(untagged)]
    enum Endless {
        Id { id: String },
        Again(Box<Endless>),
    }
    assert_eq!(parameters(&routes! { "GET /" => |_: Query<Tagged>| () }), "city kind! lang! text");
    assert_eq!(parameters(&routes! { "GET /" => |_: Query<Endless>| () }), "id");
}

#[test]
fn a_form_lists_them_too() {
    let body =
        operation(&routes! { "POST /" => |_: Form<Search<Tagged>>| () })["requestBody"].take();
    let schema = &body["content"]["application/x-www-form-urlencoded"]["schema"];
    assert_eq!(keys(&schema["properties"]), "city kind lang page text");
}
