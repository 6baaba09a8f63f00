//! The user's own extractors.

use mint_wasi::testing::Client;
use mint_wasi::{
    Error, ExtractError, Extractor, Handler, HttpError, Json, Path, Query, Request, Response,
    Validate, routes,
};

use crate::fixtures::{Log, One, Refusal, answer, serving};

#[derive(Validate)]
struct Token(#[validate(length(min = 3, message = "the token is too short"))] String);

impl Extractor for Token {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        match request.header("Token") {
            None => Err(ExtractError::new("no_token", "send a token").into()),
            Some("expired") => Err(HttpError::new(401, "expired").into()),
            Some("boom") => Err("the store is down".into()),
            Some(token) => Ok(Self(token.into())),
        }
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        match request.header("Token") {
            Some(_) => Self::extract(request).await.map(Some),
            None => Ok(None),
        }
    }
}

#[derive(Clone)]
struct Tenant(&'static str);

impl Extractor for Tenant {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(request.get::<Self>().cloned().ok_or("tenant not found")?)
    }
}

#[test]
fn its_error_takes_the_pipeline() {
    let log = Log::capture();
    let client = serving!(|Token(token): Token| token);
    let send = |token| client.get("/").header("Token", token).send();
    send("abc").assert_text("abc");
    client.get("/").send().assert_error(400, "no_token").assert_message("send a token");
    send("expired").assert_error(401, "expired");
    send("boom").assert_hidden();
    log.assert_failure("the store is down");
}

#[test]
fn its_rules_are_checked() {
    serving!(|_: Token| ())
        .get("/")
        .header("Token", "a")
        .send()
        .assert_invalid("the token is too short");
}

#[test]
fn its_option_is_none_only_where_it_says_so() {
    let client = serving!(|token: Option<Token>| token.is_some());
    client.get("/").send().assert_text("false");
    client.get("/").header("Token", "expired").send().assert_status(401);
    answer!(|tenant: Option<Tenant>| tenant.is_some()).assert_status(404);
}

#[test]
fn it_gets_typed_values_from_middleware() {
    async fn identify(mut request: Request, next: impl Handler) -> Response {
        request.insert(Tenant("first"));
        request.insert(Tenant("acme"));
        request.insert(7_u8);
        next.handle(request).await
    }
    let client = Client::new(routes! {
        wrap = identify;
        mount "/in" => routes! { "/" => |Tenant(name): Tenant, request: Request| (name, request.get::<u8>().copied()) },
    });
    client.get("/in/").send().assert_json(&("acme", 7));
}

#[test]
fn it_can_be_built_from_other_extractors() {
    struct Sum(u8);
    impl Extractor for Sum {
        async fn extract(request: &mut Request) -> Result<Self, Error> {
            let Path(first) = Path::<u8>::extract(request).await?;
            let Query(second) = Query::<One<u8>>::extract(request).await?;
            let Json(third) = Json::<u8>::extract(request).await?;
            Ok(Self(first + second.a + third))
        }
    }
    let client = Client::new(routes! { "/{id}" => |Sum(sum): Sum| sum });
    client.post("/1?a=2").json(&4).send().assert_text("7");
    client.post("/1").json(&4).send().assert_invalid("a is required");
}
