//! Return values.

use mint_wasi::testing::Client;
use mint_wasi::{
    Body, Error, Html, HttpError, Json, Redirect, Reply, Response, ResponseWriter, StatusCode,
    routes,
};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::{described, keys, operation};

#[derive(Serialize, JsonSchema)]
struct User {
    id: u8,
}

#[derive(Serialize)]
struct NoSchema;

#[test]
fn the_documented_media_type_is_the_one_that_is_sent() {
    let table = routes! {
        "GET /str" => || "text",
        "GET /string" => async || String::from("text"),
        "GET /html" => || Html("<p>"),
        "GET /bytes" => || vec![1_u8],
        "GET /byte-string" => || b"bytes",
        "GET /body" => || Body::from("bytes"),
        "GET /numbers" => || vec![1, 2],
        "GET /array" => || [1, 2],
        "GET /number" => || 1,
        "GET /struct" => || User { id: 1 },
        "GET /structs" => || vec![User { id: 1 }],
        "GET /no-schema" => || NoSchema,
        "GET /forced" => || Json("text"),
        "GET /forced-no-schema" => || Json(NoSchema),
        "GET /value" => || json!({ "a": 1 }),
        "GET /layered" => async || Ok::<_, Error>(Some(Html("<p>"))),
    };
    let (document, client) = (described(&table), Client::new(table));
    assert_eq!(keys(&document["paths"]).len(), 16);
    for (path, item) in document["paths"].as_object().unwrap() {
        let response = client.get(path).send();
        let sent = response.header("content-type").unwrap().split(';').next().unwrap();
        assert_eq!(keys(&item["get"]["responses"]["200"]["content"]), [sent], "{path}");
    }
}

#[cfg(feature = "std")]
#[test]
fn a_reader_is_bytes() {
    let operation = operation(&routes! { "GET /" => std::io::empty });
    assert_eq!(keys(&operation["responses"]["200"]["content"]), ["application/octet-stream"]);
}

#[test]
fn a_value_is_described_through_every_layer() {
    async fn find() -> Result<Reply<Option<User>>, HttpError> {
        Ok(Reply::ok(None))
    }
    let responses = operation(&routes! { "GET /" => find })["responses"].take();
    assert_eq!(keys(&responses), ["2XX", "404", "default"]);
    let schema = &responses["2XX"]["content"]["application/json"]["schema"];
    assert_eq!(schema["$ref"], "#/components/schemas/User");
}

#[test]
fn a_value_without_the_derive_has_an_open_schema() {
    let operation = operation(&routes! { "GET /" => || NoSchema });
    assert_eq!(operation["responses"]["200"]["content"]["application/json"]["schema"], json!({}));
}

#[test]
fn nothing_and_a_status_have_no_content() {
    let nothing = operation(&routes! { "GET /" => || () });
    assert_eq!(keys(&nothing["responses"]["200"]), ["description"]);
    let status = operation(&routes! { "GET /" => || StatusCode::NO_CONTENT });
    assert_eq!(keys(&status["responses"]["2XX"]), ["description"]);
}

#[test]
fn a_redirect_has_a_location() {
    let operation = operation(&routes! { "GET /" => || Redirect::see_other("/a") });
    assert_eq!(keys(&operation["responses"]["3XX"]["headers"]), ["Location"]);
}

#[test]
fn a_raw_response_and_a_writer_may_send_anything() {
    let response = operation(&routes! { "GET /" => || Response::new("a") });
    let writer = operation(&routes! { "GET /" => |_: ResponseWriter| () });
    for operation in [response, writer] {
        assert_eq!(keys(&operation["responses"]["2XX"]["content"]), ["*/*"]);
        assert_eq!(
            keys(&operation["responses"]["default"]["content"]),
            ["*/*", "application/json"]
        );
    }
}

#[test]
fn a_handler_that_only_fails_has_no_success() {
    let operation = operation(&routes! { "GET /" => || HttpError::new(410, "gone") });
    assert_eq!(keys(&operation["responses"]), ["default"]);
}
