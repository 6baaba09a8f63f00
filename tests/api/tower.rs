//! tower services and layers in a table.

use std::task::{Context, Poll};

use axum::Router;
use axum::extract::{Extension, Path as AxumPath};
use axum::routing::{get, post};
use mint_wasi::testing::Client;
use mint_wasi::{Handler, Json, Path, Reply, Request, Response, ResponseWriter, routes, tower};
use serde_json::{Value, json};
use tower_http::cors::CorsLayer;
use tower_service::Service;

use crate::fixtures::{Log, Refusal, chunks, serving};

fn old() -> Router {
    let user = async |AxumPath(id): AxumPath<u8>, uri: http::Uri| format!("{id} {uri}");
    let cookies = axum::response::AppendHeaders([("set-cookie", "a=1"), ("set-cookie", "b=2")]);
    Router::new()
        .route("/users/{id}", get(user))
        .route(
            "/json",
            post(async move |value: axum::Json<Value>| (http::StatusCode::CREATED, cookies, value)),
        )
        .route("/echo", post(async |body: axum::body::Body| body))
}

fn moving() -> Client {
    Client::new(routes! { "GET /old/users/1" => || "moved", mount "/old" => tower::service(old()) })
}

fn cors() -> CorsLayer {
    CorsLayer::new()
        .allow_origin(http::HeaderValue::from_static("https://app.example"))
        .allow_methods([http::Method::PUT])
}

#[test]
fn an_axum_router_can_be_mounted_and_moved_route_by_route() {
    moving().get("/old/users/1").send().assert_text("moved");
    moving().get("/old/users/2?a=b").send().assert_text("2 /users/2?a=b");
    moving().get("/old/other").send().assert_status(404);
    moving().put("/old/json").send().assert_status(405).assert_header("Allow", "POST");
}

#[test]
fn a_mounted_router_gets_the_body_and_gives_its_status_and_headers() {
    let response = moving().post("/old/json").json(&json!({"a": 1})).send();
    response.assert_status(201).assert_json(&json!({"a": 1})).assert_header("Content-Length", "7");
    assert_eq!(Vec::from_iter(response.headers().get_all("Set-Cookie")), ["a=1", "b=2"]);
}

#[test]
fn a_mounted_router_streams_both_ways() {
    let response = moving().post("/old/echo").body(chunks(std::iter::repeat("a"))).send();
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
}

#[test]
fn head_keeps_a_mounted_routers_length() {
    moving()
        .request("HEAD", "/old/users/2")
        .send()
        .assert_header("Content-Length", "10")
        .assert_text("");
}

#[test]
fn a_target_that_the_http_crate_cannot_hold_is_a_bad_request() {
    moving().get("/old/users/a b").send().assert_error(400, "bad_request");
}

#[test]
fn cors_wraps_a_table() {
    let client = Client::new(routes! {
        wrap = tower::layer(cors());
        "PUT /users/{id}" => |Path(id): Path<u8>, Json(age): Json<u8>| [id, age],
    });
    let send = |method, path| client.request(method, path).header("Origin", "https://app.example");
    for (request, status) in [
        (send("OPTIONS", "/users/1").header("Access-Control-Request-Method", "PUT"), 200),
        (send("PUT", "/users/1").json(&2), 200),
        (send("PUT", "/users/x"), 400),
        (send("PUT", "/other"), 404),
    ] {
        request
            .send()
            .assert_status(status)
            .assert_header("Access-Control-Allow-Origin", "https://app.example");
    }
    send("PUT", "/users/1")
        .json(&2)
        .send()
        .assert_text("[1,2]")
        .assert_header("Content-Length", "5");
    send("OPTIONS", "/").send().assert_header("Access-Control-Allow-Methods", "PUT");
}

#[test]
fn a_layer_keeps_mounts_typed_values_and_the_authority() {
    async fn identify(mut request: Request, next: impl Handler) -> Response {
        request.insert(7_u8);
        next.handle(request).await
    }
    let inner = routes! {
        wrap = tower::layer(cors());
        "example.com/a/" => |request: Request| json!([request.full_path(), request.path_and_query(), request.get::<u8>(), request.header("Host")]),
    };
    let client = Client::new(routes! { wrap = identify; mount "/in" => inner });
    client
        .get("http://example.com/in/a/?b")
        .send()
        .assert_json(&json!(["/in/a/", "/a/?b", 7, null]));
    client.get("http://example.com/in/a").send().assert_header("Location", "/in/a/");
}

#[test]
fn a_layer_keeps_the_body_limit_and_streaming() {
    mint_wasi::configure(|config| config.max_body_size(1));
    let client = Client::new(routes! {
        wrap = tower::layer(cors());
        "/json" => |_: Json<u8>| (),
        "/stream" => async |mut writer: ResponseWriter| while writer.write("a").await.is_ok() {},
    });
    client.post("/json").body(chunks(["1", "0"])).send().assert_error(413, "body_too_large");
    assert_eq!(client.get("/stream").send().chunk().unwrap().unwrap(), b"a");
}

#[test]
fn a_layer_can_change_the_request_and_leave_extensions() {
    struct Rewrite<S>(S);
    impl<S: Service<http::Request<B>>, B> Service<http::Request<B>> for Rewrite<S> {
        type Response = S::Response;
        type Error = S::Error;
        type Future = S::Future;

        fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
            self.0.poll_ready(context)
        }

        fn call(&mut self, mut request: http::Request<B>) -> S::Future {
            *request.uri_mut() = http::Uri::from_static("/new");
            *request.method_mut() = http::Method::PUT;
            self.0.call(request)
        }
    }
    let client = Client::new(routes! {
        wrap = tower::layer(Extension(7_u8));
        wrap = tower::layer(tower_layer::layer_fn(Rewrite));
        "PUT /new" => |request: Request| request.get::<http::Extensions>()?.get::<u8>().copied(),
    });
    client.get("/old").send().assert_text("7");
}

#[test]
fn a_response_that_cannot_be_sent_is_a_logged_500_under_a_layer_too() {
    let log = Log::capture();
    let client = Client::new(routes! {
        wrap = tower::layer(cors());
        "/header" => || Reply::ok(()).header("X-Said", "a\nb"),
        "/status" => || Reply::ok(()).status(0),
    });
    client.get("/header").send().assert_hidden();
    log.assert_failure("X-Said");
    client.get("/status").send().assert_hidden();
    log.assert_failure("status 0");
}

#[test]
fn a_handler_can_return_a_service() {
    serving!(|| tower::service(old())).get("/users/2").send().assert_text("2 /users/2");
}
