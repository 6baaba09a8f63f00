//! Calling another service: a streaming proxy, and two fetches at once.
//!
//! The environment variable `UPSTREAM` is that service's origin, such as `http://127.0.0.1:8081`.

use std::time::Duration;

use futures_util::future::try_join;
use mint_wasi::{
    Error, Handler, HttpError, Query, Request, Response, StatusCode, fetch, h, routes,
};
use serde::{Deserialize, Serialize};

h!(|| std::env::var("UPSTREAM").map(gateway).map_err(|_| "set UPSTREAM to an origin"));

fn gateway(upstream: String) -> impl Handler {
    let proxied = upstream.clone();
    routes! {
        "GET /compare" => async move |Query(pair): Query<Pair>| compare(&upstream, pair).await,
        "/" => async move |request: Request| proxy(&proxied, request).await,
    }
}

/// Neither body is held in memory: both stream through.
async fn proxy(upstream: &str, request: Request) -> Result<Response, Error> {
    let url = format!("{upstream}{}", request.path_and_query());
    fetch(request.with_url(url)).await
}

/// Two users' ids.
#[derive(Deserialize)]
struct Pair {
    left: u32,
    right: u32,
}

#[derive(Serialize, Deserialize)]
struct User {
    name: String,
}

async fn compare(upstream: &str, pair: Pair) -> Result<Option<(User, User)>, Error> {
    let (left, right) = try_join(user(upstream, pair.left), user(upstream, pair.right)).await?;
    Ok(left.zip(right))
}

async fn user(upstream: &str, id: u32) -> Result<Option<User>, Error> {
    let response = fetch(format!("{upstream}/users/{id}")).timeout(Duration::from_secs(10)).await?;
    // Any response is a successful fetch: its status is ours to judge.
    match response.status() {
        StatusCode::OK => response.json().await.map(Some),
        StatusCode::NOT_FOUND => Ok(None),
        _ => Err(HttpError::new(502, "bad_gateway").into()),
    }
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;
    use mint_wasi::{Body, Path, Request, routes};

    use super::{User, gateway};

    const UPSTREAM: &str = "https://users.example";

    fn client() -> Client {
        let users = routes! {
            "GET /users/{id}" => |Path(id): Path<u32>| (id < 3).then(|| User { name: format!("user {id}") }),
            "PUT /echo" => async |request: Request, body: Body| {
                body.bytes().await.map(|bytes| format!("{} {}", request.query(), bytes.len()))
            },
        };
        Client::new(gateway(UPSTREAM.into())).check_document().upstream(UPSTREAM, users)
    }

    #[test]
    fn proxy_passes_on_method_query_and_body() {
        client().put("/echo?a=1").body("12345").send().assert_text("a=1 5");
    }

    #[test]
    fn comparison_needs_both_users() {
        let both = client().get("/compare?left=2&right=1").send();
        both.assert_text(r#"[{"name":"user 2"},{"name":"user 1"}]"#);
        client().get("/compare?left=1&right=3").send().assert_status(404);
    }

    #[test]
    fn unreachable_upstream_is_502_without_its_address() {
        let response =
            Client::new(gateway(UPSTREAM.into())).check_document().get("/users/1").send();
        assert!(!response.assert_status(502).text().contains("users.example"));
    }
}
