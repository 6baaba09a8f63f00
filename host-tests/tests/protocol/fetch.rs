//! What a fetch puts on the wire.

use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use host_tests::{Host, Request, State, Wasi, on_both};
use wasmtime::StoreContextMut;
use wasmtime::component::{Accessor, Resource};
use wasmtime_wasi_http::{RequestOptions, p2, p3};

use crate::scene::{FULL, Scene, host};

on_both!(
    the_hosts_timeouts_do_not_end_a_fetch_before_ours,
    every_character_of_a_path_or_a_query_arrives,
    a_url_that_cannot_be_sent_is_named,
    a_body_of_unknown_length_is_sent_with_any_method,
    a_request_without_a_body_is_not_sent_as_chunked,
    a_get_with_a_body_past_the_limit_is_refused,
);

/// In place of sending a request, this host tells the test its options and traps.
fn spying(host: Host, seen: Sender<Option<RequestOptions>>) -> Host {
    use p2::bindings::http::types as p2_types;
    use p3::bindings::http::types as p3_types;
    type P2Arguments = (Resource<p2_types::OutgoingRequest>, Option<Resource<RequestOptions>>);
    type P2Result = Result<Resource<p2_types::FutureIncomingResponse>, p2_types::ErrorCode>;
    type P3Result = Result<Resource<p3::Response>, p3_types::ErrorCode>;

    host.link(move |linker| {
        linker.allow_shadowing(true);
        let (p2_seen, p3_seen) = (seen.clone(), seen.clone());
        linker.instance("wasi:http/outgoing-handler@0.2.12")?.func_wrap(
            "handle",
            move |store: StoreContextMut<'_, State>, (_, options): P2Arguments| {
                p2_seen.send(options.map(|options| *store.data().table.get(&options).unwrap()))?;
                Err::<(P2Result,), _>(wasmtime::format_err!("not sent"))
            },
        )?;
        linker.instance("wasi:http/client@0.3.0")?.func_wrap_concurrent(
            "send",
            move |accessor: &Accessor<State>, (request,): (Resource<p3::Request>,)| {
                let options = accessor.with(|mut store| {
                    store.data_mut().table.get(&request).unwrap().options.as_deref().copied()
                });
                p3_seen.send(options).unwrap();
                Box::pin(async { Err::<(P3Result,), _>(wasmtime::format_err!("not sent")) })
            },
        )
    })
}

/// A slow upload has no deadline, so this holds without a timeout too.
fn the_hosts_timeouts_do_not_end_a_fetch_before_ours(wasi: Wasi) {
    let (sender, seen) = channel();
    let server = spying(host(wasi, FULL), sender).reuse(1).start();
    for path in ["/patient", "/text"] {
        Request::get(path)
            .header(&format!("X-Url: http://{}", server.address()))
            .send(server.port());
        let options = seen.try_recv().unwrap().expect("the request has options");
        for timeout in
            [options.connect_timeout, options.first_byte_timeout, options.between_bytes_timeout]
        {
            assert!(timeout > Some(Duration::from_secs(3600)), "{path}: {timeout:?}");
        }
    }
}

fn every_character_of_a_path_or_a_query_arrives(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let all: String =
        (' '..='~').filter(|mark| !mark.is_alphanumeric() && !"?#".contains(*mark)).collect();
    let url = scene.upstream.url(&format!("/{all}\té?{all}?\té"));
    let exchange = Request::get("/text").header(&format!("X-Url: {url}")).start(scene.port());
    let mut peer = scene.upstream.accept();
    assert_eq!(
        peer.line,
        "GET /%20!%22$%&'()*+,-./:;%3C=%3E@[%5C]^_%60{|}~%09%C3%A9\
         ?%20!%22$%&'()*+,-./:;%3C=%3E@[%5C]^_`{|}~?%09%C3%A9"
    );
    peer.answer("200 OK", "fetched");
    assert_eq!(exchange.reply().ok(), "fetched");
}

fn a_url_that_cannot_be_sent_is_named(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for (url, why) in [
        (scene.upstream.url("é/"), "not ASCII"),
        (scene.upstream.url(" x/"), "the URL's host or port"),
        (scene.upstream.url(&"/a".repeat(35_000)), "too long"),
    ] {
        let reply = Request::get("/text").header(&format!("X-Url: {url}")).send(scene.port());
        scene.assert_bad_gateway(&reply, why);
    }
    assert!(!scene.upstream.was_called());
}

fn a_body_of_unknown_length_is_sent_with_any_method(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for method in ["GET", "HEAD", "DELETE", "OPTIONS", "POST", "QUERY"] {
        let request = scene.request(&format!("{method} /proxy/")).body("a search").chunked(3);
        let exchange = request.start(scene.port());
        let mut peer = scene.upstream.accept();
        assert_eq!(peer.body().unwrap(), b"a search", "{method}");
        peer.answer("200 OK", "");
        assert_eq!(exchange.reply().ok(), "");
    }
    let exchange = scene.start("GET /stream-in-get");
    let mut peer = scene.upstream.accept();
    assert_eq!(peer.body().unwrap(), b"from a stream");
    peer.answer("200 OK", "");
    assert_eq!(exchange.reply().ok(), "");
}

fn a_request_without_a_body_is_not_sent_as_chunked(wasi: Wasi) {
    let scene = Scene::new(wasi);
    for method in ["GET", "HEAD", "DELETE", "OPTIONS", "PURGE", "POST", "PUT", "PATCH"] {
        let exchange = scene.start(&format!("{method} /proxy/"));
        let mut peer = scene.upstream.accept();
        let length = (!matches!(method, "GET" | "HEAD")).then_some("0");
        let framing = (peer.header("transfer-encoding"), peer.header("content-length"));
        assert_eq!(framing, (None, length), "{method}");
        peer.answer("200 OK", "");
        assert_eq!(exchange.reply().ok(), "");
    }
}

fn a_get_with_a_body_past_the_limit_is_refused(wasi: Wasi) {
    let scene = Scene::new(wasi);
    let request = scene.request("GET /proxy/").body(vec![0; (5 << 20) + 1]).chunked(100_000);
    assert_eq!(request.send(scene.port()).json()["error"], "body_too_large");
    assert!(!scene.upstream.was_called());
}
