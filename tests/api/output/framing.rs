//! Whatever a handler makes, the client gets a valid response.

use mint_wasi::{HttpError, Reply, Response};

use crate::fixtures::{Log, Refusal, answer, chunks, serving, unread};

#[test]
fn a_body_of_known_size_gets_its_true_length() {
    for claimed in ["3", "9", "many", "-1"] {
        let response = answer!(move || Reply::ok("héllo").header("Content-Length", claimed));
        assert_eq!(Vec::from_iter(response.headers().get_all("Content-Length")), ["6"]);
        response.assert_text("héllo");
    }
}

#[test]
fn a_stream_is_held_to_the_length_that_it_declares() {
    let log = Log::capture();
    let declaring = |length: u8| {
        answer!(move || Reply::ok(chunks(["ab", "c"])).header("Content-Length", length))
    };
    declaring(3).assert_header("Content-Length", "3").assert_text("abc");
    log.assert_empty();
    for (length, words) in [(2, "longer than"), (4, "cut short")] {
        let response = declaring(length);
        assert!(std::iter::from_fn(|| response.chunk().transpose()).any(|chunk| chunk.is_err()));
        log.assert_failure(words);
    }
}

#[test]
fn head_gets_the_headers_of_get_and_no_body() {
    let response = serving!(|| "hello").request("HEAD", "/").send();
    response.assert_header("Content-Length", "5").assert_text("");
    response.assert_header("Content-Type", "text/plain; charset=utf-8");
    serving!(|| None::<u8>).request("HEAD", "/").send().assert_status(404).assert_text("");
}

#[test]
fn head_does_not_read_a_stream() {
    let response = serving!(unread).request("HEAD", "/").send();
    assert_eq!(response.assert_text("").header("Content-Length"), None);
}

#[test]
fn a_handler_for_head_can_give_the_length_alone() {
    let client = serving!(|| Reply::ok(()).header("Content-Length", 1234));
    client.request("HEAD", "/").send().assert_header("Content-Length", "1234");
}

#[test]
fn statuses_204_and_304_send_no_body() {
    for status in [204, 304] {
        for response in [
            answer!(move || Reply::ok("body").status(status)),
            answer!(move || Reply::ok(unread()).status(status).header("Content-Length", 4)),
        ] {
            assert_eq!(
                response.assert_status(status).assert_text("").header("Content-Length"),
                None
            );
        }
    }
}

#[test]
fn a_status_outside_200_to_599_is_a_logged_500() {
    let log = Log::capture();
    for status in [0, 100, 199, 600, u16::MAX] {
        answer!(move || Reply::ok("body").status(status)).assert_hidden();
        log.assert_failure(&format!("status {status}"));
    }
    for status in [200, 299, 599] {
        answer!(move || Reply::ok("body").status(status)).assert_status(status).assert_text("body");
    }
}

#[test]
fn a_control_character_in_a_header_is_a_logged_500() {
    let log = Log::capture();
    for control in ('\0'..' ').chain(['\x7f']).filter(|&control| control != '\t') {
        let response = answer!(move || Reply::ok("a").header("X-Said", format!("a{control}b")));
        assert_eq!(response.assert_hidden().header("X-Said"), None);
        log.assert_failure("X-Said");
    }
    answer!(|| HttpError::new(401, "no").header("X-Said", "a\r\nb")).assert_hidden();
    log.assert_failure("X-Said");
}

#[test]
fn a_header_name_that_http_does_not_allow_is_a_logged_500() {
    let log = Log::capture();
    for name in ["", "a b", "a:b", "é", "a\n"] {
        answer!(move || Response::new(()).with_header(name, "1")).assert_hidden();
        log.assert_failure("name");
    }
}

#[test]
fn text_beyond_ascii_passes_in_a_header() {
    answer!(|| Reply::ok(()).header("X-Said", "é\t😀")).assert_header("X-Said", "é\t😀");
}

#[test]
fn a_header_that_hosts_forbid_is_dropped_with_a_warning() {
    let log = Log::capture();
    for name in
        ["Connection", "keep-alive", "TRANSFER-ENCODING", "Upgrade", "Host", "Proxy-Connection"]
    {
        let response = answer!(move || Reply::ok("ok").header(name, "x").header("X-Kept", 1));
        assert_eq!(response.assert_text("ok").assert_header("X-Kept", "1").header(name), None);
        log.assert_warning(name);
    }
}

#[test]
fn oversized_headers_are_a_logged_500() {
    let log = Log::capture();
    answer!(|| Reply::ok(()).header("X-Big", "a".repeat(100 << 10))).assert_status(200);
    answer!(|| Reply::ok(()).header("X-Big", "a".repeat(128 << 10))).assert_hidden();
    log.assert_failure("131072");
}

#[test]
fn a_future_that_nothing_can_wake_is_a_logged_500() {
    let log = Log::capture();
    answer!(std::future::pending::<()>).assert_hidden();
    log.assert_failure("nothing can wake");
}
