use std::future::pending;
use std::rc::Rc;
use std::time::Duration;

use mint_wasi::middleware::Timeout;
use mint_wasi::testing::Client;
use mint_wasi::{Error, ResponseWriter, routes, sleep};

use crate::lines::Lines;

const SHORT: Duration = Duration::from_millis(5);

#[test]
fn a_late_handler_is_dropped_and_the_reply_is_a_logged_504() {
    let lines = Lines::capture();
    let held = Rc::new(());
    let weak = Rc::downgrade(&held);
    let client = Client::new(routes! {
        wrap = Timeout::new(SHORT);
        "/" => async move |_: ResponseWriter| {
            let _held = weak.upgrade();
            pending::<()>().await;
        },
    });
    let response = client.get("/late").send();
    response.assert_json(&serde_json::json!({"code": 504, "error": "gateway_timeout"}));
    assert_eq!(Rc::strong_count(&held), 1);
    assert_eq!(
        lines.one(),
        "mint: 5xx GET /late (504): Timeout: the response did not begin in 5 ms"
    );
}

#[test]
fn a_handler_may_wait_within_the_limit() {
    let table = routes! { wrap = Timeout::new(Duration::MAX); "/" => || sleep(SHORT) };
    Client::new(table).get("/").send().assert_status(200);
}

#[test]
fn a_response_that_is_ready_is_never_thrown_away() {
    let table =
        routes! { wrap = Timeout::new(Duration::ZERO); "/" => || std::thread::sleep(SHORT) };
    Client::new(table).get("/").send().assert_status(200);
}

#[test]
fn a_stream_that_has_begun_is_left_alone() {
    async fn slow(mut writer: ResponseWriter) -> Result<(), Error> {
        writer.write("begun, ").await?;
        sleep(4 * SHORT).await;
        writer.write("ended").await
    }
    let table = routes! { wrap = Timeout::new(SHORT); "/" => slow };
    Client::new(table).get("/").send().assert_text("begun, ended");
}
