//! `wrap`.

use mint_wasi::testing::Client;
use mint_wasi::{Error, Handler, HttpError, Json, Next, Path, Reply, Request, Response, routes};

use crate::fixtures::{Log, Refusal};

async fn stamp(request: Request, next: impl Handler) -> Response {
    let response = next.handle(request).await;
    let status = response.status();
    response.with_header("X-Seen", status)
}

#[test]
fn it_sees_every_response_of_its_table() {
    let _log = Log::capture();
    let client = Client::new(routes! {
        wrap = stamp;
        "GET /users/{id}" => |Path(id): Path<u8>| if id == 0 { Err("boom") } else { Ok(id) },
    });
    for (path, status) in
        [("/users/1", 200), ("//users/1", 307), ("/users/x", 400), ("/", 404), ("/users/0", 500)]
    {
        client.get(path).send().assert_status(status).assert_header("X-Seen", &status.to_string());
    }
}

#[test]
fn it_sees_nothing_outside_its_table() {
    let client = Client::new(
        routes! { "/out" => || (), mount "/in" => routes! { wrap = stamp; "/" => || () } },
    );
    client.get("/in/").send().assert_header("X-Seen", "200");
    assert_eq!(client.get("/out").send().header("X-Seen"), None);
}

#[test]
fn the_first_is_the_outermost() {
    fn tracing(
        steps: &Log,
        name: &'static str,
    ) -> impl AsyncFn(Request, Next) -> Response + Clone + use<> {
        let steps = steps.clone();
        async move |request, next| {
            steps.push(name);
            let response = next.handle(request).await;
            steps.push(name);
            response
        }
    }
    let steps = Log::default();
    let (outer, inner) = (tracing(&steps, "outer"), tracing(&steps, "inner"));
    let table = routes! {
        wrap = async move |request, next| outer(request, next).await;
        "/" => || (),
        wrap = async move |request, next| inner(request, next).await;
    };
    Client::new(table).get("/").send().assert_status(200);
    assert_eq!(steps.take(), ["outer", "inner", "inner", "outer"]);
}

#[test]
fn it_can_refuse_before_the_handler_runs() {
    async fn guard(request: Request, next: impl Handler) -> Result<Response, HttpError> {
        request.header("Token").ok_or(HttpError::new(401, "no_token"))?;
        Ok(next.handle(request).await)
    }
    let client = Client::new(routes! { wrap = guard; "/" => || "s3cr3t" });
    client.get("/").send().assert_error(401, "no_token").assert_omits("s3cr3t");
    client.get("/").header("Token", 1).send().assert_text("s3cr3t");
}

#[test]
fn it_returns_what_a_handler_can() {
    let client =
        Client::new(routes! { wrap = async |_, _| Reply::ok([1]).status(503); "/" => || () });
    client.get("/").send().assert_status(503).assert_text("[1]");
}

#[test]
fn it_can_change_the_request_before_routing() {
    async fn upgrade(request: Request, next: impl Handler) -> Response {
        let url = request.path_and_query().replace("/v1/", "/v2/");
        next.handle(request.with_url(url).with_header("X-Old", 1)).await
    }
    let client = Client::new(routes! {
        wrap = upgrade;
        "/v2/{id}" => |Path(id): Path<u8>, Json(n): Json<u8>, request: Request| (id, n, request.header("X-Old").is_some()),
    });
    client.post("/v1/7").json(&1).send().assert_json(&(7, 1, true));
}

#[test]
fn it_can_read_the_body_and_put_it_back() {
    async fn measure(mut request: Request, next: impl Handler) -> Result<Response, Error> {
        let bytes = request.take_body().bytes().await?;
        let size = bytes.len();
        Ok(next.handle(request.with_body(bytes)).await.with_header("X-Size", size))
    }
    let client = Client::new(routes! { wrap = measure; "/" => |Json(n): Json<u8>| n });
    client.post("/").json(&42).send().assert_text("42").assert_header("X-Size", "2");
}
