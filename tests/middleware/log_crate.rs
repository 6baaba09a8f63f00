use mint_wasi::middleware::Log;
use mint_wasi::testing::Client;
use mint_wasi::{Error, ResponseWriter, routes};
use serde_json::{Value, json};

use crate::lines::Lines;

#[test]
fn records_from_info_up_reach_the_logger_as_one_line_each() {
    let lines = Lines::capture();
    let speak = || {
        log::debug!("hidden");
        log::info!(target: "shop", "sold {}", "tea\nand cake");
    };
    Client::new(routes! { "/" => speak }).get("/").send();
    assert_eq!(lines.one(), r"shop: info: sold tea\nand cake");
}

#[test]
fn behind_log_a_record_takes_the_id_and_the_format_also_in_a_stream() {
    async fn speak(mut writer: ResponseWriter) -> Result<(), Error> {
        writer.write("begun").await?;
        log::warn!(target: "shop", "out of \"tea\"");
        Ok(())
    }
    let lines = Lines::capture();
    let client = Client::new(routes! { wrap = Log::new().json().skip(|_| true); "/" => speak });
    client.get("/").header("X-Request-Id", "a").send().assert_text("begun");
    let expected =
        json!({"level": "warn", "message": "shop: warn: out of \"tea\"", "request_id": "a"});
    assert_eq!(serde_json::from_str::<Value>(&lines.one()).unwrap(), expected);
}

#[test]
fn a_logger_that_calls_the_macros_is_not_called_again() {
    let calls = std::rc::Rc::new(std::cell::Cell::new(0));
    let counter = calls.clone();
    mint_wasi::configure(|config| {
        config.logger(move |line| {
            counter.set(counter.get() + 1);
            log::error!("{line}");
        })
    });
    let client = Client::new(routes! { "/" => || log::info!("hello") });
    client.get("/").send();
    client.get("/").send();
    assert_eq!(calls.get(), 2);
}
