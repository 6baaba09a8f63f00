//! An app that moves from axum route by route, with tower-http's CORS around both halves.

use axum::Router;
use axum::http::{HeaderValue, Method, header};
use axum::routing::{get, post};
use mint_wasi::{Path, h, tower};
use tower_http::cors::CorsLayer;

h! {
    wrap = tower::layer(cors());

    // This route has moved. It is more specific than the mount, so it wins.
    "GET /api/greetings/{name}" => |Path(name): Path<String>| format!("Hello from mint, {name}!"),
    mount "/api" => tower::service(not_yet_moved()),
}

fn cors() -> CorsLayer {
    CorsLayer::new()
        .allow_origin([HeaderValue::from_static("https://app.example")])
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::CONTENT_TYPE])
}

/// It sees paths without the mount's prefix.
fn not_yet_moved() -> Router {
    Router::new().route("/farewells/{name}", get(farewell)).route("/sorted", post(sorted))
}

async fn farewell(axum::extract::Path(name): axum::extract::Path<String>) -> String {
    format!("Goodbye from axum, {name}!")
}

async fn sorted(axum::Json(mut numbers): axum::Json<Vec<i64>>) -> axum::Json<Vec<i64>> {
    numbers.sort_unstable();
    axum::Json(numbers)
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

    use super::mint_app;

    #[test]
    fn both_halves_answer_under_one_prefix() {
        let client = Client::new(mint_app()).check_document();
        client.get("/api/greetings/Ada").send().assert_text("Hello from mint, Ada!");
        client.get("/api/farewells/Ada").send().assert_text("Goodbye from axum, Ada!");
        client.post("/api/sorted").json(&[3, 1, 2]).send().assert_json(&[1, 2, 3]);
    }

    #[test]
    fn cors_allows_only_the_listed_origin_on_both_halves() {
        let client = Client::new(mint_app()).check_document();
        for path in ["/api/greetings/Ada", "/api/farewells/Ada"] {
            let from = |origin| client.get(path).header("Origin", origin).send();
            let allowed = "access-control-allow-origin";
            from("https://app.example").assert_header(allowed, "https://app.example");
            assert_eq!(from("https://other.example").header(allowed), None);
        }
    }
}
