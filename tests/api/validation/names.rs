//! A message names a field as it is on the wire.

use std::collections::BTreeMap;

use mint_wasi::{Cookie, Form, Header, Json, Path, Query, Validate, routes};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::fixtures::{Refusal, serving};

#[derive(Default, Deserialize, Serialize, Validate)]
struct Count(#[validate(range(min = 1))] u8);

/// The field of the one broken rule is the way to the one number in the value's JSON.
#[track_caller]
fn assert_named_as_serde_writes(value: impl Validate + Serialize) {
    fn way(json: &Value) -> Option<String> {
        let joined = |key: &str, rest: String| format!(".{key}{rest}");
        match json {
            Value::Number(_) => Some(String::new()),
            Value::Object(map) => {
                map.iter().find_map(|(key, inner)| Some(joined(key, way(inner)?)))
            }
            Value::Array(list) => list
                .iter()
                .enumerate()
                .find_map(|(at, inner)| Some(format!("[{at}]{}", way(inner)?))),
            _ => None,
        }
    }
    let expected = way(&serde_json::to_value(&value).unwrap()).unwrap();
    assert_eq!(value.validate().unwrap_err().fields()[0].field(), expected.trim_start_matches('.'));
}

#[test]
fn every_style_of_rename_all_agrees_with_serde() {
    macro_rules! styles {
        ($($style:literal)*) => {$({
            #[derive(Default, Serialize, Validate)]
            #[serde(rename_all = $style)]
            struct Fields {
                home_2nd_address: Count,
            }
            #[derive(Serialize, Validate)]
            #[serde(rename_all = $style, rename_all_fields = $style)]
            enum Variants {
                HomeURL2 { r#type_of: Count },
            }
            assert_named_as_serde_writes(Fields::default());
            assert_named_as_serde_writes(Variants::HomeURL2 { type_of: Count(0) });
        })*};
    }
    styles!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case" "SCREAMING-KEBAB-CASE");
}

#[test]
fn every_shape_of_struct_agrees_with_serde() {
    #[derive(Default, Serialize, Validate)]
    struct Raw {
        r#type: Count,
    }
    #[derive(Default, Serialize, Validate)]
    #[serde(transparent)]
    struct Transparent {
        inner: Raw,
    }
    #[derive(Default, Serialize, Validate)]
    struct Flattened {
        #[serde(flatten)]
        inner: Raw,
    }
    #[derive(Default, Serialize, Validate)]
    struct Tuple(bool, Raw);

    assert_named_as_serde_writes(Transparent::default());
    assert_named_as_serde_writes(Flattened::default());
    assert_named_as_serde_writes(vec![Tuple::default()]);
    assert_named_as_serde_writes(BTreeMap::from([(7, vec![Raw::default()])]));
}

#[test]
fn every_representation_of_an_enum_agrees_with_serde() {
    macro_rules! representations {
        ($([$($attribute:tt)*])*) => {$({
            #[derive(Serialize, Validate)]
            #[serde($($attribute)*)]
            enum Payment {
                #[serde(rename = "card", rename_all = "camelCase")]
                Card { last_digits: Count },
                Nested(BTreeMap<String, Count>),
            }
            assert_named_as_serde_writes(Payment::Card { last_digits: Count(0) });
            assert_named_as_serde_writes(Payment::Nested([("a".into(), Count(0))].into()));
        })*};
    }
    representations!([] [tag = "kind"] [tag = "kind", content = "data"] [untagged]);
}

#[test]
fn the_name_that_is_read_outranks_the_one_that_is_written() {
    #[derive(Default, Deserialize, Validate)]
    struct Split {
        #[serde(default, rename(serialize = "out", deserialize = "in"))]
        field: Count,
    }
    assert_eq!(Split::default().validate().unwrap_err().to_string(), "in must be at least 1");
}

#[test]
fn each_source_has_its_own_spelling() {
    #[derive(Deserialize, Validate)]
    struct Row {
        x_count: Count,
    }
    #[derive(Deserialize, Validate)]
    struct Sheet {
        rows: Vec<Row>,
    }
    let client = mint_wasi::testing::Client::new(routes! {
        "/json" => |_: Json<Sheet>| (),
        "/query" => |_: Query<Sheet>| (),
        "/form" => |_: Form<Sheet>| (),
        "/header" => |_: Header<Row>| (),
        "/cookie" => |_: Cookie<Row>| (),
        "/path/{x_count}" => |_: Path<Row>| (),
    });
    for (request, name) in [
        (client.post("/json").body(r#"{"rows":[{"x_count":0}]}"#), "rows[0].x_count"),
        (client.get("/query?rows.0.x_count=0"), "rows.0.x_count"),
        (client.post("/form").part("rows.0.x_count", 0), "rows.0.x_count"),
        (client.get("/header").header("X-Count", 0), "x-count"),
        (client.get("/cookie").cookie("x_count", "0"), "x_count"),
        (client.get("/path/0"), "x_count"),
    ] {
        request.send().assert_invalid(&format!("{name} must be at least 1"));
    }
}

#[test]
fn a_long_key_is_cut() {
    let response = serving!(|_: Json<BTreeMap<String, Count>>| ())
        .post("/")
        .json(&BTreeMap::from([("é".repeat(9999), 0)]))
        .send();
    assert!(response.assert_status(400).text().len() < 1000);
}
