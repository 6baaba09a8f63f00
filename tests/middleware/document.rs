//! What the middleware adds to the OpenAPI document.

use std::time::Duration;

use mint_wasi::middleware::{CrossOriginProtection, Timeout};
use mint_wasi::routes;
use mint_wasi::testing::Client;
use serde_json::Value;

#[test]
fn a_504_is_listed_for_each_operation_and_a_403_for_writes() {
    let client = Client::new(routes! {
        openapi = "/openapi.json";
        wrap = CrossOriginProtection::new();
        wrap = Timeout::new(Duration::MAX);
        "GET /name" => || (),
        "PUT /name" => || (),
    });
    let document: Value = client.get("/openapi.json").send().json();
    let lists = |method: &str| {
        let responses = &document["paths"]["/name"][method]["responses"];
        ["403", "504"].map(|status| responses[status].is_object())
    };
    assert_eq!(lists("get"), [false, true]);
    assert_eq!(lists("put"), [true, true]);
}
