//! Patterns as paths and methods.

use mint_wasi::{Handler, Path, Request, Response, routes};
use serde_json::json;

use crate::{described, keys, operation, parameter};

fn users() -> impl Handler {
    routes! {
        /// inner
        "GET /users" => || (),
        "POST /users" => || (),
        "GET /users/{id}" => |Path(id): Path<u8>| id,
    }
}

#[test]
fn mounted_tables_appear_under_their_prefixes() {
    let document = described(&routes! {
        mount "/api" => routes! { mount "/v1/" => users(), "GET /{$}" => || () },
        mount "/old" => users(),
        "GET /health" => || (),
    });
    assert_eq!(
        keys(&document["paths"]),
        [
            "/api/",
            "/api/v1/users",
            "/api/v1/users/{id}",
            "/health",
            "/old/users",
            "/old/users/{id}"
        ]
    );
}

#[test]
fn a_mount_at_the_root_adds_no_prefix() {
    let document = described(&routes! { mount "/" => users() });
    assert_eq!(keys(&document["paths"]), ["/users", "/users/{id}"]);
}

#[test]
fn an_outer_route_hides_the_mounted_one_that_it_outranks() {
    let document = described(&routes! {
        mount "/api" => users(),
        /// outer
        "GET /api/users" => || (),
    });
    assert_eq!(document["paths"]["/api/users"]["get"]["summary"], "outer");
    assert_eq!(keys(&document["paths"]["/api/users"]), ["get", "post"]);
}

#[test]
fn a_table_under_a_pattern_lists_only_the_routes_that_it_reaches() {
    let document = described(&routes! { "GET /" => users() });
    assert_eq!(keys(&document["paths"]), ["/users", "/users/{id}"]);
    assert_eq!(keys(&document["paths"]["/users"]), ["get"]);

    let document = described(&routes! { "/users/" => users(), "/other/" => users() });
    assert_eq!(keys(&document["paths"]), ["/users/{id}"]);
}

#[test]
fn a_handler_that_is_no_table_is_open_under_a_pattern_and_left_out_under_a_mount() {
    struct Own;
    impl Handler for Own {
        async fn handle(&self, _: Request) -> Response {
            Response::new(())
        }
    }
    let operation = operation(&routes! { "GET /a" => Own, mount "/b" => Own });
    assert_eq!(operation["responses"]["2XX"]["content"], json!({ "*/*": {} }));
}

#[test]
fn the_rest_of_a_path_is_a_parameter_that_says_so() {
    let table = routes! { "GET /files/{user}/{path...}" => || () };
    assert_eq!(keys(&described(&table)["paths"]), ["/files/{user}/{path}"]);
    let operation = operation(&table);
    assert!(parameter(&operation, "path")["description"].as_str().unwrap().contains("hold `/`"));
    assert!(parameter(&operation, "user").get("description").is_none());
}

#[test]
fn an_exact_end_and_a_subtree_are_listed_with_their_slash() {
    let document =
        described(&routes! { "GET /{$}" => || (), "GET /a/{$}" => || (), "GET /b/" => || () });
    assert_eq!(keys(&document["paths"]), ["/", "/a/", "/b/"]);
}

#[test]
fn an_exact_end_outranks_the_subtree_of_the_same_path() {
    let document = described(&routes! {
        /// subtree
        "GET /" => || (),
        /// exact
        "GET /{$}" => || (),
    });
    assert_eq!(document["paths"]["/"]["get"]["summary"], "exact");
}

#[test]
fn a_literal_is_percent_encoded() {
    let document = described(&routes! { "GET /a%20b/caf\u{e9}/%7Bx%7D" => || () });
    assert_eq!(keys(&document["paths"]), ["/a%20b/caf%C3%A9/%7Bx%7D"]);
}

#[test]
fn a_pattern_with_no_method_has_the_usual_ones_that_no_other_names() {
    let document = described(&routes! {
        /// named
        "PUT /a" => || (),
        /// any
        "/a" => || (),
        /// named
        "GET /a" => || (),
    });
    let item = &document["paths"]["/a"];
    assert_eq!(keys(item), ["delete", "get", "patch", "post", "put"]);
    let summaries = ["get", "put", "post"].map(|method| item[method]["summary"].as_str().unwrap());
    assert_eq!(summaries, ["named", "named", "any"]);
}

#[test]
fn a_method_that_openapi_lacks_is_left_out() {
    let document = described(&routes! { "PURGE /a" => || (), "OPTIONS /b" => || () });
    assert_eq!(keys(&document["paths"]), ["/b"]);
}

#[test]
fn a_host_is_the_server_of_its_operations() {
    let document = described(&routes! { "GET api.example/a" => || (), "b.example/" => users() });
    assert_eq!(document["paths"]["/a"]["get"]["servers"], json!([{ "url": "//api.example" }]));
    assert_eq!(document["paths"]["/users"]["get"]["servers"], json!([{ "url": "//b.example" }]));
}

#[test]
fn the_route_for_any_host_is_listed_in_place_of_one_for_a_single_host() {
    let operation = operation(&routes! {
        "GET api.example/a" => || (),
        /// any
        "GET /a" => || (),
    });
    assert_eq!(keys(&operation), ["responses", "summary"]);
}

#[test]
fn paths_that_differ_only_in_wildcard_names_are_one_path() {
    #[derive(serde::Deserialize, schemars::JsonSchema)]
    struct Named {
        name: bool,
    }
    let document = described(&routes! {
        "GET /users/{id}" => |_: Path<u8>| (),
        "PUT /users/{name}" => |_: Path<Named>| (),
    });
    assert_eq!(keys(&document["paths"]), ["/users/{id}"]);
    assert_eq!(
        parameter(&document["paths"]["/users/{id}"]["put"], "id")["schema"]["type"],
        "boolean"
    );
}

#[test]
fn a_function_gives_its_name_as_an_operation_id_that_is_unique() {
    fn list() {}
    fn r#move() {}
    let document = described(&routes! { "GET /a" => list, "GET /b" => list, "GET /c" => r#move });
    let ids = ["/a", "/b", "/c"].map(|path| document["paths"][path]["get"]["operationId"].clone());
    assert_eq!(ids, ["list", "list_2", "move"]);
}

#[test]
fn a_single_handler_is_listed_at_the_root() {
    assert_eq!(keys(&described(&routes!(|| "hi"))["paths"]), ["/"]);
    assert_eq!(keys(&described(&routes!(users()))["paths"]), ["/users", "/users/{id}"]);
}
