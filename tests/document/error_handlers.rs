//! An error handler that states its schema and statuses.

use std::collections::BTreeMap;

use mint_wasi::describe::Schema;
use mint_wasi::testing::Client;
use mint_wasi::{
    Config, Failure, Handler, HttpError, Json, Next, Request, Response, Validate, routes,
};
use schemars::JsonSchema;
use serde_json::json;

use crate::{client, keys, operation};

#[derive(serde::Serialize, JsonSchema)]
struct Errors {
    errors: BTreeMap<String, Vec<String>>,
}

#[derive(serde::Deserialize, Validate, JsonSchema)]
struct Signup {
    #[validate(length(min = 2))]
    name: String,
    #[validate(range(min = 18, message = "come back later"))]
    age: u8,
}

fn by_field(failure: &Failure, _: &Request) -> Response {
    let mut errors = BTreeMap::<String, Vec<String>>::new();
    for field in failure.fields() {
        errors.entry(field.field().into()).or_default().push(field.complaint().into());
    }
    let status = if failure.status() == 400 { 422.into() } else { failure.status() };
    failure.json_response(&Errors { errors }).with_status(status)
}

fn stated() -> Config {
    Config::new()
        .error_handler(by_field)
        .error_schema("application/json", Schema::of::<Errors>())
        .error_statuses(400, [422])
}

fn signup(config: Config) -> impl Handler {
    routes! {
        config = config;
        "POST /" => |_: Json<Signup>| HttpError::new(409, "taken").field("name", "name is taken"),
    }
}

#[test]
fn the_document_has_the_stated_schema_and_statuses() {
    let table = signup(stated());
    let responses = operation(&table)["responses"].take();
    assert_eq!(keys(&responses), "413 415 422 default");
    let content =
        json!({ "application/json": { "schema": { "$ref": "#/components/schemas/Errors" } } });
    assert!(responses.as_object().unwrap().values().all(|one| one["content"] == content));
    assert_eq!(
        keys(&mint_wasi::openapi::document(&table)["components"]["schemas"]),
        "Errors Signup"
    );
}

#[test]
fn a_status_may_become_one_of_several() {
    let table = signup(stated().error_statuses(400, [400, 422]).error_statuses(415, [400]));
    assert_eq!(keys(&operation(&table)["responses"]), "400 413 422 default");
}

#[test]
fn what_is_stated_ends_with_the_handler_that_it_was_for() {
    let responses = operation(&signup(stated().problem_details()))["responses"].take();
    assert_eq!(keys(&responses), "400 413 415 default");
    assert_eq!(keys(&responses["400"]["content"]), "application/problem+json");
}

#[test]
fn a_complaint_is_the_message_without_the_fields_name() {
    let client = client(signup(stated()));
    let errors = json!({ "name": ["must be at least 2 characters"], "age": ["come back later"] });
    let response = client.post("/").json(&json!({ "name": "A", "age": 1 })).send();
    response.assert_json(&json!({ "errors": errors }));
    let response = client.post("/").json(&json!({ "age": 18 })).send();
    response.assert_json(&json!({ "errors": { "name": ["is required"] } }));
    let response = client.post("/").json(&json!({ "name": "Ada", "age": 18 })).send();
    response.assert_json(&json!({ "errors": { "name": ["is taken"] } }));
}

#[test]
fn assert_error_knows_the_tag_whatever_the_shape() {
    client(signup(stated())).post("/").body("{").send().assert_error(422, "json_decode_error");
    mint_wasi::reset();
    let text =
        Config::new().error_handler(|failure, _| Response::new("no").with_status(failure.status()));
    client(signup(text)).get("/").send().assert_error(405, "method_not_allowed");
}

#[test]
#[should_panic = "expected the error validation_failed, not json_decode_error"]
fn assert_error_fails_on_another_tag() {
    client(signup(stated())).post("/").body("{").send().assert_error(422, "validation_failed");
}

#[test]
#[should_panic = "expected the error not_found"]
fn assert_error_fails_on_an_error_that_middleware_has_replaced() {
    async fn forgive(request: Request, next: Next) -> Response {
        next.handle(request).await;
        Response::new("{}")
    }
    let table = routes! { config = stated(); wrap = forgive; };
    Client::new(table).get("/").send().assert_error(200, "not_found");
}
