//! `wasmtime serve`, if it is on `PATH`. Version 49 has ways that the embedded host has not.

use std::process::Command;
use std::time::Duration;

use host_tests::{Request, Wasi, on_both};

use crate::daemon::Daemon;
use crate::deaths::{OUT_OF_MEMORY, WITH_STD, die};
use crate::scene::{FULL, MEMORY_CAP, guest};
use crate::tool;
use crate::upstream::Upstream;

on_both!(no_body_is_cut_in_silence);

fn no_body_is_cut_in_silence(wasi: Wasi) {
    let Some(wasmtime) = tool::find("wasmtime") else { return };
    let wasm = guest(wasi, FULL).wasm();
    let server = Daemon::start(|port| {
        let mut serve = Command::new(wasmtime);
        serve.args(["serve", "-Scli", &format!("-Wmax-memory-size={MEMORY_CAP}")]);
        // A request must not go to an instance that is about to die.
        serve.arg("--max-instance-reuse-count=1");
        serve.arg(format!("--addr=127.0.0.1:{port}")).arg(wasm);
        serve
    });
    a_request_with_both_lengths_is_whole_or_refused(server.port);
    a_fetched_body_that_comes_late_is_whole_or_fails_by_its_length(server.port);
    // This host ends a dead instance's reply cleanly on WASI 0.3 too.
    for how in [OUT_OF_MEMORY, WITH_STD].concat() {
        let reply = die(server.port, how);
        assert!(reply.cut, "{how}: {reply:?}");
    }
}

/// This host leaves the `Content-Length` in a chunked message.
fn a_request_with_both_lengths_is_whole_or_refused(port: u16) {
    for length in [0, 2, 5] {
        let request = Request::post("/number").header(&format!("Content-Length: {length}"));
        let reply = request.body("12345").chunked(2).send(port);
        assert!((length != 5 && reply.status == 400) || reply.ok() == "12345", "{reply:?}");
    }
}

/// On WASI 0.3 this host closes the connection if the future of the request's sending is dropped.
fn a_fetched_body_that_comes_late_is_whole_or_fails_by_its_length(port: u16) {
    let upstream = Upstream::listen();
    for path in ["/text", "/proxy/"] {
        for length in [0, 2, 5] {
            let exchange =
                Request::get(path).header(&format!("X-Url: {}", upstream.url(""))).start(port);
            let mut peer = upstream.accept();
            peer.head(
                "200 OK",
                &[&format!("Content-Length: {length}"), "Transfer-Encoding: chunked"],
            );
            for chunk in ["12", "34", "5", ""] {
                // This only gives a guest that would stop early the time to do so.
                std::thread::sleep(Duration::from_millis(30));
                // The guest leaves once it has seen too much.
                let _ = peer.chunk(chunk);
            }
            let reply = exchange.reply();
            let has_failed = length != 5 && (reply.cut || reply.status == 502);
            assert!(has_failed || reply.ok() == "12345", "{path}, {length}: {reply:?}");
        }
    }
}
