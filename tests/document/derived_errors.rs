//! `derive(HttpError)`.

use std::cell::RefCell;
use std::rc::Rc;

use mint_wasi::{Config, Error, Extractor, HttpError, Path, Request, configure, routes};
use serde_json::json;

use crate::{client, keys, operation};

#[derive(Debug, thiserror::Error, HttpError)]
enum OrderError {
    /// No order has this number.
    #[error("order {0} is invalid or forbidden")]
    #[http(status = 404)]
    NoOrder(u8),
    #[error("it was withdrawn")]
    #[http(status = 404, tag = "gone")]
    Withdrawn { by: Rc<str> },
    #[error("code has been used")]
    #[http(status = 409, field = "code")]
    CodeUsed,
    #[error("the ledger was not found")]
    #[http(status = 503)]
    Ledger(#[source] std::fmt::Error),
    #[error(transparent)]
    #[http(transparent)]
    Payment(#[from] Declined),
    #[error(transparent)]
    #[http(transparent)]
    Other(#[from] Error),
}

#[derive(Debug, thiserror::Error, HttpError)]
#[error("the card was declined")]
#[http(status = 402)]
struct Declined;

fn order(Path(number): Path<u8>) -> Result<(), OrderError> {
    Err(match number {
        1 => OrderError::Withdrawn { by: "Ada".into() },
        2 => OrderError::CodeUsed,
        3 => OrderError::Ledger(std::fmt::Error),
        4 => Declined.into(),
        5 => Error::from("invalid password for admin").into(),
        6 => Error::from(HttpError::new(429, "slow_down").header("Retry-After", 9)).into(),
        _ => OrderError::NoOrder(number),
    })
}

#[test]
fn a_variant_answers_with_its_status_and_tag_whatever_its_words() {
    let client = client(routes! { "GET /{number}" => order });
    let message = "order 9 is invalid or forbidden";
    client
        .get("/9")
        .send()
        .assert_json(&json!({ "code": 404, "error": "no_order", "message": message }));
    client.get("/1").send().assert_error(404, "gone");
}

#[test]
fn a_variant_with_a_field_lists_it() {
    let body: serde_json::Value =
        client(routes! { "GET /{number}" => order }).get("/2").send().json();
    let field = json!({ "field": "code", "rule": "code_used", "message": "code has been used" });
    assert_eq!(body["fields"], json!([field]));
}

#[test]
fn a_5xx_is_hidden_and_logged_with_its_sources() {
    let (client, log) =
        (client(routes! { "GET /{number}" => order }), Rc::new(RefCell::new(vec![])));
    let lines = log.clone();
    configure(|config| config.logger(move |line| lines.borrow_mut().push(line.to_owned())));
    client.get("/3").send().assert_json(&json!({ "code": 503, "error": "service_unavailable" }));
    client.get("/5").send().assert_json(&json!({ "code": 500, "error": "internal_error" }));
    let log = log.borrow();
    assert!(log[0].ends_with(&format!("the ledger was not found: {}", std::fmt::Error)), "{log:?}");
    assert!(log[1].ends_with("(500): invalid password for admin"), "{log:?}");
}

#[test]
fn a_transparent_variant_answers_as_the_error_inside() {
    let client = client(routes! { "GET /{number}" => order });
    client.get("/4").send().assert_error(402, "declined");
    client.get("/6").send().assert_error(429, "slow_down").assert_header("retry-after", "9");
}

#[test]
fn each_status_is_listed_with_its_tags_under_a_route_that_returns_the_error() {
    let responses = operation(&routes! { "GET /{number}" => order })["responses"].take();
    assert_eq!(keys(&responses), "200 400 402 404 409 503 default");
    let description = "`no_order`: No order has this number.\n\n`gone`: Not Found";
    assert_eq!(responses["404"]["description"], description);
    assert_eq!(keys(&responses["404"]["content"]), "application/json");
}

#[test]
fn into_error_keeps_the_status_where_a_function_fails_with_any_error() {
    struct Paid;
    impl Extractor for Paid {
        async fn extract(_: &mut Request) -> Result<Self, Error> {
            Err(Declined.into_error())
        }
    }
    let table = routes! {
        config = Config::new().status_inference(false);
        "GET /" => |_: Paid| (),
    };
    client(table).get("/").send().assert_error(402, "declined");
}

#[test]
fn a_generic_error_and_one_without_variants_take_the_derive() {
    #[derive(Debug, thiserror::Error, HttpError)]
    enum Missing<K>
    where
        K: Copy,
    {
        #[error("there is no {0}")]
        #[http(status = 404)]
        Key(K),
    }
    #[derive(Debug, thiserror::Error, HttpError)]
    enum Never {}

    let client = client(routes! {
        "GET /a" => || Err::<(), _>(Missing::Key(7)),
        "GET /b" => || Ok::<_, Never>("b"),
    });
    client.get("/a").send().assert_error(404, "key");
    client.get("/b").send().assert_text("b");
}
