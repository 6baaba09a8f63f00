//! `ResponseWriter`.

use std::cell::RefCell;
use std::rc::Rc;

use futures_util::future::join;
use mint_wasi::testing::Client;
use mint_wasi::{
    Body, Error, Handler, Json, Reply, Request, Response, ResponseWriter, StatusCode, routes,
};

use crate::fixtures::{Gate, Log, Refusal, answer, chunks, serving};

#[test]
fn the_status_and_headers_go_with_the_first_write() {
    let response = answer!(async |mut writer: ResponseWriter| {
        writer.set_status(201);
        writer.set_header("Content-Type", "a/b");
        writer.set_header("Content-Type", "text/csv");
        writer.append_header("Link", "a");
        writer.append_header("Link", "b");
        writer.write("a,").await?;
        writer.write(b"b").await
    });
    response.assert_status(201).assert_text("a,b");
    assert_eq!(Vec::from_iter(response.headers().get_all("Content-Type")), ["text/csv"]);
    assert_eq!(Vec::from_iter(response.headers().get_all("Link")), ["a", "b"]);
}

#[test]
fn the_first_write_picks_a_content_type_that_no_browser_runs() {
    answer!(async |mut writer: ResponseWriter| writer.write("<html>").await)
        .assert_header("Content-Type", "text/plain; charset=utf-8");
    answer!(async |mut writer: ResponseWriter| writer.write([0xFF]).await)
        .assert_header("Content-Type", "application/octet-stream");
}

#[test]
fn the_handler_goes_on_only_as_the_client_takes_what_it_writes() {
    let steps = Log::default();
    let trace = steps.clone();
    let response = answer!(async move |mut writer: ResponseWriter| {
        for piece in ["a", "b", "c"] {
            trace.push(piece);
            writer.write(piece).await?;
        }
        Ok::<_, Error>(())
    });
    assert_eq!(steps.take(), ["a"]);
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
    steps.assert_empty();
    assert_eq!(response.chunk().unwrap().unwrap(), b"b");
    assert_eq!(steps.take(), ["b"]);
    response.assert_text("abc");
}

#[test]
fn a_write_is_sent_before_the_handler_waits_for_more() {
    let gate = Gate::default();
    let held = gate.clone();
    let response = answer!(async move |mut writer: ResponseWriter| {
        writer.write("a").await?;
        held.passed().await;
        writer.write("b").await
    });
    assert_eq!(response.chunk().unwrap().unwrap(), b"a");
    gate.open();
    response.assert_text("ab");
}

#[test]
fn writing_nothing_sends_the_head_and_does_not_end_the_stream() {
    answer!(async |mut writer: ResponseWriter| {
        writer.set_status(202);
        writer.write("").await?;
        writer.write("").await?;
        writer.write("a").await
    })
    .assert_status(202)
    .assert_text("a");
}

#[test]
fn the_handler_is_dropped_when_the_client_leaves() {
    let token = Rc::new(());
    let watched = Rc::downgrade(&token);
    let client = serving!(async move |mut writer: ResponseWriter| {
        let _held = token;
        while writer.write("more").await.is_ok() {}
    });
    let idle = watched.strong_count();
    let response = client.get("/").send();
    response.chunk().unwrap();
    assert_eq!(watched.strong_count(), idle + 1);
    drop(response);
    assert_eq!(watched.strong_count(), idle);
}

#[test]
fn a_status_or_header_after_the_first_write_is_ignored_with_a_warning() {
    let log = Log::capture();
    answer!(async |mut writer: ResponseWriter| {
        writer.write("a").await?;
        writer.set_status(404);
        writer.write("b").await
    })
    .assert_text("ab")
    .assert_status(200);
    log.assert_warning("status");

    let response = answer!(async |mut writer: ResponseWriter| {
        writer.write("a").await.map(|()| writer.set_header("X-Late", 1))
    });
    assert_eq!(response.assert_text("a").header("X-Late"), None);
    log.assert_warning("header");

    answer!(async |mut writer: ResponseWriter| writer
        .write("a")
        .await
        .map(|()| StatusCode::CREATED))
    .assert_text("a")
    .assert_status(200);
    log.assert_warning("status");
}

#[test]
fn an_error_before_the_first_write_is_an_ordinary_error() {
    answer!(|mut writer: ResponseWriter| {
        writer.set_status(201);
        writer.set_header("Content-Type", "text/csv");
        Err::<(), _>("report not found")
    })
    .assert_error(404, "not_found")
    .assert_header("Content-Type", "application/json; charset=utf-8");
    answer!(|_: ResponseWriter, _: Json<u8>| ()).assert_error(400, "empty_body");
}

#[test]
fn an_error_after_the_first_write_aborts_the_stream_and_is_logged() {
    let log = Log::capture();
    for why in ["disk on fire", "row not found"] {
        let response = answer!(async move |mut writer: ResponseWriter| {
            writer.write("half").await?;
            Err::<(), Error>(why.into())
        });
        assert_eq!(response.assert_status(200).chunk().unwrap().unwrap(), b"half");
        assert!(response.chunk().is_err());
        log.assert_failure(why);
    }
}

#[test]
fn without_a_write_the_return_value_is_the_body() {
    answer!(|mut writer: ResponseWriter| {
        writer.set_status(201);
        writer.set_header("X-Set", 1);
        Reply::ok([1]).header("X-Returned", 2)
    })
    .assert_status(201)
    .assert_header("X-Set", "1")
    .assert_header("X-Returned", "2")
    .assert_header("Content-Length", "3")
    .assert_text("[1]");
}

#[test]
fn what_is_returned_follows_what_was_written() {
    answer!(async |mut writer: ResponseWriter| writer
        .write("a")
        .await
        .map(|()| chunks(["b", "c"])))
    .assert_text("abc");
}

#[test]
fn middleware_sees_a_written_response_like_any_other() {
    async fn shout(request: Request, next: impl Handler) -> Result<Response, Error> {
        let response = next.handle(request).await;
        let status = response.status();
        Ok(Response::new(format!("{status} {}", response.text().await?.to_uppercase())))
    }
    let client = Client::new(routes! {
        wrap = shout;
        "/" => async |mut writer: ResponseWriter| {
            writer.set_status(201);
            writer.write("a").await?;
            writer.write("b").await
        },
    });
    client.get("/").send().assert_text("201 AB");
}

#[test]
fn a_handler_can_write_while_it_reads() {
    let client = serving!(async |mut writer: ResponseWriter, mut body: Body| {
        while let Some(chunk) = body.chunk().await? {
            writer.write(chunk.to_ascii_uppercase()).await?;
        }
        Ok::<_, Error>(())
    });
    let response = client.post("/").body(chunks(std::iter::repeat("a"))).send();
    assert_eq!(response.chunk().unwrap().unwrap(), b"A");
    assert_eq!(response.chunk().unwrap().unwrap(), b"A");
}

#[test]
fn a_write_can_be_joined_with_other_work() {
    answer!(async |mut writer: ResponseWriter| {
        let gate = Gate::default();
        let write = async { writer.write("a").await.map(|()| gate.open()) };
        join(write, gate.passed()).await.0?;
        writer.write("b").await
    })
    .assert_text("ab");
}

#[test]
fn a_writer_that_outlives_its_response_fails() {
    let kept = Rc::new(RefCell::new(None));
    let slot = kept.clone();
    answer!(move |writer: ResponseWriter| drop(slot.replace(Some(writer)))).assert_status(200);
    let log = Log::capture();
    answer!(async move || kept.take().unwrap().write("late").await).assert_hidden();
    log.assert_failure("after its response had ended");
}

#[test]
fn two_writers_are_a_logged_500() {
    let log = Log::capture();
    answer!(|_: ResponseWriter, _: ResponseWriter| ()).assert_hidden();
    log.assert_failure("only one `ResponseWriter`");
}

#[test]
fn hijack_and_push_are_not_supported() {
    let log = Log::capture();
    answer!(|mut writer: ResponseWriter| writer.hijack().map(drop)).assert_status(501);
    log.assert_failure("not supported");
    answer!(|mut writer: ResponseWriter| writer.push("/app.css")).assert_status(501);
    log.assert_failure("not supported");
}

#[test]
fn a_stream_that_nothing_can_wake_is_aborted_and_logged() {
    let log = Log::capture();
    let response = answer!(async |mut writer: ResponseWriter| {
        writer.write("a").await.unwrap();
        std::future::pending::<()>().await;
    });
    response.chunk().unwrap();
    assert!(response.chunk().is_err());
    log.assert_failure("nothing can wake");
}
