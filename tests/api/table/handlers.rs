//! The shapes that a handler can have.

use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;
use std::time::Duration;

use mint_wasi::testing::Client;
use mint_wasi::{
    Cookie, Error, Form, Handler, Header, Json, Path, Query, Request, ResponseWriter, routes, sleep,
};
use serde_json::json;

use crate::fixtures::{One, Refusal, answer, serving};

#[test]
fn a_handler_is_any_function_or_closure_sync_or_async() {
    struct Greeter;
    impl Greeter {
        async fn greet() -> &'static str {
            "hi"
        }
    }
    fn plain() -> &'static str {
        "hi"
    }
    fn opaque() -> impl Future<Output = String> {
        std::future::ready("hi".into())
    }
    fn boxed() -> Pin<Box<dyn Future<Output = Option<&'static str>>>> {
        Box::pin(Box::pin(async { Some("hi") }))
    }
    fn generic<T: From<&'static str>>() -> T {
        "hi".into()
    }
    fn factory(text: &'static str) -> impl Fn() -> &'static str + Clone {
        move || text
    }
    const POINTER: fn() -> &'static str = plain;

    for response in [
        answer!(plain),
        answer!(Greeter::greet),
        answer!(opaque),
        answer!(boxed),
        answer!(generic::<String>),
        answer!(factory("hi")),
        answer!(POINTER),
        answer!(|| "hi"),
        answer!(async || "hi"),
        answer!(|| async { "hi" }),
        answer!(|| -> Result<&'static str, Error> { Ok("hi") }),
    ] {
        response.assert_text("hi");
    }
}

#[test]
fn eight_arguments_come_in_any_order() {
    #[allow(clippy::too_many_arguments)]
    async fn all(
        Json(body): Json<u8>,
        mut writer: ResponseWriter,
        Path(first): Path<u8>,
        Cookie(cookie): Cookie<One<u8>>,
        request: Request,
        Header(header): Header<One<u8>>,
        Path(second): Path<u8>,
        Query(query): Query<One<u8>>,
    ) -> Result<(), Error> {
        let values = [first, second, query.a, header.a, cookie.a, body];
        writer.write(format!("{} {values:?}", request.method())).await
    }
    let request = Client::new(routes! { "/{x}/{y}" => all }).put("/1/2?a=3").header("a", 4);
    request.cookie("a", "5").json(&6).send().assert_text("PUT [1, 2, 3, 4, 5, 6]");
}

#[test]
fn the_first_argument_that_fails_is_the_reply() {
    serving!(|_: Json<u8>, _: Query<One<u8>>| ()).post("/").send().assert_error(400, "empty_body");
    serving!(|_: Query<One<u8>>, _: Json<u8>| ()).post("/").send().assert_invalid("a is required");
}

#[test]
fn the_query_can_be_read_twice_and_beside_a_form() {
    let client =
        serving!(|one: Query<One<u8>>, all: Query<One<Vec<u8>>>, form: Form<One<u8>>| json!([
            one.a, all.a, form.a
        ]));
    client.post("/?a=1&a=2").form(&[("a", "3")]).send().assert_json(&json!([2, [1, 2], 3]));
}

#[test]
fn nothing_need_be_send() {
    answer!(async || {
        let local = Rc::new("hi");
        sleep(Duration::ZERO).await;
        *local
    })
    .assert_text("hi");
}

#[test]
fn closures_share_what_they_capture_through_an_rc() {
    fn counter(count: Rc<Cell<u8>>) -> impl Handler {
        let seen = count.clone();
        routes! { "POST /" => move || count.update(|count| count + 1), "GET /" => async move || seen.get() }
    }
    let client = Client::new(counter(Rc::default()));
    client.post("/").send().assert_status(200);
    client.post("/").send().assert_status(200);
    client.get("/").send().assert_text("2");
}

#[test]
fn one_function_serves_patterns_with_different_wildcards() {
    fn first(Path(value): Path<String>) -> String {
        value
    }
    let client = Client::new(routes! { "/a/{x}" => first, "/b/c/{y}/{z}" => first });
    client.get("/a/1").send().assert_text("1");
    client.get("/b/c/2/3").send().assert_text("2");
}

#[test]
fn h_makes_a_mounted_table_only_when_a_request_reaches_it() {
    thread_local!(static MADE: Cell<bool> = const { Cell::new(false) });
    fn costly() -> impl Handler {
        MADE.set(true);
        routes! { "/" => || () }
    }
    mint_wasi::h! { "/cheap" => || (), mount "/costly" => costly() }

    Client::new(mint_app()).get("/cheap").send().assert_status(200);
    assert!(!MADE.get());
    Client::new(mint_app()).get("/costly/").send().assert_status(200);
    assert!(MADE.get());
}

/// The names that an expansion might use, given other meanings.
mod shadowing {
    #![allow(dead_code, non_camel_case_types)]

    struct Option;
    struct Result;
    struct Some;
    struct Ok;
    struct Box;
    struct Request;
    struct Handler;
    struct Table;
    struct Route;

    #[derive(serde::Deserialize, mint_wasi::Validate)]
    struct Report {
        #[validate(length(min = 2), custom(function = check))]
        report: String,
        #[validate(must_match(other = "report"))]
        value: String,
    }

    fn check(_: &str) -> std::result::Result<(), String> {
        std::result::Result::Ok(())
    }

    fn handler() -> u8 {
        1
    }

    fn request(_: mint_wasi::Query<Report>) {}

    fn table() -> impl mint_wasi::Handler {
        let (visit, arm) = (2, 3);
        mint_wasi::routes! { "/visit" => move || visit + arm }
    }

    mint_wasi::h! { "/handler" => handler, "/request" => request, mount "/table" => table() }

    #[test]
    fn the_macros_leave_the_users_names_alone() {
        let client = mint_wasi::testing::Client::new(mint_app());
        client.get("/handler").send().assert_text("1");
        client.get("/table/visit").send().assert_text("5");
        client.get("/request?report=ab&value=ab").send().assert_status(200);
        client.get("/request?report=a&value=a").send().assert_status(400);
    }
}
