//! Validation rules as constraints.

use std::collections::BTreeMap;

use mint_wasi::{Json, Path, Valid, Validate, routes};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{operation, parameter, schemas};

/// The named schemas of a table that takes this type twice, as a second route must change nothing.
macro_rules! schemas_of {
    ($type:ty) => {
        schemas(&routes! { "POST /" => |_: Json<$type>| (), "PUT /" => |_: Json<$type>| () })
    };
}

#[derive(Deserialize, JsonSchema, Validate)]
struct Letters {
    #[validate(alpha)]
    word: String,
}

fn is_constrained(letters: &Value) -> bool {
    letters["properties"]["word"]["pattern"] == "^[A-Za-z]+$"
}

#[test]
fn each_rule_is_a_constraint_under_the_wire_name() {
    const MOST: u64 = 50;
    #[derive(Deserialize, JsonSchema, Validate)]
    #[serde(rename_all = "UPPERCASE")]
    struct Rules {
        #[validate(length(min = 2, max = MOST, message = "no"))]
        text: String,
        #[validate(length(equal = 2))]
        list: Vec<bool>,
        #[validate(length(max = 3))]
        map: BTreeMap<String, bool>,
        #[validate(range(min = -1, max = 9))]
        range: i64,
        #[validate(range(exclusive_min = 0.5, exclusive_max = 1.5))]
        open: f64,
        #[serde(rename = "a/b~c")]
        #[validate(uuid)]
        uuid: String,
        #[validate(email)]
        email: String,
        #[validate(url)]
        url: String,
        #[validate(uri)]
        uri: String,
        #[validate(alphanumeric)]
        code: String,
        #[validate(numeric)]
        amount: String,
        #[validate(contains(pattern = "a.b"))]
        part: String,
        #[validate(one_of("red", "1"))]
        colour: String,
        #[validate(one_of(1, -2))]
        level: Option<i8>,
        #[validate(required)]
        name: String,
    }
    let fields = schemas_of!(Rules)["Rules"]["properties"].take();
    for (name, keyword, value) in [
        ("TEXT", "minLength", json!(2)),
        ("TEXT", "maxLength", json!(50)),
        ("LIST", "minItems", json!(2)),
        ("LIST", "maxItems", json!(2)),
        ("MAP", "maxProperties", json!(3)),
        ("RANGE", "minimum", json!(-1)),
        ("RANGE", "maximum", json!(9)),
        ("OPEN", "exclusiveMinimum", json!(0.5)),
        ("OPEN", "exclusiveMaximum", json!(1.5)),
        ("a/b~c", "format", json!("uuid")),
        ("EMAIL", "format", json!("email")),
        ("URL", "format", json!("uri")),
        ("URI", "format", json!("uri-reference")),
        ("CODE", "pattern", json!("^[A-Za-z0-9]+$")),
        ("AMOUNT", "pattern", json!(r"^[-+]?[0-9]+(\.[0-9]+)?$")),
        ("PART", "pattern", json!(r"a\.b")),
        ("COLOUR", "enum", json!(["red", "1"])),
        ("LEVEL", "enum", json!([1, -2, null])),
        ("NAME", "minLength", json!(1)),
    ] {
        assert_eq!(fields[name][keyword], value, "{name}: {}", fields[name]);
    }
}

#[test]
fn two_patterns_on_one_field_both_hold() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Both {
        #[validate(contains(pattern = "x"), alpha)]
        word: String,
    }
    assert_eq!(
        schemas_of!(Both)["Both"]["properties"]["word"],
        json!({ "type": "string", "pattern": "x", "allOf": [{ "pattern": "^[A-Za-z]+$" }] })
    );
}

#[test]
fn a_bound_may_be_larger_than_an_i32() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Large {
        #[validate(range(exclusive_max = 5_000_000_000), one_of(4_000_000_000))]
        size: u64,
    }
    let size = schemas_of!(Large)["Large"]["properties"]["size"].take();
    assert_eq!(size["exclusiveMaximum"], 5_000_000_000_u64);
    assert_eq!(size["enum"], json!([4_000_000_000_u64]));
}

#[test]
fn required_makes_an_option_required_and_a_list_of_options_not_empty() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Needs {
        #[validate(required)]
        plain: Option<String>,
        #[serde(default)]
        #[validate(required)]
        defaulted: Option<String>,
        #[serde(default)]
        #[validate(required)]
        list: Vec<Option<u8>>,
    }
    let needs = schemas_of!(Needs)["Needs"].take();
    assert_eq!(needs["required"], json!(["plain", "defaulted"]));
    assert_eq!(needs["properties"]["plain"], json!({ "type": "string" }));
    assert_eq!(needs["properties"]["list"]["minItems"], 1);
}

#[test]
fn rules_are_found_in_containers_and_nested_types() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Outer {
        inner: Option<Box<Letters>>,
    }
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Flat {
        #[serde(flatten)]
        inner: Letters,
    }
    assert!(is_constrained(&schemas_of!(Vec<Option<Letters>>)["Letters"]));
    assert!(is_constrained(&schemas_of!(BTreeMap<String, Letters>)["Letters"]));
    assert!(is_constrained(&schemas_of!(Outer)["Letters"]));
    assert!(is_constrained(&schemas_of!(Flat)["Flat"]));
    let valid = schemas(&routes! { "POST /" => |_: Option<Valid<Json<Letters>>>| () });
    assert!(is_constrained(&valid["Letters"]));
}

#[test]
fn a_newtype_and_a_tuple_struct_have_their_rules() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Id(#[validate(uuid)] String);
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Pair(String, #[validate(uuid)] String);
    let operation = operation(&routes! { "GET /{id}" => |_: Path<Id>| () });
    assert_eq!(parameter(&operation, "id")["schema"]["format"], "uuid");
    assert_eq!(
        schemas_of!(Pair)["Pair"]["prefixItems"],
        json!([{ "type": "string" }, { "type": "string", "format": "uuid" }])
    );
}

#[test]
fn a_variant_has_its_own_rules_however_the_enum_is_tagged() {
    macro_rules! branches {
        ($keyword:literal $(#[$tagging:meta])?) => {{
            #[derive(Deserialize, JsonSchema, Validate)]
            $(#[$tagging])?
            enum Shape {
                Free { word: String },
                Bound {
                    #[validate(alpha)]
                    word: String,
                },
                Held(Letters),
                Nothing,
            }
            let mut schemas = schemas_of!(Option<Shape>);
            assert!(is_constrained(&schemas["Letters"]), "{schemas:#}");
            assert_eq!(schemas["Shape"].to_string().matches("pattern").count(), 1, "{schemas:#}");
            schemas["Shape"][$keyword].take()
        }};
    }
    assert!(is_constrained(&branches!("oneOf")[2]["properties"]["Bound"]));
    assert!(is_constrained(&branches!("oneOf" #[serde(tag = "t")])[1]));
    assert!(is_constrained(
        &branches!("oneOf" #[serde(tag = "t", content = "c")])[1]["properties"]["c"]
    ));
    assert!(is_constrained(&branches!("anyOf" #[serde(untagged)])[1]));
}

#[test]
fn rules_on_a_type_without_the_derive_leave_its_schema_open() {
    #[derive(Deserialize, Validate)]
    struct NoSchema {
        #[validate(required(message = "give one"), range(max = 5_000_000_000))]
        size: Option<u64>,
    }
    let operation = operation(&routes! { "POST /" => |_: Json<NoSchema>| () });
    assert_eq!(operation["requestBody"]["content"]["application/json"]["schema"], json!({}));
}

#[cfg(feature = "validator")]
#[test]
fn a_validator_type_has_the_rules_that_schemars_reads() {
    #[derive(Deserialize, JsonSchema, validator::Validate)]
    struct Foreign {
        #[validate(length(max = 5), email)]
        email: String,
        #[validate(range(min = 18))]
        age: u8,
    }
    let fields = schemas_of!(Foreign)["Foreign"]["properties"].take();
    assert_eq!(fields["email"], json!({ "type": "string", "format": "email", "maxLength": 5 }));
    assert_eq!(fields["age"]["minimum"], 18);
}
