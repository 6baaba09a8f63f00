//! The named schemas.

use mint_wasi::{Json, Query, Validate, routes};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{keys, schemas};

#[derive(Serialize, Deserialize, JsonSchema)]
struct Point {
    x: i32,
    y: u64,
}

#[test]
fn a_type_that_is_the_same_in_and_out_has_one_schema() {
    let schemas = schemas(&routes! { "POST /" => |Json(points): Json<Vec<Point>>| points });
    assert_eq!(keys(&schemas), ["Mint.Error", "Point"]);
}

#[test]
fn a_type_that_differs_in_and_out_has_two_and_so_has_what_holds_it() {
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Account {
        #[serde(skip_serializing)]
        password: String,
        #[serde(rename(serialize = "shown"))]
        name: String,
    }
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Team {
        owner: Account,
    }
    let schemas = schemas(&routes! { "POST /" => |Json(team): Json<Team>| team });
    assert_eq!(keys(&schemas), ["Account", "Account-Input", "Mint.Error", "Team", "Team-Input"]);
    assert_eq!(keys(&schemas["Account"]["properties"]), ["shown"]);
    assert_eq!(keys(&schemas["Account-Input"]["properties"]), ["name", "password"]);
    let owner = &schemas["Team-Input"]["properties"]["owner"];
    assert_eq!(owner["$ref"], "#/components/schemas/Account-Input");
}

#[test]
fn two_types_of_one_name_stay_apart() {
    mod other {
        #[derive(serde::Deserialize, schemars::JsonSchema)]
        pub struct Point {
            pub angle: f64,
        }
    }
    let schemas = schemas(&routes! {
        "POST /a" => |_: Json<other::Point>| Point { x: 0, y: 0 },
        "POST /b" => |_: Json<Point>| (),
    });
    assert_eq!(keys(&schemas["Point"]["properties"]), ["x", "y"]);
    assert_eq!(keys(&schemas["Point-Input"]["properties"]), ["angle"]);
}

#[test]
fn a_type_that_holds_itself_refers_to_itself() {
    #[derive(Serialize, Deserialize, JsonSchema, Validate)]
    struct Tree {
        #[validate(length(max = 2))]
        children: Vec<Tree>,
    }
    let schemas = schemas(&routes! { "POST /" => |Json(tree): Json<Tree>| tree });
    assert_eq!(keys(&schemas), ["Mint.Error", "Tree"]);
    assert_eq!(
        schemas["Tree"]["properties"]["children"]["items"]["$ref"],
        "#/components/schemas/Tree"
    );
}

#[test]
fn a_newtype_that_holds_itself_ends() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Peano(Option<Box<Peano>>);
    assert_eq!(
        keys(&schemas(&routes! { "POST /" => |_: Json<Peano>| () })),
        ["Mint.Error", "Peano"]
    );
}

#[test]
fn a_schema_that_nothing_refers_to_is_left_out() {
    assert_eq!(keys(&schemas(&routes! { "GET /" => |_: Query<Point>| () })), ["Mint.Error"]);
}

#[test]
fn a_name_holds_only_the_characters_that_openapi_allows() {
    #[derive(Serialize, Deserialize, JsonSchema, Validate)]
    #[serde(rename = "Größe/a b")]
    struct Odd {
        #[validate(alpha)]
        unit: String,
    }
    let schemas = schemas(&routes! { "POST /" => |Json(odd): Json<Odd>| odd });
    let name = "Gr-F6--DF-e-2F-a-20-b";
    assert_eq!(keys(&schemas), [name, &format!("{name}-Input"), "Mint.Error"]);
    assert_eq!(schemas[format!("{name}-Input")]["properties"]["unit"]["pattern"], "^[A-Za-z]+$");
}

#[test]
fn an_integer_has_the_bounds_of_its_type() {
    let fields =
        schemas(&routes! { "POST /" => |_: Json<Point>| () })["Point"]["properties"].take();
    assert_eq!([&fields["x"]["minimum"], &fields["x"]["maximum"]], [i32::MIN, i32::MAX]);
    assert_eq!([&fields["y"]["minimum"], &fields["y"]["maximum"]], [0, u64::MAX]);
}
