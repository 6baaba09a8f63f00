//! Server-sent events.

use std::time::Duration;

use mint_wasi::ResponseWriter;
use mint_wasi::sse::{Event, Sse};
use mint_wasi::testing::TestResponse;

use crate::fixtures::answer;

fn sent(event: Event) -> TestResponse {
    answer!(async move |writer: ResponseWriter| Sse::new(writer).send(event).await)
}

#[test]
fn an_event_has_a_name_an_id_a_retry_and_data() {
    sent(Event::new("hi").name("greeting").id(7).retry(Duration::from_secs(2)))
        .assert_header("Content-Type", "text/event-stream")
        .assert_header("Cache-Control", "no-cache")
        .assert_text("event: greeting\nid: 7\nretry: 2000\ndata: hi\n\n");
}

#[test]
fn json_data_is_one_line() {
    mint_wasi::configure(|config| config.pretty_json());
    sent(Event::json(&["a\nb"]).unwrap()).assert_text("data: [\"a\\nb\"]\n\n");
    assert!(Event::json(&f64::NAN).is_err());
}

#[test]
fn every_kind_of_line_break_stays_inside_the_data() {
    sent(Event::new("a\n\nevent: b\r\rc\r\n"))
        .assert_text("data: a\ndata: \ndata: event: b\ndata: \ndata: c\ndata: \n\n");
}

#[test]
fn empty_data_and_leading_spaces_survive() {
    sent(Event::new("")).assert_text("data: \n\n");
    sent(Event::new(" a")).assert_text("data:  a\n\n");
}

#[test]
fn a_name_or_an_id_cannot_start_another_line() {
    sent(Event::new("a").name("b\n\ndata: c").id("1\r2\0"))
        .assert_text("event: b  data: c\nid: 1 2 \ndata: a\n\n");
}

#[test]
fn a_comment_stays_a_comment_and_is_sent_at_once() {
    let response = answer!(async |writer: ResponseWriter| {
        let mut sse = Sse::new(writer);
        sse.comment("ping\ndata: no").await?;
        sse.send(Event::new("yes")).await
    });
    assert_eq!(response.chunk().unwrap().unwrap(), b": ping\n: data: no\n\n");
    assert_eq!(response.chunk().unwrap().unwrap(), b"data: yes\n\n");
}

#[test]
fn the_writers_own_headers_are_kept() {
    let response = answer!(async |mut writer: ResponseWriter| {
        writer.set_header("Cache-Control", "no-store");
        Sse::new(writer).comment("").await
    });
    assert_eq!(Vec::from_iter(response.headers().get_all("Cache-Control")), ["no-store"]);
}
