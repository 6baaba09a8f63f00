//! An API behind the library's middleware, for a page whose origin is in the variable `PAGE`.

use std::time::Duration;

use mint_wasi::middleware::{Cors, CrossOriginProtection, Log, Timeout};
use mint_wasi::{
    Body, Cookie, Error, Handler, Html, Json, Reply, Request, ResponseWriter, SetCookie, fetch, h,
    routes, sleep,
};

h! {
    wrap = Log::new();
    wrap = Cors::new().allow_origin(page()).allow_credentials().expose_headers(["X-Request-Id"]);
    wrap = CrossOriginProtection::new().trust_origin(page());

    "GET /page" => || Html("<!doctype html><title>A page</title>"),
    "POST /login" => || Reply::ok(()).cookie(SetCookie::new("user", "ann")),
    "/greeting" => greet,

    "GET /trace" => |request: Request| request.header("traceparent").unwrap_or("none").to_owned(),
    "POST /relay" => relay,
    mount "/timed" => timed(),
}

fn page() -> String {
    std::env::var("PAGE").unwrap_or("https://app.example".into())
}

#[derive(serde::Deserialize)]
struct Session {
    user: Option<String>,
}

fn greet(Cookie(session): Cookie<Session>, word: Option<Json<String>>) -> String {
    let word = word.map_or("Hello".into(), |Json(word)| word);
    format!("{word}, {}", session.user.as_deref().unwrap_or("stranger"))
}

/// Waits for the body, then fetches the URL in the query, before and after the response begins.
async fn relay(mut request: Request, mut writer: ResponseWriter) -> Result<(), Error> {
    eprintln!("{} waits", request.header("X-Request-Id").unwrap_or_default());
    request.take_body().bytes().await?;
    for _ in 0..2 {
        writer.write(fetch(request.query()).await?.text().await? + ";").await?;
    }
    Ok(())
}

const LIMIT: Duration = Duration::from_millis(50);

fn timed() -> impl Handler {
    routes! {
        wrap = Timeout::new(LIMIT);
        "GET /sleep" => async || {
            let _witness = Witness;
            sleep(Duration::from_hours(1)).await;
        },
        "POST /upload" => async |body: Body| body.bytes().await,
        "GET /fetch" => |request: Request| fetch(request.query()),
        "GET /stream" => async |mut writer: ResponseWriter| {
            writer.write("begun, ").await?;
            sleep(3 * LIMIT).await;
            writer.write("ended").await
        },
    }
}

struct Witness;

impl Drop for Witness {
    fn drop(&mut self) {
        eprintln!("the handler was dropped");
    }
}
