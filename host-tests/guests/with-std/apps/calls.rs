//! Handlers that call another service. The test names it in the header `X-Url`.

use std::pin::pin;
use std::time::Duration;

use futures_util::future::{select, try_join};
use mint_wasi::{Body, Error, Extractor, Json, Path, Request, Response, fetch, h};
use serde::{Deserialize, Serialize};

h! {
    "GET /text" => async |Url(url): Url| fetch(url).await?.text().await,
    "GET /status" => async |Url(url): Url| fetch(url).await.map(|response| response.status().as_u16()),
    "POST /json" => json,
    "GET /timeout/{millis}" => timeout,
    "GET /timeout-while-busy/{millis}" => timeout_while_busy,
    "GET /cap/{bytes}" => cap,
    "GET /both" => both,
    "POST /abandon" => abandon,
    "GET /send/{size}" => send,
    "GET /send-and-fail" => send_and_fail,
    "GET /send-header/{value}" => send_header,
    "/proxy/" => proxy,
}

struct Url(String);

impl Extractor for Url {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(Self(request.header("X-Url").ok_or("no X-Url")?.into()))
    }
}

#[derive(Serialize, Deserialize)]
struct Price {
    cents: u32,
}

async fn json(Url(url): Url, Json(price): Json<Price>) -> Result<Price, Error> {
    fetch(Request::new("PUT", url).with_json(&price)?).await?.json().await
}

async fn timeout(Url(url): Url, Path(millis): Path<u64>) -> Result<String, Error> {
    fetch(url).timeout(Duration::from_millis(millis)).await?.text().await
}

/// Works so long on each chunk that the next is always at hand, and so never waits.
async fn timeout_while_busy(Url(url): Url, Path(millis): Path<u64>) -> Result<(), Error> {
    let mut body = fetch(url).timeout(Duration::from_millis(millis)).await?.take_body();
    while body.chunk().await?.is_some() {
        (0..5_000_000).for_each(|step| _ = std::hint::black_box(step));
    }
    Ok(())
}

async fn cap(Url(url): Url, Path(bytes): Path<usize>) -> Result<usize, Error> {
    Ok(fetch(url).max_body_size(bytes).await?.bytes().await?.len())
}

async fn both(Url(url): Url) -> Result<(String, String), Error> {
    let text = async |path| fetch(format!("{url}{path}")).await?.text().await;
    try_join(text("/first"), text("/second")).await
}

/// Drops a fetch that is under way once the client has sent something.
async fn abandon(Url(url): Url, mut gate: Body) -> &'static str {
    select(fetch(url), pin!(gate.chunk())).await;
    "abandoned"
}

async fn send(Url(url): Url, Path(size): Path<usize>) -> Result<(u16, String), Error> {
    let body: Vec<u8> = (0..size).map(|at| (at % 251) as u8).collect();
    let response = fetch(Request::new("POST", url).with_body(body)).await?;
    Ok((response.status().as_u16(), response.text().await?))
}

async fn send_and_fail(Url(url): Url) -> Result<String, Error> {
    let mut chunks = [Ok(Some(b"half".to_vec())), Err("the disk is on fire".into())].into_iter();
    let body = Body::from_fn(async move || chunks.next().unwrap_or(Ok(None)));
    fetch(Request::new("POST", url).with_body(body)).await?.text().await
}

async fn send_header(Url(url): Url, Path(value): Path<String>) -> Result<String, Error> {
    let request = Request::from(url).with_header("X-Said", value).with_header("Upgrade", "h2c");
    fetch(request).await?.text().await
}

async fn proxy(Url(backend): Url, request: Request) -> Result<Response, Error> {
    let url = format!("{backend}{}", request.path_and_query());
    fetch(request.with_url(url)).await
}
