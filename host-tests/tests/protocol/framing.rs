//! Lengths, and `Expect: 100-continue`.

use bytes::Bytes;
use host_tests::{Request, Wasi, on_both};

use crate::scene::Scene;

on_both!(
    a_request_body_that_goes_on_past_its_length_is_refused,
    a_fetched_body_with_both_lengths_is_whole_or_fails,
    head_gives_no_length_that_it_does_not_know,
    a_client_is_asked_for_its_body_before_a_streamed_reply_begins,
    a_client_is_not_asked_for_a_body_that_is_refused,
);

/// Some hosts leave `Content-Length` in a chunked request. This one does not, so no socket is used.
fn a_request_body_that_goes_on_past_its_length_is_refused(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let send = |line: (&str, &str), length: usize| {
        let request = hyper::Request::builder().method(line.0).uri(line.1);
        let request = request.header("host", "localhost").header("content-length", length);
        let request = request.header("x-url", scene.upstream.url(""));
        scene.server.call(vec![request.body(Bytes::from("12345")).unwrap()]).remove(0)
    };
    assert_eq!(send(("POST", "/number"), 5), (200, "12345".into()));
    for (line, length) in
        [(("POST", "/number"), 0), (("POST", "/number"), 2), (("DELETE", "/proxy/"), 0)]
    {
        let (status, body) = send(line, length);
        let text = String::from_utf8_lossy(&body);
        assert!(status == 400 && text.contains("longer than its Content-Length"), "{text}");
    }
    assert!(!scene.upstream.was_called());
}

/// Some hosts remove the length from such a reply, and others leave it.
fn a_fetched_body_with_both_lengths_is_whole_or_fails(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for line in ["GET /text", "GET /proxy/"] {
        for length in [0, 2, 3, 5] {
            let exchange = scene.start(line);
            let mut peer = scene.upstream.accept();
            peer.head(
                "200 OK",
                &[&format!("Content-Length: {length}"), "Transfer-Encoding: chunked"],
            );
            // The guest leaves once it has seen too much.
            let _ = ["12", "34", "5", ""].into_iter().try_for_each(|chunk| peer.chunk(chunk));
            let reply = exchange.reply();
            let has_failed = length != 5 && (reply.cut || reply.status == 502);
            assert!(has_failed || reply.ok() == "12345", "{line}, {length}: {reply:?}");
        }
    }
}

fn head_gives_no_length_that_it_does_not_know(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let reply = Request::new("HEAD /page").send(scene.port());
    assert_eq!((reply.status, reply.header("content-length")), (200, None));
    for (line, length) in [
        ("Transfer-Encoding: chunked", None),
        ("Content-Length: 0", Some("0")),
        ("Content-Length: 7", Some("7")),
    ] {
        let exchange = scene.start("HEAD /proxy/");
        scene.upstream.accept().head("200 OK", &[line]);
        let reply = exchange.reply();
        assert_eq!((reply.status, reply.header("content-length")), (200, length));
    }
}

fn a_client_is_asked_for_its_body_before_a_streamed_reply_begins(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for path in ["/echo", "/greet-and-echo", "/packed/echo"].repeat(10) {
        let head = format!("POST {path} HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 11");
        let mut client = scene.connect(&head);
        assert_eq!(client.read_until("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n", "{path}");
        // The reply does not wait for more than the start.
        client.send("first");
        assert!(client.read_until("first").contains("HTTP/1.1 200 OK"));
        client.send("second");
        client.read_until("second");
    }
}

fn a_client_is_not_asked_for_a_body_that_is_refused(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for (path, length) in [("/refuse", 5), ("/number", 1 << 30)] {
        let head =
            format!("POST {path} HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: {length}");
        let mut client = scene.connect(&head);
        assert!(client.read_until("\r\n").starts_with("HTTP/1.1 413"), "{path}");
    }
}
