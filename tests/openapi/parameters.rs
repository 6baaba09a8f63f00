//! Path, query, header and cookie parameters.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Cookie, Error, Extractor, Header, Path, Query, Request, Valid, Validate, routes};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::{keys, names, operation, parameter};

#[test]
fn path_values_are_typed_by_position_and_the_others_are_text() {
    let operation =
        operation(&routes! { "GET /{a}/{b}/{c}/{d}" => |_: Path<bool>, _: Path<(u8, f64)>| () });
    let types =
        ["a", "b", "c", "d"].map(|name| parameter(&operation, name)["schema"]["type"].clone());
    assert_eq!(types, ["boolean", "integer", "number", "string"]);
    assert!(operation["parameters"].as_array().unwrap().iter().all(|one| one["required"] == true));
}

#[test]
fn a_path_struct_types_its_wildcards_by_wire_name() {
    #[derive(Deserialize, JsonSchema)]
    struct Post {
        /// Its number.
        #[serde(rename = "post")]
        id: u8,
        draft: bool,
    }
    let operation = operation(&routes! { "GET /{draft}/{post}" => |_: Path<Post>| () });
    assert_eq!(parameter(&operation, "draft")["schema"]["type"], "boolean");
    assert_eq!(parameter(&operation, "post")["schema"]["maximum"], 255);
    assert_eq!(parameter(&operation, "post")["description"], "Its number.");
}

#[test]
fn a_path_list_types_every_wildcard_that_is_left() {
    let table = routes! { "GET /{a}/{b}/{c}" => |_: Path<bool>, Path(all): Path<Vec<u16>>| all };
    let operation = operation(&table);
    let types = ["a", "b", "c"].map(|name| parameter(&operation, name)["schema"]["type"].clone());
    assert_eq!(types, ["boolean", "integer", "integer"]);
    Client::new(table).get("/1/2/3").send().assert_json(&[2, 3]);
}

#[test]
fn parameters_have_their_wire_names() {
    #[derive(Deserialize, JsonSchema)]
    #[serde(rename_all = "camelCase")]
    struct Filter {
        page_size: u8,
        #[serde(rename(deserialize = "q", serialize = "text"))]
        search: String,
        #[serde(skip)]
        secret: u8,
    }
    #[derive(Deserialize, JsonSchema)]
    struct Trace {
        x_request_id: u8,
    }
    #[derive(Deserialize, JsonSchema)]
    struct Visit {
        visit_id: String,
    }
    let operation = operation(
        &routes! { "GET /" => |_: Query<Filter>, _: Header<Trace>, _: Cookie<Visit>| () },
    );
    assert_eq!(names(&operation, "query"), ["pageSize", "q"]);
    assert_eq!(names(&operation, "header"), ["x-request-id"]);
    assert_eq!(names(&operation, "cookie"), ["visit_id"]);
}

#[derive(Deserialize, JsonSchema, Validate)]
struct Every {
    text: String,
    number: u8,
    choice: Choice,
    pair: (u8, u8),
    flag: bool,
    list: Vec<u8>,
    optional: Option<u8>,
    map: BTreeMap<String, u8>,
    #[serde(default)]
    defaulted: u8,
    #[serde(default)]
    #[validate(range(min = 1))]
    default_too_low: u8,
    #[serde(default)]
    #[validate(range(exclusive_max = 0))]
    default_too_high: i8,
    #[serde(default = "twenty")]
    #[validate(range(min = 1))]
    default_fits: u8,
    #[serde(default)]
    #[validate(email)]
    default_no_email: String,
    #[serde(default)]
    #[validate(one_of("a", "b"))]
    default_unlisted: String,
    #[validate(length(min = 1))]
    long_list: Vec<u8>,
    #[validate(required)]
    full_list: Vec<u8>,
    #[validate(length(min = 1))]
    full_map: BTreeMap<String, u8>,
    #[validate(length(min = 1))]
    optional_long_list: Option<Vec<u8>>,
    #[validate(required)]
    demanded_flag: Option<bool>,
    #[serde(default)]
    #[validate(required)]
    demanded_number: Option<u8>,
    nested: Nested,
    optional_nested: Option<OnlyOne>,
}

#[derive(Deserialize, JsonSchema)]
enum Choice {
    Red,
}

#[derive(Deserialize, JsonSchema)]
struct Nested {
    number: u8,
    flag: bool,
}

#[derive(Deserialize, JsonSchema)]
struct OnlyOne {
    number: u8,
}

fn twenty() -> u8 {
    20
}

#[test]
fn a_parameter_is_required_exactly_if_a_request_without_it_is_refused() {
    let table = routes! { "GET /" => |_: Query<Every>| () };
    let operation = operation(&table);
    let all = names(&operation, "query");
    assert_eq!(all.len(), 23);
    let pair = |name: &str| match name {
        "choice" => "choice=Red".into(),
        "pair" => "pair=1&pair=2".into(),
        "map" | "full_map" => format!("{name}[a]=1"),
        "default_too_high" => format!("{name}=-1"),
        "default_no_email" => format!("{name}=a@b.example"),
        "default_unlisted" => format!("{name}=a"),
        _ => format!("{name}=1"),
    };
    let client = Client::new(table);
    let without = |left_out: &str| {
        let pairs: Vec<String> =
            all.iter().filter(|name| **name != left_out).map(|name| pair(name)).collect();
        client.get(format!("/?{}", pairs.join("&"))).send()
    };
    without("").assert_status(200);
    let wrong: Vec<_> = all
        .iter()
        .filter(|name| parameter(&operation, name)["required"] != (without(name).status() == 400))
        .collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn a_parameter_allows_an_empty_value_exactly_if_that_is_as_good_as_none() {
    #[derive(Default, Deserialize, serde::Serialize, JsonSchema)]
    enum Sort {
        #[default]
        Name,
    }
    #[derive(Deserialize, serde::Serialize, JsonSchema)]
    struct Filter {
        number: Option<u8>,
        text: Option<String>,
        sort: Option<Sort>,
        optional_list: Option<Vec<u8>>,
        flag: bool,
        list: Vec<String>,
        #[serde(default = "twenty")]
        default_number: u8,
        #[serde(default)]
        default_sort: Sort,
        #[serde(default = "all")]
        default_text: String,
    }
    fn all() -> String {
        "all".into()
    }
    let table = routes! { "GET /" => |Query(filter): Query<Filter>| filter };
    let (operation, client) = (operation(&table), Client::new(table));
    let absent = client.get("/").send().assert_status(200).text();
    assert_eq!(names(&operation, "query").len(), 9);
    for name in names(&operation, "query") {
        let is_absent = client.get(format!("/?{name}=")).send().text() == absent;
        assert_eq!(parameter(&operation, name)["allowEmptyValue"] == true, is_absent, "{name}");
    }
}

#[test]
fn nothing_of_an_optional_extractor_is_required() {
    let operation = operation(&routes! {
        "GET /" => |_: Option<Query<OnlyOne>>, _: Option<Header<Nested>>, _: Option<Valid<Cookie<Every>>>| (),
    });
    assert_eq!(names(&operation, "query"), ["number"]);
    assert!(operation["parameters"].as_array().unwrap().iter().all(|one| one["required"] == false));
}

#[test]
fn a_parameter_is_never_null() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Filter {
        text: Option<String>,
        choice: Option<Choice>,
        #[validate(one_of("a"))]
        listed: Option<String>,
    }
    let operation = operation(&routes! { "GET /" => |_: Query<Filter>| () });
    let schema = |name| parameter(&operation, name)["schema"].clone();
    assert_eq!(schema("text"), json!({ "type": "string" }));
    assert_eq!(schema("choice"), json!({ "$ref": "#/components/schemas/Choice" }));
    assert_eq!(schema("listed"), json!({ "type": "string", "enum": ["a"] }));
}

#[test]
fn nested_flattened_and_listed_structs_are_spelled_out() {
    #[derive(Deserialize, JsonSchema)]
    struct Outer {
        home: Nested,
        items: Vec<OnlyOne>,
        #[serde(flatten)]
        inline: OnlyOne,
    }
    let operation = operation(&routes! { "GET /" => |_: Query<Outer>| () });
    assert_eq!(
        names(&operation, "query"),
        ["home.flag", "home.number", "items.0.number", "number"]
    );
    assert_eq!(parameter(&operation, "items.0.number")["required"], false);
}

#[test]
fn a_struct_that_holds_itself_is_spelled_out_a_few_levels_deep() {
    #[derive(Deserialize, JsonSchema)]
    struct Chain {
        id: u8,
        next: Option<Box<Chain>>,
    }
    let operation = operation(&routes! { "GET /" => |_: Query<Chain>| () });
    assert_eq!(names(&operation, "query").last(), Some(&"next.next.next.next.id"));
}

#[test]
fn a_map_field_is_a_deep_object() {
    let operation = operation(&routes! { "GET /" => |_: Query<Every>| () });
    assert_eq!(parameter(&operation, "map")["style"], "deepObject");
}

#[test]
fn a_query_with_no_fixed_names_is_one_free_object() {
    #[derive(Deserialize)]
    struct NoSchema {
        id: u8,
    }
    let typed = operation(&routes! { "GET /" => |_: Query<BTreeMap<String, bool>>| () });
    assert_eq!(parameter(&typed, "query")["schema"]["additionalProperties"]["type"], "boolean");
    let open = operation(&routes! { "GET /" => |_: Query<NoSchema>, _: Header<NoSchema>| () });
    let free = json!({ "name": "query", "in": "query", "required": false, "schema": { "type": "object" } });
    assert_eq!(open["parameters"], json!([free]));
}

#[test]
fn a_list_in_a_header_is_described_by_one_line_of_it() {
    #[derive(Deserialize, JsonSchema)]
    struct Tags {
        x_tag: Vec<u8>,
    }
    let table = routes! { "GET /" => |_: Header<Tags>| () };
    assert_eq!(parameter(&operation(&table), "x-tag")["schema"]["type"], "integer");
    Client::new(table).get("/").header("x-tag", "1,2").send().assert_status(200);
}

#[test]
fn a_name_that_two_arguments_read_is_listed_once() {
    let operation =
        operation(&routes! { "GET /" => |_: Option<Query<OnlyOne>>, _: Query<Nested>| () });
    assert_eq!(names(&operation, "query"), ["flag", "number"]);
    assert_eq!(parameter(&operation, "number")["required"], true);
}

#[test]
fn a_request_and_an_extractor_of_ones_own_add_nothing() {
    struct Own;
    impl Extractor for Own {
        async fn extract(_: &mut Request) -> Result<Self, Error> {
            Ok(Self)
        }
    }
    let operation = operation(&routes! { "GET /" => |_: Own, _: Option<Own>, _: Request| () });
    assert_eq!(keys(&operation), ["responses"]);
}
