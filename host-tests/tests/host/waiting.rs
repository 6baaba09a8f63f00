//! Futures inside one request.

use host_tests::{Request, Wasi, on_both};
use serde_json::json;

use crate::apps::{assert_hidden, assert_quiet, assert_unharmed, one_instance};

on_both!(
    sleep_never_ends_early,
    futures_that_are_awaited_together_run_side_by_side,
    a_sleep_can_be_given_up,
    a_future_that_keeps_yielding_starves_no_other,
    a_read_that_is_given_up_loses_nothing,
    a_future_that_nothing_can_wake_is_a_logged_500,
    a_stream_that_nothing_can_wake_is_cut_and_logged,
);

fn sleep_never_ends_early(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    for millis in [0, 1, 150] {
        let slept = server.get(&format!("/sleep/{millis}")).json().as_u64().unwrap();
        assert!(slept >= millis, "{slept} ms of {millis}");
    }
    assert_quiet(&server);
}

fn futures_that_are_awaited_together_run_side_by_side(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    assert_eq!(server.get("/order").json(), json!(["short", "long"]));
    assert_eq!(server.get("/channel").json(), 7);
    assert_quiet(&server);
}

fn a_sleep_can_be_given_up(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    assert_eq!(server.get("/race").ok(), "soon");
    assert_quiet(&server);
}

fn a_future_that_keeps_yielding_starves_no_other(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    assert_eq!(server.get("/spin").ok(), "slept");
    assert_quiet(&server);
}

fn a_read_that_is_given_up_loses_nothing(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    let (mut gate, mut exchange) = Request::post("/sleep-or-read").upload(server.port(), None);
    exchange.expect("slept ");
    gate.write("all of it").and_then(|()| gate.finish()).unwrap();
    assert_eq!(exchange.reply().ok(), "all of it");
    assert_quiet(&server);
}

fn a_future_that_nothing_can_wake_is_a_logged_500(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    // On WASI 0.3 another request might come and use a waker that is kept.
    let keeps_its_waker = (wasi == Wasi::P2).then_some("/stuck-on-itself");
    for path in ["/stuck", "/stuck-later"].into_iter().chain(keeps_its_waker) {
        assert_hidden(&server.get(path), 500);
        server.log().wait_for(&format!(
            "mint: 5xx GET {path} (500): the handler waits for a future that nothing can wake"
        ));
    }
    assert_unharmed(&server);
}

fn a_stream_that_nothing_can_wake_is_cut_and_logged(wasi: Wasi) {
    let server = one_instance("waits", wasi);
    assert!(server.get("/stuck-in-stream").cut);
    server.log().wait_for("(the stream was aborted): the handler waits for a future that nothing");
    assert_unharmed(&server);
}
