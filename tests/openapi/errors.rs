//! Error responses.

use mint_wasi::testing::Client;
use mint_wasi::{Config, Error, Handler, HttpError, Json, Path, Response, StatusCode, routes};
use serde_json::Value;

use crate::{described, keys, operation, schemas};

#[derive(serde::Deserialize, schemars::JsonSchema, mint_wasi::Validate)]
struct Named {
    #[validate(length(min = 2))]
    name: String,
}

/// A real error has the documented media type, and every member that its schema has.
fn assert_documented(table: impl Handler, media_type: &str, name: &str) {
    let document = described(&table);
    let content = &document["paths"]["/a"]["post"]["responses"]["400"]["content"];
    assert_eq!(keys(content), [media_type]);
    assert_eq!(content[media_type]["schema"]["$ref"], format!("#/components/schemas/{name}"));

    let response = Client::new(table).post("/a").body(r#"{"name":""}"#).send();
    assert!(response.assert_status(400).header("content-type").unwrap().starts_with(media_type));
    let (body, members) =
        (response.json::<Value>(), &document["components"]["schemas"][name]["properties"]);
    assert_eq!(keys(&body), keys(members));
    assert_eq!(keys(&body["fields"][0]), keys(&members["fields"]["items"]["properties"]));
}

#[test]
fn the_envelope_is_documented_as_it_is_sent() {
    assert_documented(
        routes! { "POST /a" => |_: Json<Named>| () },
        "application/json",
        "Mint.Error",
    );
}

#[test]
fn problem_details_are_documented_as_they_are_sent() {
    let table = routes! {
        config = Config::new().problem_details();
        "POST /a" => |_: Json<Named>| (),
    };
    assert_documented(table, "application/problem+json", "Mint.Problem");
}

#[test]
fn an_error_handler_of_ones_own_may_send_anything() {
    let table = routes! {
        config = Config::new().error_handler(|_, _| Response::new("no"));
        "GET /" => || (),
    };
    assert_eq!(keys(&operation(&table)["responses"]["default"]["content"]), ["*/*"]);
    assert!(keys(&schemas(&table)).is_empty());
}

#[test]
fn each_argument_adds_the_statuses_that_it_can_fail_with() {
    let statuses = |operation: Value| keys(&operation["responses"]).join(" ");
    assert_eq!(statuses(operation(&routes! { "GET /" => || () })), "200 default");
    assert_eq!(statuses(operation(&routes! { "GET /{a}" => |_: Path<u8>| () })), "200 400 default");
    assert_eq!(
        statuses(operation(&routes! { "PUT /" => |_: Json<u8>| () })),
        "200 400 413 415 default"
    );
}

#[test]
fn an_error_of_the_pipeline_is_promised_the_envelope() {
    let document = described(&routes! {
        "GET /http" => || Ok::<_, HttpError>(()),
        "GET /any" => || Ok::<_, Error>(()),
        "GET /text" => || Ok::<_, String>(()),
        "GET /std" => || Ok::<_, std::fmt::Error>(()),
        "GET /boxed" => || Ok::<_, Box<dyn std::error::Error>>(()),
        "GET /anyhow" => || anyhow::Ok(()),
    });
    for (path, item) in document["paths"].as_object().unwrap() {
        assert_eq!(
            keys(&item["get"]["responses"]["default"]["content"]),
            ["application/json"],
            "{path}"
        );
    }
}

#[test]
fn an_error_that_responds_itself_is_not_promised_the_envelope() {
    let operation = operation(&routes! { "GET /" => || Err::<(), _>(StatusCode::GONE) });
    assert_eq!(keys(&operation["responses"]["default"]["content"]), ["*/*", "application/json"]);
}
