//! Calls to another service, which the test plays on loopback.

use host_tests::{Exchange, Guest, Request, Wasi};
use serde_json::json;

use crate::upstream::Upstream;
use crate::worker::Worker;

struct Scene {
    worker: Worker,
    upstream: Upstream,
}

impl Scene {
    fn new() -> Option<Self> {
        let worker = Worker::start(&Guest::app("calls", Wasi::P2))?;
        Some(Self { worker, upstream: Upstream::listen() })
    }

    fn request(&self, line: &str) -> Request {
        Request::new(line).header(&format!("X-Url: {}", self.upstream.url("")))
    }

    fn start(&self, line: &str) -> Exchange {
        self.request(line).start(self.worker.port())
    }
}

#[test]
fn fetches_overlap_send_their_length_and_follow_no_redirect() {
    let Some(scene) = Scene::new() else { return };
    let exchange = scene.start("GET /both");
    for mut peer in [scene.upstream.accept(), scene.upstream.accept()] {
        let line = peer.line.clone();
        peer.head("200 OK", &["Connection: close", &format!("Content-Length: {}", line.len())]);
        peer.send(line).unwrap();
    }
    assert_eq!(exchange.reply().json(), json!(["GET /first", "GET /second"]));

    for size in [0, 1, 3_000_000] {
        let exchange = scene.start(&format!("GET /send/{size}"));
        let mut peer = scene.upstream.accept();
        assert!(peer.body().unwrap().into_iter().eq((0..size).map(|at| (at % 251) as u8)));
        peer.head("302 Found", &["Connection: close", "Location: /next", "Content-Length: 0"]);
        assert_eq!(exchange.reply().json(), json!([302, ""]));
    }
    assert!(!scene.upstream.was_called());
}

#[test]
fn a_failure_is_a_502_and_a_timeout_a_504() {
    let Some(scene) = Scene::new() else { return };
    for response in [
        "",
        "not HTTP\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n",
    ] {
        let exchange = scene.start("GET /text");
        scene.upstream.accept().send(response).unwrap();
        assert_eq!(exchange.reply().json()["error"], "bad_gateway", "{response:?}");
    }
    scene.worker.log().wait_for("ConnectionTerminated");

    // Bound and not listening: the port stays ours, and refuses.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let url = format!("X-Url: http://{}/?key=s3cr3t", socket.local_addr().unwrap());
    assert_eq!(Request::get("/text").header(&url).send(scene.worker.port()).status, 502);

    assert_eq!(scene.start("GET /timeout/20").reply().status, 504);
    assert!(!scene.worker.log().wait_for("timed out").contains("s3cr3t"));
}

#[test]
fn a_proxy_streams_both_ways_and_keeps_each_cookie() {
    let Some(scene) = Scene::new() else { return };
    let (mut upload, mut exchange) =
        scene.request("POST /proxy/").upload(scene.worker.port(), None);
    upload.write("up").unwrap();
    let mut peer = scene.upstream.accept();
    assert_eq!(peer.header("mint-client-address"), None);
    assert_eq!(peer.piece().unwrap(), b"up");
    peer.head("200 OK", &["Transfer-Encoding: chunked", "Set-Cookie: a=1", "Set-Cookie: b=2"]);
    peer.chunk("down").unwrap();
    exchange.expect("down");
    assert_eq!(exchange.head().values("set-cookie"), ["a=1", "b=2"]);
    upload.finish().unwrap();
    assert_eq!(peer.body().unwrap(), b"");
    drop(peer);
    assert!(exchange.reply().cut);
}

#[test]
fn a_reply_that_the_runtime_has_unpacked_no_longer_says_gzip() {
    const HELLO: &[u8] =
        b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xcb\x48\xcd\xc9\xc9\x07\0\x86\xa6\x10\x36\x05\0\0\0";
    let Some(scene) = Scene::new() else { return };
    let exchange = scene.start("GET /proxy/");
    let mut peer = scene.upstream.accept();
    peer.head("200 OK", &["Content-Encoding: gzip", &format!("Content-Length: {}", HELLO.len())]);
    peer.send(HELLO).unwrap();
    let reply = exchange.reply();
    assert_eq!((reply.header("content-encoding"), &*reply.ok()), (None, "hello"));
}

#[test]
fn a_fetch_ends_when_it_is_given_up_or_its_client_leaves() {
    let Some(scene) = Scene::new() else { return };
    let (gate, exchange) = scene.request("POST /abandon").upload(scene.worker.port(), None);
    let mut peer = scene.upstream.accept();
    gate.finish().unwrap();
    assert_eq!(exchange.reply().ok(), "abandoned");
    assert!(peer.is_left());

    let url = format!("X-Url: {}", scene.upstream.url(""));
    let client = scene.worker.leaving_client("/timeout/999999999", &url);
    let mut peer = scene.upstream.accept();
    drop(client);
    assert!(peer.is_left());
}
