//! `#[openapi(…)]` and `servers = …;`.

use mint_wasi::openapi::document;
use mint_wasi::testing::Client;
use mint_wasi::{Handler, Json, routes};
use serde_json::{Value, json};

use crate::{client, keys, operation};

fn list() {}

fn users() -> impl Handler {
    routes! {
        "GET /users" => || (),
        #[openapi(tag = "Admin", tag = "Users")]
        "DELETE /users" => || (),
    }
}

#[test]
fn a_route_takes_tags_an_id_and_deprecated() {
    let operation = operation(&routes! {
        /// List them
        #[openapi(tag = "Users", id = "ListUsers")]
        #[openapi(deprecated)]
        "GET /" => list,
    });
    assert_eq!(operation["summary"], "List them");
    assert_eq!(operation["tags"], json!(["Users"]));
    assert_eq!(operation["operationId"], "ListUsers");
    assert_eq!(operation["deprecated"], true);
}

#[test]
fn a_mount_gives_its_annotations_to_all_inside_and_its_comment_to_its_tag() {
    let document = document(&routes! {
        /// People who can sign in.
        #[openapi(tag = "Users", deprecated)]
        mount "/v1" => users(),
        "GET /health" => || (),
    });
    let item = &document["paths"]["/v1/users"];
    assert_eq!(item["get"]["tags"], json!(["Users"]));
    assert_eq!(item["delete"]["tags"], json!(["Users", "Admin"]));
    assert_eq!([&item["get"]["deprecated"], &item["delete"]["deprecated"]], [true, true]);
    assert_eq!(keys(&document["paths"]["/health"]["get"]), "responses");
    let tags =
        json!([{ "name": "Users", "description": "People who can sign in." }, { "name": "Admin" }]);
    assert_eq!(document["tags"], tags);
}

#[test]
fn what_is_hidden_is_served_and_leaves_no_trace() {
    #[derive(serde::Deserialize, schemars::JsonSchema)]
    struct Secret {}

    let table = routes! {
        #[openapi(hidden, tag = "Inside")]
        "PUT /things/{secret}" => |_: Json<Secret>| (),
        "GET /things/{id}" => list,
        #[openapi(hidden)]
        mount "/internal" => routes! { "GET /a" => list },
    };
    let document = document(&table);
    assert_eq!(keys(&document["paths"]), "/things/{id}");
    assert_eq!(document["paths"]["/things/{id}"]["get"]["operationId"], "list");
    let text = document.to_string().to_lowercase();
    assert!(!text.contains("secret") && !text.contains("inside"), "{text}");
    client(table).get("/internal/a").send().assert_status(200);
}

#[test]
fn a_hidden_route_also_hides_the_mounted_one_that_it_outranks() {
    let document = document(&routes! {
        mount "/v1" => users(),
        #[openapi(hidden)]
        "GET /v1/users" => || (),
    });
    assert_eq!(keys(&document["paths"]["/v1/users"]), "delete");
}

#[test]
fn servers_are_listed_as_they_are_written() {
    const STAGING: &str = "https://staging.example/v1";
    let api = || routes! { openapi = "/doc"; servers = ["https://api.example/v1", STAGING]; };
    let servers = json!([{ "url": "https://api.example/v1" }, { "url": STAGING }]);
    assert_eq!(document(&api())["servers"], servers);
    assert_eq!(document(&routes! { mount "/" => api() })["servers"], servers);

    let outer = routes! { mount "/v1" => api() };
    assert!(document(&outer).get("servers").is_none(), "its paths have the prefix already");
    assert_eq!(Client::new(outer).get("/v1/doc").send().json::<Value>()["servers"], servers);
}
