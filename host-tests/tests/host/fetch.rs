//! Calls to another service.

use std::io::Write;
use std::thread;
use std::time::Duration;

use host_tests::{Exchange, Reply, Request, Server, Upload, Wasi, on_both};
use serde_json::json;

use crate::apps::{assert_hidden, assert_quiet, assert_unharmed, one_instance};
use crate::upstream::Upstream;

on_both!(
    a_get_is_sent_as_it_is_written,
    any_status_is_a_response_and_a_redirect_is_not_followed,
    json_goes_out_and_comes_back,
    a_body_that_is_not_the_json_wanted_is_a_502,
    two_fetches_overlap,
    a_large_body_is_sent_whole,
    a_server_may_answer_before_it_has_read,
    a_server_may_refuse_without_reading,
    a_body_that_fails_is_not_sent_as_whole,
    a_collected_body_has_a_cap,
    a_timeout_is_a_504,
    a_timeout_covers_the_body,
    a_timeout_ends_a_body_that_never_pauses,
    a_refused_connection_is_a_502,
    a_broken_response_is_a_502,
    a_bad_request_is_never_sent,
    a_fetch_can_be_given_up,
    a_proxy_passes_all_on,
    a_proxy_passes_on_responses_without_a_body,
    a_proxy_streams_both_ways_at_once,
    a_proxy_holds_no_more_than_a_piece,
    a_proxy_passes_a_cut_on_both_ways,
    a_proxy_leaves_when_its_client_does,
);

struct Scene {
    server: Server,
    upstream: Upstream,
}

impl Scene {
    fn new(wasi: Wasi) -> Self {
        Self { server: one_instance("calls", wasi), upstream: Upstream::listen() }
    }

    fn request(&self, line: &str) -> Request {
        Request::new(line).header(&format!("X-Url: {}", self.upstream.url("")))
    }

    fn start(&self, line: &str) -> Exchange {
        self.request(line).start(self.server.port())
    }

    fn start_for(&self, path: &str, url: &str) -> Exchange {
        Request::get(path).header(&format!("X-Url: {url}")).start(self.server.port())
    }

    fn upload(&self, line: &str, length: Option<u64>) -> (Upload, Exchange) {
        self.request(line).upload(self.server.port(), length)
    }

    /// The client learns nothing, and the newest line of the log says why.
    #[track_caller]
    fn assert_failed(&self, reply: &Reply, status: u16, why: &str) {
        assert_hidden(reply, status);
        let log = self.server.log().text();
        let line = log.lines().last().unwrap_or_default();
        assert!(line.starts_with("mint: 5xx") && line.contains(why), "no {why:?} in {line:?}");
        assert_unharmed(&self.server);
    }
}

fn a_get_is_sent_as_it_is_written(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for (written, sent) in [
        ("", "/"),
        ("?a=1", "/?a=1"),
        ("/a%2Fb?c=%26#fragment", "/a%2Fb?c=%26"),
        ("/caf\u{e9} au lait?q=\"a b\"", "/caf%C3%A9%20au%20lait?q=%22a%20b%22"),
    ] {
        let exchange = scene.start_for("/text", &scene.upstream.url(written));
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.line, format!("GET {sent}"));
        assert_eq!(peer.header("host"), Some(&*scene.upstream.authority()));
        assert_eq!((peer.header("content-length"), peer.header("transfer-encoding")), (None, None));
        peer.answer("200 OK", "fetched");
        assert_eq!(exchange.reply().ok(), "fetched");
    }
    assert_quiet(&scene.server);
}

fn any_status_is_a_response_and_a_redirect_is_not_followed(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for status in [204, 302, 404, 503] {
        let exchange = scene.start("GET /status");
        let mut peer = scene.upstream.accept();
        peer.head(&format!("{status} Any"), &["Location: /elsewhere", "Content-Length: 5"]);
        assert_eq!(exchange.reply().json(), status);
    }
    assert!(!scene.upstream.was_called());
    assert_quiet(&scene.server);
}

fn json_goes_out_and_comes_back(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let exchange = scene.request("POST /json").body(r#"{"cents": 5}"#).start(scene.server.port());
    let mut peer = scene.upstream.accept();
    assert_eq!(peer.line, "PUT /");
    assert_eq!(peer.header("content-type"), Some("application/json"));
    assert_eq!(peer.header("content-length"), Some("11"));
    assert_eq!(peer.body().unwrap(), br#"{"cents":5}"#);
    peer.answer("200 OK", r#"{"cents": 7, "other": null}"#);
    assert_eq!(exchange.reply().json(), json!({"cents": 7}));
    assert_quiet(&scene.server);
}

/// The same faults in a client's own body would be 400s.
fn a_body_that_is_not_the_json_wanted_is_a_502(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for body in ["", "<h1>Not Found</h1>", "{}", r#"{"cents": "many"}"#] {
        let request = scene.request("POST /json").body(r#"{"cents": 5}"#);
        let exchange = request.start(scene.server.port());
        let mut peer = scene.upstream.accept();
        peer.body().unwrap();
        peer.answer("404 Not Found", body);
        scene.assert_failed(&exchange.reply(), 502, "a response with status 404");
    }
}

fn two_fetches_overlap(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let exchange = scene.start("GET /both");
    // Neither is answered until both have come.
    let mut peers = [scene.upstream.accept(), scene.upstream.accept()];
    for peer in peers.iter_mut().rev() {
        peer.answer("200 OK", &peer.line.clone());
    }
    assert_eq!(exchange.reply().json(), json!(["GET /first", "GET /second"]));
    assert_quiet(&scene.server);
}

fn a_large_body_is_sent_whole(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for size in [0, 1, 4097, 256 << 10, (256 << 10) + 1, 1 << 20, 3_000_000] {
        let exchange = scene.start(&format!("GET /send/{size}"));
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.header("content-length"), Some(&*size.to_string()));
        assert!(peer.body().unwrap().into_iter().eq((0..size).map(|at| (at % 251) as u8)));
        peer.answer("201 Created", "stored");
        assert_eq!(exchange.reply().json(), json!([201, "stored"]));
    }
    assert_quiet(&scene.server);
}

fn a_server_may_answer_before_it_has_read(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for (status, answer) in [(200, "accepted"), (202, ""), (204, "")] {
        let (mut upload, exchange) = scene.upload("POST /proxy/", None);
        upload.write("first").unwrap();
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.piece().unwrap(), b"first");
        peer.answer(&format!("{status} Any"), answer);
        // This only gives a fetch that would stop at the answer the time to do so.
        thread::sleep(Duration::from_millis(100));
        upload.write("second").and_then(|()| upload.finish()).unwrap();
        match peer.body() {
            Ok(rest) => assert_eq!(rest, b"second"),
            // WASI 0.2 cannot wait for a request to be sent, and wasmtime closes the connection
            // with the response. The server can tell.
            Err(error) => assert_eq!(wasi, Wasi::P2, "{status}: {error}"),
        }
        let reply = exchange.reply();
        assert_eq!((reply.status, &*reply.text(), reply.cut), (status, answer, false));
    }
    assert_quiet(&scene.server);
}

fn a_server_may_refuse_without_reading(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let exchange = scene.start("GET /send/30000000");
    let mut peer = scene.upstream.accept();
    peer.answer("413 Too Large", "no");
    assert_eq!(exchange.reply().json(), json!([413, "no"]));
    assert_quiet(&scene.server);
}

fn a_body_that_fails_is_not_sent_as_whole(wasi: Wasi) {
    let scene = Scene::new(wasi);
    scene.assert_failed(&scene.start("GET /send-and-fail").reply(), 500, "the disk is on fire");
}

fn a_collected_body_has_a_cap(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let fetch = |path: &str, size| {
        let exchange = scene.start(&format!("GET {path}"));
        let mut peer = scene.upstream.accept();
        peer.chunked_head();
        // Past the cap, the guest leaves.
        let _ = peer.chunk(&"x".repeat(size)).and_then(|()| peer.chunk(""));
        exchange.reply()
    };
    assert_eq!(fetch("/cap/1000", 1000).json(), 1000);
    assert_eq!(fetch("/cap/0", 6 << 20).json(), 6 << 20);
    scene.assert_failed(&fetch("/cap/1000", 1001), 502, "the limit of 1000 bytes");
    scene.assert_failed(&fetch("/text", 6 << 20), 502, "the limit of 5242880 bytes");

    let exchange = scene.start("GET /cap/1000");
    let mut peer = scene.upstream.accept();
    peer.head("200 OK", &["Content-Length: 1001"]);
    scene.assert_failed(&exchange.reply(), 502, "the limit of 1000 bytes");
}

fn a_timeout_is_a_504(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let exchange = scene.start("GET /timeout/999999999");
    scene.upstream.accept().answer("200 OK", "in time");
    assert_eq!(exchange.reply().ok(), "in time");

    let reply = scene.start_for("/timeout/20", &scene.upstream.url("/slow?key=s3cr3t")).reply();
    scene.assert_failed(&reply, 504, &format!("timed out: GET {}", scene.upstream.url("/slow")));
    assert!(!scene.server.log().text().contains("s3cr3t"));
}

/// Starts a body that never ends, and sends `again` until the guest leaves.
fn answer_for_ever(scene: &Scene, again: Option<&'static str>) -> Reply {
    let exchange = scene.start("GET /timeout-while-busy/1500");
    let mut stream = scene.upstream.connection();
    thread::spawn(move || -> std::io::Result<()> {
        std::io::Read::read(&mut stream, &mut [0; 1000])?;
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 4000000000000\r\n\r\nstart")?;
        while let Some(text) = again {
            stream.write_all(text.repeat(10_000).as_bytes())?;
        }
        std::io::copy(&mut stream, &mut std::io::sink()).map(drop)
    });
    exchange.reply()
}

fn a_timeout_covers_the_body(wasi: Wasi) {
    let scene = Scene::new(wasi);
    scene.assert_failed(&answer_for_ever(&scene, None), 504, "timed out");
}

fn a_timeout_ends_a_body_that_never_pauses(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let reply = answer_for_ever(&scene, Some("more"));
    scene.assert_failed(&reply, 504, "timed out");
}

/// This waits for 30 seconds, so it does so for both versions at once.
#[test]
fn a_fetch_without_a_timeout_ends_only_once_nothing_moves() {
    let scenes = [Wasi::P2, Wasi::P3, Wasi::P2, Wasi::P3].map(Scene::new);
    let start = |scene: &Scene, line| (scene.start(line), scene.upstream.accept());
    let mut slow = [0, 1].map(|at| start(&scenes[at], "GET /send/40000000"));
    let silent = [2, 3].map(|at| start(&scenes[at], "GET /text"));

    thread::scope(|scope| {
        let replies = scope.spawn(|| silent.map(|(exchange, _open)| exchange.reply()));
        while !replies.is_finished() {
            slow.iter_mut().for_each(|(_, peer)| drop(peer.piece().expect("the upload goes on")));
            thread::sleep(Duration::from_millis(100));
        }
        for (scene, reply) in scenes[2..].iter().zip(replies.join().unwrap()) {
            scene.assert_failed(&reply, 504, "timed out");
        }
    });
    for (exchange, mut peer) in slow {
        peer.body().expect("the rest of the upload");
        peer.answer("200 OK", "stored");
        assert_eq!(exchange.reply().json(), json!([200, "stored"]));
    }
}

fn a_refused_connection_is_a_502(wasi: Wasi) {
    let scene = Scene::new(wasi);
    // Bound and not listening: the port stays ours, and refuses.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let url = format!("http://{}/prices", socket.local_addr().unwrap());
    let reply = scene.start_for("/text", &url).reply();
    scene.assert_failed(&reply, 502, &format!("ConnectionRefused: GET {url}"));
}

fn a_broken_response_is_a_502(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for response in [
        "",
        "not HTTP\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n",
    ] {
        let exchange = scene.start("GET /text");
        scene.upstream.accept().send(response).unwrap();
        scene.assert_failed(&exchange.reply(), 502, &scene.upstream.url("/"));
    }

    let exchange = scene.start_for("/text", &format!("https://{}/", scene.upstream.authority()));
    scene.upstream.connection().write_all(b"not TLS\r\n\r\n").unwrap();
    scene.assert_failed(&exchange.reply(), 502, "https://");
}

fn a_bad_request_is_never_sent(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let authority = scene.upstream.authority();
    for (url, why) in [
        (format!("{authority}/"), "must start with http:// or https://"),
        (format!("ftp://{authority}/"), "must start with http:// or https://"),
        (format!("http://ada:s3cr3t@{authority}/"), "holds a user name"),
    ] {
        scene.assert_failed(&scene.start_for("/text", &url).reply(), 502, why);
    }
    let reply = scene.start("GET /send-header/a%0D%0Ab").reply();
    scene.assert_failed(&reply, 500, "holds a control character");
    assert!(!scene.upstream.was_called() && !scene.server.log().text().contains("s3cr3t"));
}

fn a_fetch_can_be_given_up(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let (gate, exchange) = scene.upload("POST /abandon", None);
    let mut peer = scene.upstream.accept();
    gate.finish().unwrap();
    assert_eq!(exchange.reply().ok(), "abandoned");
    assert!(peer.is_left());
    assert_quiet(&scene.server);
}

fn a_proxy_passes_all_on(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for method in ["POST", "PURGE"] {
        let request = scene.request(&format!("{method} /proxy/a%20b?c=d")).header("X-Tag: t");
        let exchange =
            request.header("Connection: keep-alive").body("up").start(scene.server.port());
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.line, format!("{method} /proxy/a%20b?c=d"));
        assert_eq!((peer.header("x-tag"), peer.header("connection")), (Some("t"), None));
        assert_eq!(peer.header("host"), Some(&*scene.upstream.authority()));
        assert_eq!(
            (peer.body().unwrap(), peer.header("content-length")),
            (b"up".into(), Some("2"))
        );

        let headers = ["Set-Cookie: a=1", "Set-Cookie: b=2", "Keep-Alive: 5", "Content-Length: 4"];
        peer.head("418 Teapot", &headers);
        peer.send("down").unwrap();
        let reply = exchange.reply();
        assert_eq!((reply.status, &*reply.text(), reply.cut), (418, "down", false));
        assert_eq!(reply.values("set-cookie"), ["a=1", "b=2"]);
        assert_eq!(reply.header("content-length"), Some("4"));
    }
    assert_quiet(&scene.server);
}

fn a_proxy_passes_on_responses_without_a_body(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for (method, status, length) in
        [("HEAD", 200, Some("5")), ("GET", 304, None), ("DELETE", 204, None)]
    {
        let exchange = scene.start(&format!("{method} /proxy/"));
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.body().unwrap(), b"");
        peer.head(&format!("{status} Any"), &["Content-Length: 5"]);
        let reply = exchange.reply();
        assert_eq!((reply.status, reply.header("content-length")), (status, length));
    }
    assert_quiet(&scene.server);
}

fn a_proxy_streams_both_ways_at_once(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let (mut upload, mut exchange) = scene.upload("POST /proxy/", None);
    let mut peer = scene.upstream.accept();
    peer.chunked_head();
    for word in ["a", "bb", "ccc"] {
        upload.write(word).unwrap();
        assert_eq!(peer.piece().unwrap(), word.as_bytes());
        peer.chunk(word).unwrap();
        exchange.expect(word);
    }
    upload.finish().unwrap();
    assert_eq!(peer.body().unwrap(), b"");
    peer.chunk("").unwrap();
    assert_eq!(exchange.reply().ok(), "");
    assert_quiet(&scene.server);
}

fn a_proxy_holds_no_more_than_a_piece(wasi: Wasi) {
    const MEBIBYTES: usize = 100;
    let scene = Scene::new(wasi);
    let (mut upload, exchange) = scene.upload("PUT /proxy/", Some(MEBIBYTES as u64 * (1 << 20)));
    thread::spawn(move || (0..MEBIBYTES).try_for_each(|_| upload.write(vec![b'p'; 1 << 20])));
    let mut peer = scene.upstream.accept();
    // It echoes as it reads, so the proxy must keep both directions going.
    thread::spawn(move || -> std::io::Result<()> {
        peer.head("200 OK", &[&format!("Content-Length: {}", MEBIBYTES << 20)]);
        loop {
            match peer.piece()? {
                piece if piece.is_empty() => return Ok(()),
                piece => peer.send(piece)?,
            }
        }
    });
    let reply = exchange.reply();
    assert!(!reply.cut && reply.body == vec![b'p'; MEBIBYTES << 20], "{reply:?}");
    assert!(scene.server.usage().peak_memory < 4 << 20, "{:?}", scene.server.usage());
    assert_quiet(&scene.server);
}

fn a_proxy_passes_a_cut_on_both_ways(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let (mut upload, exchange) = scene.upload("POST /proxy/", None);
    upload.write("half").unwrap();
    let mut peer = scene.upstream.accept();
    assert_eq!(peer.piece().unwrap(), b"half");
    upload.cut().unwrap();
    assert!(peer.body().is_err());
    assert_eq!(exchange.reply().json()["error"], "incomplete_body");

    let mut exchange = scene.start("GET /proxy/");
    let mut peer = scene.upstream.accept();
    peer.chunked_head();
    peer.chunk("half").unwrap();
    exchange.expect("half");
    drop(peer);
    assert!(exchange.reply().cut);
    scene.server.log().wait_for("(the stream was aborted): fetch: the body was cut short");
    assert_unharmed(&scene.server);
}

fn a_proxy_leaves_when_its_client_does(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let mut exchange = scene.start("GET /proxy/");
    let mut peer = scene.upstream.accept();
    peer.chunked_head();
    peer.chunk("start").unwrap();
    exchange.expect("start");
    drop(exchange);
    let error = (0..100_000).find_map(|_| peer.chunk(&"x".repeat(10_000)).err());
    assert!(error.is_some_and(|error| error.kind() != std::io::ErrorKind::WouldBlock));
    assert_quiet(&scene.server);
}
