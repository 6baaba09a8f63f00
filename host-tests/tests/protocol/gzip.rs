//! gzip through a real host. `tests/compression` has the rules, and another implementation.

use host_tests::{Reply, Request, Wasi, on_both};
use serde_json::json;

use crate::scene::{FULL, PLAIN, Scene, host};

on_both!(
    a_reply_is_packed_and_has_its_length,
    a_packed_stream_is_not_held_back,
    a_fetched_reply_is_unpacked,
    a_coding_that_cannot_be_unpacked_is_named,
    a_proxy_passes_a_packed_reply_on,
);

/// `[1]`, as gzip.
const PACKED: &[u8] = b"\x1f\x8b\x08\0\0\0\0\0\x02\x03\x8b\x36\x8c\x05\0\xb8\x32\x2f\x4c\x03\0\0\0";

fn answer_packed(scene: &Scene, request: Request, coding: &str) -> Reply {
    let exchange = request.start(scene.port());
    let mut peer = scene.upstream.accept();
    let length = format!("Content-Length: {}", PACKED.len());
    peer.head("200 OK", &[&format!("Content-Encoding: {coding}"), &length]);
    peer.send(PACKED).unwrap();
    exchange.reply()
}

fn a_reply_is_packed_and_has_its_length(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let reply = Request::get("/packed/tea").header("Accept-Encoding: gzip").send(scene.port());
    assert_eq!(reply.header("content-encoding"), Some("gzip"));
    assert_eq!(reply.header("content-length"), Some(&*reply.body.len().to_string()));
    assert_eq!(scene.server.post("/packed/gunzip", reply.body).ok(), "tea ".repeat(1000));

    let reply = Request::new("HEAD /packed/tea").header("Accept-Encoding: gzip").send(scene.port());
    let framing = (reply.header("content-encoding"), reply.header("content-length"));
    assert_eq!(framing, (Some("gzip"), None));
}

fn a_packed_stream_is_not_held_back(wasi: Wasi) {
    let server = host(wasi, FULL).start();
    let request = Request::post("/packed/echo").header("Accept-Encoding: gzip");
    let (mut plain_in, mut packed_out) = request.upload(server.port(), None);
    let (mut packed_in, mut plain_out) =
        Request::post("/packed/gunzip").upload(server.port(), None);
    std::thread::spawn(move || {
        while let Some(piece) = packed_out.piece() {
            packed_in.write(piece).unwrap();
        }
        packed_in.finish().unwrap();
    });
    plain_out.expect("hello ");
    for word in ["a", "bb", "ccc"] {
        plain_in.write(word).unwrap();
        plain_out.expect(word);
    }
    plain_in.finish().unwrap();
    assert_eq!(plain_out.reply().ok(), "");
}

fn a_fetched_reply_is_unpacked(wasi: Wasi) {
    let scene = Scene::new(wasi);
    assert_eq!(answer_packed(&scene, scene.request("GET /json"), "gzip").json(), json!([1]));
}

fn a_coding_that_cannot_be_unpacked_is_named(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let reply = answer_packed(&scene, scene.request("GET /json"), "br");
    scene.assert_bad_gateway(&reply, "the Content-Encoding br");
}

#[test]
fn without_the_feature_gzip_is_named_and_so_is_the_feature() {
    let scene = Scene::on(host(Wasi::P2, PLAIN));
    for line in ["GET /json", "GET /text"] {
        let reply = answer_packed(&scene, scene.request(line), "gzip");
        scene.assert_bad_gateway(&reply, "the Content-Encoding gzip");
        scene.assert_bad_gateway(&reply, "the feature `compression`");
    }
}

fn a_proxy_passes_a_packed_reply_on(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let request = scene.request("GET /packed/proxy/");
    let reply = answer_packed(&scene, request.clone().header("Accept-Encoding: gzip"), "gzip");
    assert_eq!((reply.values("content-encoding"), &*reply.body), (vec!["gzip"], PACKED));

    let reply = answer_packed(&scene, request, "gzip");
    assert_eq!((reply.header("content-encoding"), &*reply.ok()), (None, "[1]"));
}
