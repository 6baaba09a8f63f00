//! What a `wrap` line takes.

use std::cell::Cell;
use std::rc::Rc;

use mint_wasi::middleware::Middleware;
use mint_wasi::testing::Client;
use mint_wasi::{Error, Handler, HttpError, Next, Request, Response, routes};

/// It is not `Clone`.
#[derive(Default)]
struct Count(Cell<u32>);

impl Middleware for Count {
    async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
        if request.query() == "refuse" {
            return Err(HttpError::new(429, "slow_down").into());
        }
        self.0.set(self.0.get() + 1);
        Ok(next.handle(request).await.with_header("X-Count", self.0.get()))
    }
}

async fn stamp(request: Request, next: impl Handler) -> Response {
    let response = next.handle(request).await;
    let count = response.header("X-Count").unwrap_or("none").to_owned();
    response.with_header("X-Seen", count)
}

#[test]
fn a_table_keeps_its_one_value() {
    let client = Client::new(routes! { wrap = Count::default(); "/" => || () });
    client.get("/").send().assert_header("X-Count", "1");
    client.get("/").send().assert_header("X-Count", "2");
}

#[test]
fn a_component_makes_its_value_for_each_request() {
    mint_wasi::h! { wrap = Count::default(); "/" => || () }
    let client = Client::new(mint_app());
    client.get("/").send().assert_header("X-Count", "1");
    client.get("/").send().assert_header("X-Count", "1");
}

#[test]
fn values_and_functions_mix_and_an_error_is_a_response_to_those_outside() {
    let client = Client::new(routes! { wrap = stamp; wrap = Count::default(); "/" => || () });
    client.get("/").send().assert_header("X-Seen", "1");
    client.get("/?refuse").send().assert_error(429, "slow_down").assert_header("X-Seen", "none");
}

#[test]
fn tables_share_a_value_in_an_rc_and_take_one_of_a_type_parameter() {
    fn behind(middleware: impl Middleware) -> Client {
        Client::new(routes! { wrap = middleware; "/" => || () })
    }
    let count = Rc::new(Count::default());
    behind(count.clone()).get("/").send().assert_header("X-Count", "1");
    behind(count).get("/").send().assert_header("X-Count", "2");
}

#[test]
fn a_value_may_end_a_block_or_a_branch() {
    let start = 5;
    let client = Client::new(routes! {
        wrap = match start {
            0 => unreachable!(),
            1 => Count::default(),
            _ => { let cell = Cell::new(start); Count(cell) }
        };
        "/" => || (),
    });
    client.get("/").send().assert_header("X-Count", "6");
}

#[test]
fn a_closure_gets_its_types_wherever_it_ends_the_expression() {
    macro_rules! closure {
        () => {
            async |request, _| request.path().to_owned()
        };
    }
    macro_rules! table {
        ($middleware:expr) => {
            Client::new(routes! { wrap = $middleware; "/" => || () })
        };
    }
    fn path(request: Request, _: impl Handler) -> String {
        request.path().into()
    }
    let known = true;
    let clients = [
        table!(async |request, _| request.path().to_owned()),
        table!({
            let nothing = "";
            async move |request, _| request.path().to_owned() + nothing
        }),
        table!(if known { |request, next| path(request, next) } else { |_, _| String::new() }),
        table!(match u8::from(known) {
            1 => |request, next| path(request, next),
            _ => unreachable!(),
        }),
        table!(closure!()),
        table!({
            closure! {}
        }),
    ];
    for client in clients {
        client.get("/path").send().assert_text("/path");
    }
}
