//! An instance that ends, or a client that leaves, in the middle of a streamed reply.

use host_tests::{Host, Reply, Request, Wasi, on_both};

use crate::scene::{FULL, NO_STD, PLAIN, Scene, host};

on_both!(
    an_instance_that_ends_itself_cuts_the_reply,
    an_allocation_that_may_fail_leaves_the_reply_whole,
    a_handler_whose_client_has_left_is_not_resumed,
);

pub const OUT_OF_MEMORY: [&str; 3] = ["large-allocation", "small-allocations", "in-a-read"];
pub const WITH_STD: [&str; 3] = ["panic-with-another-hook", "abort", "exit"];

pub fn die(port: u16, how: &str) -> Reply {
    let (mut gate, mut exchange) = Request::post(&format!("/die/{how}")).upload(port, None);
    exchange.expect("half");
    gate.write("now").unwrap();
    // The host may have closed the connection by now.
    let _ = gate.write([0; 50_000]).and_then(|()| gate.finish());
    exchange.reply()
}

#[track_caller]
fn assert_cut(host: Host, ways: &[&str]) {
    // std fetches the environment when memory has run out, and `wasmtime serve` always has one.
    let server = host.env("GREETING", "hi").reuse(1).start();
    for how in ways {
        let reply = die(server.port(), how);
        assert!(reply.cut && reply.body.is_empty(), "{how}: {reply:?}");
    }
}

fn an_instance_that_ends_itself_cuts_the_reply(wasi: Wasi) {
    assert_cut(host(wasi, FULL), &[OUT_OF_MEMORY, WITH_STD].concat());
}

/// The features change only how an instance ends, so one version of WASI is enough.
#[test]
fn it_does_so_without_the_runtime_and_without_std() {
    assert_cut(host(Wasi::P2, PLAIN), &[OUT_OF_MEMORY, WITH_STD].concat());
    assert_cut(host(Wasi::P2, NO_STD), &OUT_OF_MEMORY);
}

fn an_allocation_that_may_fail_leaves_the_reply_whole(wasi: Wasi) {
    let server = host(wasi, FULL).start();
    let (gate, mut exchange) = Request::post("/die/not").upload(server.port(), None);
    exchange.expect("half");
    gate.finish().unwrap();
    assert_eq!(exchange.reply().ok(), "whole");
}

fn a_handler_whose_client_has_left_is_not_resumed(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let mut client =
        scene.connect(&format!("GET /wait HTTP/1.1\r\nX-Url: {}", scene.upstream.url("")));
    let mut peer = scene.upstream.accept();
    peer.chunked_head();
    client.read_until("waiting");
    client.leave();
    // The guest may have left by itself.
    let _ = peer.chunk("news");

    assert!(peer.is_left());
    assert_eq!(scene.server.log().wait_for("\n"), "dropped where it waited\n");
}

/// On WASI 0.3, wasmtime has no way to ask again and again.
#[test]
fn on_p2_it_is_dropped_without_waiting_for_its_wait_to_end() {
    let scene = Scene::new(Wasi::P2);
    scene.start("GET /nap").expect("asleep");
    scene.server.log().wait_for("dropped where it waited");
}
