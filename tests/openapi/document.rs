//! How the document is had.

use std::borrow::Cow;
use std::cell::Cell;

use mint_wasi::testing::Client;
use mint_wasi::{Handler, Path, Request, Response, h, routes};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Value, json};

use crate::{described, keys, operation};

h! {
    openapi = "/openapi.json";
    /// Rename a user
    "PUT /users/{id}" => |Path(id): Path<u8>| id,
}

#[test]
fn the_served_document_is_the_native_one() {
    let served = Client::new(mint_app()).get("/openapi.json").send();
    served.assert_status(200).assert_header("content-type", "application/json; charset=utf-8");
    served.assert_json(&described(&mint_app()));
}

#[test]
fn it_is_openapi_3_1_with_the_title_and_version_of_the_package() {
    let document = described(&mint_app());
    assert_eq!(document["openapi"], "3.1.0");
    let info = json!({
        "title": env!("CARGO_PKG_NAME"),
        "version": env!("CARGO_PKG_VERSION"),
        "description": env!("CARGO_PKG_DESCRIPTION"),
    });
    assert_eq!(document["info"], info);
}

#[test]
fn its_own_route_is_not_listed_and_serves_only_get() {
    assert_eq!(keys(&described(&mint_app())["paths"]), ["/users/{id}"]);
    let refused = Client::new(mint_app()).post("/openapi.json").send();
    refused.assert_status(405).assert_header("allow", "GET, HEAD");
}

#[test]
fn it_is_not_served_without_the_openapi_line() {
    Client::new(routes! { "GET /a" => || () }).get("/openapi.json").send().assert_status(404);
}

#[test]
fn served_under_a_mount_it_names_the_prefix_as_its_server() {
    let client = Client::new(routes! { mount "/v1" => mint_app() });
    let document: Value = client.get("/v1/openapi.json").send().json();
    assert_eq!(document["servers"], json!([{ "url": "/v1" }]));
    assert_eq!(keys(&document["paths"]), ["/users/{id}"]);
}

#[test]
fn middleware_guards_it_and_hides_no_route() {
    async fn refuse(_: Request, _next: impl Handler) -> Response {
        Response::new(()).with_status(401)
    }
    let table = routes! { openapi = "/openapi.json"; wrap = refuse; "GET /a" => || () };
    assert_eq!(keys(&described(&table)["paths"]), ["/a"]);
    Client::new(table).get("/openapi.json").send().assert_status(401);
}

#[test]
fn it_is_built_only_when_asked_for_and_runs_no_handler() {
    thread_local! {
        static DESCRIBED: Cell<u32> = const { Cell::new(0) };
        static RAN: Cell<u32> = const { Cell::new(0) };
    }
    #[derive(serde::Serialize)]
    struct Counted;
    impl JsonSchema for Counted {
        fn schema_name() -> Cow<'static, str> {
            "Counted".into()
        }
        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            DESCRIBED.set(DESCRIBED.get() + 1);
            Schema::default()
        }
    }
    fn counted() -> Counted {
        RAN.set(RAN.get() + 1);
        Counted
    }
    let client = Client::new(routes! { openapi = "/doc"; "GET /a" => counted });
    client.get("/a").send().assert_status(200);
    assert_eq!((DESCRIBED.get(), RAN.get()), (0, 1));
    client.get("/doc").send().assert_status(200);
    assert_eq!((DESCRIBED.get(), RAN.get()), (1, 1));
}

#[test]
fn the_first_line_of_a_doc_comment_is_the_summary_and_the_rest_the_description() {
    let operation = operation(&routes! {
        /// Rename a user
        ///
        /// The old name is freed:
        ///   - at once.
        "PUT /name" => || (),
    });
    assert_eq!(operation["summary"], "Rename a user");
    assert_eq!(operation["description"], "The old name is freed:\n  - at once.");
}

#[test]
fn a_bare_route_has_nothing_but_responses() {
    assert_eq!(keys(&operation(&routes! { "GET /a" => || () })), ["responses"]);
}

#[test]
fn a_handler_that_is_no_table_has_an_empty_document() {
    struct Own;
    impl Handler for Own {
        async fn handle(&self, _: Request) -> Response {
            Response::new(())
        }
    }
    let document = described(&Own);
    assert_eq!(document["paths"], json!({}));
    assert_eq!(keys(&document["info"]), ["title", "version"]);
}
