//! `Client::check_document`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mint_wasi::describe::{Operation, Schema};
use mint_wasi::testing::{Client, TestRequest};
use mint_wasi::{
    Body, Config, Error, Handler, HttpError, Next, Path, Redirect, Request, Responder, Response,
    StatusCode, routes,
};
use schemars::JsonSchema;

use crate::client;

#[derive(JsonSchema)]
struct User {
    id: u8,
    friends: Vec<User>,
}

/// Says that it is a 200 with a `User`, and sends what it holds.
struct Claimed(Response);

impl Responder for Claimed {
    fn respond(self, _: &Request) -> Result<Response, Error> {
        Ok(self.0)
    }

    fn describe_operation(operation: &mut Operation) {
        let success = operation.response(200).body("application/json", Schema::of::<User>());
        success.body("image/*", Schema::any());
        operation.response(202);
    }
}

fn claimed(status: u16, media_type: &'static str, body: &'static str) -> impl Handler {
    let response =
        move || Response::new(body).with_status(status).with_header("Content-Type", media_type);
    routes! { "GET /users/{id}" => move || Claimed(response()) }
}

/// Why the check refuses the response.
#[track_caller]
fn fault(request: TestRequest) -> String {
    *catch_unwind(AssertUnwindSafe(|| request.send())).unwrap_err().downcast().unwrap()
}

#[test]
fn a_response_as_documented_passes_and_can_still_be_read() {
    let user = r#"{"id":1,"friends":[]}"#;
    let json = client(claimed(200, "Application/JSON; charset=utf-8", user));
    assert_eq!(json.get("/users/1").send().chunk().unwrap().unwrap(), user.as_bytes());
    json.request("HEAD", "/users/1").send().assert_status(200);
    client(claimed(200, "image/png", "PNG")).get("/users/1").send().assert_text("PNG");
}

#[test]
fn a_status_a_content_type_or_a_body_that_is_not_documented_fails_and_says_which() {
    for (status, media_type, body, words) in [
        (201, "application/json", "{}", "the status 201 is not listed"),
        (200, "text/plain", "", "its content type is text/plain"),
        (200, "application/json", "{", "its body is not JSON"),
        (200, "application/json", r#"{"id":1}"#, "missing properties 'friends'"),
        (
            200,
            "application/json",
            r#"{"id":1,"friends":[{"id":300,"friends":[]}]}"#,
            "at `/friends/0/id`",
        ),
        (202, "text/plain", "queued", "a 202 is listed with no body"),
        (404, "application/json", r#"{"oops":1}"#, "missing properties 'code', 'error'"),
    ] {
        let fault = fault(client(claimed(status, media_type, body)).get("/users/1"));
        assert!(fault.contains("`GET /users/{id}`") && fault.contains(words), "{fault}");
    }
}

#[test]
fn nothing_is_checked_unless_it_is_asked_for() {
    Client::new(claimed(201, "text/plain", "")).get("/users/1").send().assert_status(201);
}

#[test]
fn a_value_that_serializes_otherwise_than_its_schema_says_fails() {
    #[derive(serde::Serialize, JsonSchema)]
    struct Price {
        #[schemars(with = "String")]
        cents: u8,
    }
    let fault = fault(client(routes! { "GET /" => || Price { cents: 1 } }).get("/"));
    assert!(fault.contains("at `/cents`: want string, but got number"), "{fault}");
}

#[test]
fn an_error_handler_is_held_to_what_it_states() {
    let table = routes! {
        config = Config::new()
            .error_handler(|failure, _| failure.json_response(&[failure.tag()]))
            .error_schema("application/json", Schema::of::<Vec<u8>>())
            .error_statuses(400, [422]);
        "GET /{id}" => |_: Path<u8>| HttpError::new(410, "gone"),
    };
    let client = client(table);
    assert!(fault(client.get("/a")).contains("the status 400 is not listed"));
    assert!(fault(client.get("/1")).contains("want integer, but got string"));
}

#[test]
fn what_middleware_answers_before_routing_is_checked_too() {
    async fn to_login(_: Request, _: Next) -> Redirect {
        Redirect::see_other("/login")
    }
    let client = client(routes! { mount "/a" => routes! { wrap = to_login; "GET /b" => || "b" } });
    assert!(fault(client.get("/a/b")).contains("`GET /a/b`: the status 303 is not listed"));
}

#[test]
fn each_request_is_checked_against_the_route_that_serves_it() {
    let client = client(routes! {
        openapi = "/openapi.json";
        "/" => || "any",
        "GET /{$}" => || 1,
        "GET /users/{id}" => || [1],
        "GET /users/me" => || (),
        "GET /caf\u{e9}" => || true,
        "GET /files/{path...}" => || b"bytes",
        "GET api.example/users/me" => || 1.5,
        "/other/{id}" => || "other",
        "PUT /other/{id}" => || 2,
        mount "/v1" => routes! { "GET /a" => || 3 },
    });
    for path in [
        "/x",
        "/",
        "/users/1",
        "/users/me",
        "/users/",
        "/caf%c3%a9",
        "/files/",
        "/files/a/b",
        "/v1/a",
        "/openapi.json",
    ] {
        client.get(path).send().assert_status(200);
    }
    client.get("http://API.example:8080/users/me").send().assert_json(&1.5);
    client.put("/other/1").send().assert_json(&2);
    client.post("/other/1").send().assert_text("other");
    for path in ["/files", "/v1", "/users//me", "/a/../b"] {
        client.get(path).send().assert_status(307);
    }
    client.get("/v1/none").send().assert_status(404);
    client.post("/users/1").send().assert_text("any");
}

#[test]
fn what_the_document_leaves_open_or_leaves_out_passes() {
    let client = client(routes! {
        "GET /raw" => || Response::new("{").with_status(404).with_header("Content-Type", "application/json"),
        "GET /status" => || StatusCode::FOUND,
        "GET /endless" => || Body::from_fn(async || Ok(Some(vec![0]))),
        #[openapi(hidden)]
        "GET /hidden" => || Claimed(Response::new("text")),
    });
    for (path, status) in [("/raw", 404), ("/status", 302), ("/endless", 200), ("/hidden", 200)] {
        client.get(path).send().assert_status(status);
    }
}
