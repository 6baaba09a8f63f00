//! `State`, and the `state =` lines that give it.

use std::cell::Cell;
use std::rc::Rc;

use mint_wasi::testing::Client;
use mint_wasi::{
    Error, Extractor, Handler, HttpError, Query, Request, Response, State, Validate, fetch, routes,
};

use crate::log::Log;

struct Shop(&'static str);
struct Visitor(String);

fn shop(State(shop): State<Shop>) -> &'static str {
    shop.0
}

fn visitor(State(visitor): State<Visitor>) -> String {
    visitor.0.clone()
}

#[test]
fn each_line_gives_its_type_wherever_it_stands() {
    let client = Client::new(routes! {
        wrap = async |mut request: Request, next| {
            let State(shop) = State::<Shop>::extract(&mut request).await?;
            Ok::<Response, Error>(next.handle(request).await.with_header("shop", shop.0))
        };
        mount "/inner" => routes! { "GET /shop" => shop },
        "GET /count" => |count: State<u8>| *count,
        state = Shop("Corner");
        state = 7_u8;
    });
    client.get("/inner/shop").send().assert_text("Corner");
    client.get("/count").send().assert_json(&7).assert_header("shop", "Corner");
}

#[test]
fn a_mounted_tables_line_hides_an_outer_one_from_that_table_alone() {
    let client = Client::new(routes! {
        state = Shop("outer");
        state = |State(shop): State<Shop>| Visitor(format!("of {}", shop.0));
        "GET /shop" => shop,
        mount "/inner" => routes! { state = Shop("inner"); "GET /shop" => shop, "GET /visitor" => visitor },
    });
    client.get("/inner/shop").send().assert_text("inner");
    client.get("/shop").send().assert_text("outer");
    client.get("/inner/visitor").send().assert_text("of outer");
}

#[test]
fn a_plain_value_of_routes_is_built_when_first_asked_for_and_kept() {
    let builds = Rc::new(Cell::new(0));
    let counter = builds.clone();
    let client = Client::new(routes! {
        state = { counter.set(counter.get() + 1); Shop("Corner") };
        "GET /shop" => shop,
        "GET /other" => || "other",
    });
    client.get("/other").send().assert_text("other");
    assert_eq!(builds.get(), 0);
    client.get("/shop").send().assert_text("Corner");
    client.get("/shop").send().assert_text("Corner");
    assert_eq!(builds.get(), 1);
}

mod component {
    use std::cell::Cell;

    use mint_wasi::{State, h};

    h! {
        state = Cell::new(0_u32);
        "GET /count" => |first: State<Cell<u32>>, second: State<Cell<u32>>| {
            first.set(first.get() + 1);
            second.get()
        },
        "GET /shop" => super::shop,
    }
}

#[test]
fn a_plain_value_of_h_lives_for_one_request_as_it_does_on_a_host() {
    let client = Client::new(component::mint_app());
    client.get("/count").send().assert_json(&1);
    client.get("/count").send().assert_json(&1);
}

#[test]
fn a_function_runs_once_for_each_request_that_asks() {
    let runs = Rc::new(Cell::new(0));
    let counter = runs.clone();
    let client = Client::new(routes! {
        state = move |request: Request| {
            counter.set(counter.get() + 1);
            Visitor(request.query().into())
        };
        "GET /twice" => |first: State<Visitor>, second: State<Visitor>| Rc::ptr_eq(&first.0, &second.0),
        "GET /visitor" => visitor,
        "GET /other" => || "other",
    });
    client.get("/other").send();
    client.get("/twice").send().assert_json(&true);
    assert_eq!(runs.get(), 1);
    client.get("/visitor?ada").send().assert_text("ada");
    client.get("/visitor?bob").send().assert_text("bob");
}

#[test]
fn a_function_may_wait_and_fail_and_its_failure_is_ours() {
    async fn ask(request: Request) -> Result<Visitor, Error> {
        let mut response = fetch(format!("https://api.example/{}", request.query())).await?;
        if response.status() != 200 {
            return Err(HttpError::new(404, "gone").message("invalid name").into());
        }
        Ok(Visitor(String::from_utf8(response.take_body().chunk().await?.unwrap_or_default())?))
    }
    let client = Client::new(routes! { state = ask; "GET /" => visitor })
        .upstream("https://api.example", routes! { "GET /ada" => || "Ada" });
    let log = Log::capture();
    client.get("/?ada").send().assert_text("Ada");
    let refusal = client.get("/?bob").send();
    assert!(!refusal.assert_status(500).text().contains("invalid"));
    log.assert_failure("`state::lines::Visitor` could not be built: invalid name");
}

#[test]
fn a_function_may_fail_with_anything_that_can_be_shown() {
    let client = Client::new(routes! {
        state = || Err::<Shop, Rc<str>>("closed".into());
        "GET /" => shop,
    });
    let log = Log::capture();
    client.get("/").send().assert_status(500);
    log.assert_failure("could not be built: closed");
}

#[test]
fn a_functions_arguments_are_checked_and_refused_as_a_handlers_are() {
    #[derive(serde::Deserialize, Validate)]
    struct Name {
        #[validate(length(min = 2))]
        name: String,
    }
    let client = Client::new(routes! {
        state = async |Query(query): Query<Name>| Visitor(query.name);
        "GET /" => visitor,
    });
    client.get("/?name=Ada").send().assert_text("Ada");
    client.get("/?name=A").send().assert_error(400, "validation_failed");
}

#[test]
fn a_missing_state_is_a_500_that_names_its_type_in_the_log_alone() {
    let client = Client::new(routes! {
        "GET /shop" => shop,
        "GET /maybe" => |shop: Option<State<Shop>>| shop.is_some(),
    });
    let log = Log::capture();
    assert!(!client.get("/shop").send().assert_status(500).text().contains("Shop"));
    log.assert_failure("no state of type `state::lines::Shop`");
    client.get("/maybe").send().assert_json(&false);
}

#[test]
fn lines_that_need_each_other_are_a_500() {
    let client = Client::new(routes! {
        state = |_: State<Visitor>| Shop("never");
        state = |_: State<Shop>| Visitor("never".into());
        "GET /" => shop,
    });
    let log = Log::capture();
    client.get("/").send().assert_status(500);
    log.assert_failure("`state::lines::Shop` is needed to build itself");
}

#[test]
fn a_generic_table_gives_its_parameter() {
    fn table<T: ToString + 'static>(value: T) -> impl Handler {
        routes! { state = value; "GET /" => |value: State<T>| value.to_string() }
    }
    Client::new(table(1.5)).get("/").send().assert_text("1.5");
}

#[test]
fn a_client_replaces_a_state_or_supplies_a_missing_one() {
    let table = routes! {
        state = || -> Shop { unreachable!("the line is replaced") };
        state = |State(shop): State<Shop>| Visitor(shop.0.into());
        "GET /" => visitor,
    };
    let client = Client::new(table).state(Shop("first")).state(Shop("second"));
    client.get("/").send().assert_text("second");
    assert_eq!(client.run(async |State(shop): State<Shop>| shop.0), "second");

    let client = Client::new(component::mint_app()).state(Shop("given"));
    client.get("/shop").send().assert_text("given");
}
