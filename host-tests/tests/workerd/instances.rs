//! The pool: its limits, what it drops, and what an instance is given.

use std::thread;
use std::time::SystemTime;

use host_tests::{Exchange, Guest, Request, Upload, Wasi};
use serde_json::json;

use crate::worker::{Setup, Worker, own_guest};

fn with_flags(flags: &[&str]) -> Option<Worker> {
    Worker::start_with(&own_guest(), Setup { flags, ..Setup::default() })
}

/// How many requests for it the instance that answers has had.
fn visits(worker: &Worker) -> String {
    worker.get("/instance/visits").ok()
}

/// A request that has an instance until its upload is finished.
fn hold(worker: &Worker, name: &str) -> (Upload, Exchange) {
    let held = Request::post(&format!("/instance/hold/{name}")).upload(worker.port(), None);
    worker.log().wait_for(&format!("{name} holds an instance"));
    held
}

#[test]
fn an_instance_is_used_again_unless_it_has_trapped_grown_or_kept_a_request() {
    let Some(worker) = Worker::start(&own_guest()) else { return };
    let assert_is_new = || assert_eq!([visits(&worker), visits(&worker)], ["1", "2"]);
    assert_is_new();

    worker.assert_failed(&worker.get("/instance/panic"), "s3cr3t went wrong");
    assert_is_new();
    worker.assert_failed(&worker.get("/instance/exit"), "exited with the status 1");
    assert_is_new();

    worker.get("/instance/grow/2000000").ok();
    worker.get("/instance/print/a").ok();
    assert_eq!(visits(&worker), "3");
    worker.get("/instance/grow/10000000").ok();
    assert_is_new();

    Request::post("/instance/keep").body("private").chunked(3).send(worker.port()).ok();
    assert_is_new();
}

#[test]
fn with_no_idle_instances_statics_do_not_last() {
    let Some(worker) = with_flags(&["--max-idle=0"]) else { return };
    assert_eq!([visits(&worker), visits(&worker)], ["1", "1"]);
}

#[test]
fn an_instance_never_serves_another_environment() {
    let main = r#"import core from "./core.wasm";
        import { createHandler } from "./host.js";
        const handler = createHandler(core);
        const envOf = (request) => ({ API_KEY: request.headers.get("x-key"), PAGE_SIZE: 1 });
        export default { fetch: (request, _env, context) => handler(request, envOf(request), context) };"#;
    let setup = Setup { main: Some(main), ..Setup::default() };
    let Some(worker) = Worker::start_with(&own_guest(), setup) else { return };
    let get = |path, key| Request::get(path).header(&format!("X-Key: {key}")).send(worker.port());
    for (key, count) in [("a", 1), ("a", 2), ("b", 1), ("a", 1)] {
        assert_eq!(get("/instance/visits", key).json(), count);
        assert_eq!(get("/instance/settings", key).json()["api_key"], key);
    }
}

#[test]
fn a_panic_ends_only_its_own_request() {
    let Some(worker) = Worker::start(&own_guest()) else { return };
    let held = ["ada", "bob"].map(|name| (name, hold(&worker, name)));
    assert_eq!(worker.get("/instance/panic").status, 500);
    for (name, (mut gate, exchange)) in held {
        gate.write(name.to_uppercase()).and_then(|()| gate.finish()).unwrap();
        assert_eq!(exchange.reply().ok(), format!("{name} {}", name.to_uppercase()));
    }
}

#[test]
fn requests_beyond_the_cap_wait_and_those_beyond_the_queue_get_a_503() {
    let flags = ["--max-instances=1", "--max-queue=3", "--max-wait=100000"];
    let Some(worker) = with_flags(&flags) else { return };
    let (gate, held) = hold(&worker, "ada");
    let mut replies = thread::scope(|scope| {
        let clients = [(); 4].map(|()| scope.spawn(|| worker.get("/instance/visits")));
        worker.log().wait_for("every instance is busy");
        gate.finish().unwrap();
        clients.map(|client| client.join().unwrap())
    });
    held.reply().ok();
    replies.sort_by_key(|reply| (reply.status, reply.body.clone()));
    let [served @ .., refused] = replies;
    assert_eq!(served.map(|reply| reply.ok()), ["1", "2", "3"]);
    assert_eq!((refused.status, refused.header("retry-after")), (503, Some("1")));
    assert_eq!(refused.json(), json!({"code": 503, "error": "service_unavailable"}));
}

#[test]
fn a_request_that_waits_too_long_gets_a_503() {
    let Some(worker) = with_flags(&["--max-instances=1", "--max-wait=20"]) else { return };
    let _held = hold(&worker, "ada");
    assert_eq!(worker.get("/instance/visits").status, 503);
}

#[test]
fn a_client_that_leaves_frees_its_instance_or_its_place_in_the_queue() {
    let Some(worker) = with_flags(&["--max-instances=1", "--max-wait=100000"]) else { return };
    for round in 0..3 {
        let start =
            |name| worker.leaving_client(&format!("/streams/forever/{name}"), "Accept: */*");
        let running = start(format!("first-{round}"));
        worker.log().wait_for(&format!("first-{round} sleeps"));
        drop([start(format!("queued-{round}")), running]);
    }
    assert_eq!(visits(&worker), "1");
}

#[test]
fn std_has_its_clocks_randomness_and_standard_streams() {
    let Some(worker) = Worker::start(&own_guest()) else { return };
    let seconds = || SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let (before, now) = (seconds(), worker.get("/instance/now").json().as_u64().unwrap());
    assert!((before - 1..=seconds() + 1).contains(&now), "{now}");
    assert!(worker.get("/instance/nap").json().as_u64().unwrap() >= 20);
    assert_eq!(worker.get("/instance/stdin").ok(), "");

    for text in ["one", "two"] {
        worker.get(&format!("/instance/print/{text}")).ok();
    }
    assert!(!worker.log().wait_for("<two>").contains("<one><two>"));

    let seed_of_a_new_instance = || {
        worker.get("/instance/panic");
        worker.get("/instance/seed").ok()
    };
    assert_ne!(seed_of_a_new_instance(), seed_of_a_new_instance());
}

#[test]
fn futures_wait_side_by_side_and_one_that_spins_starves_no_other() {
    let Some(worker) = Worker::start(&Guest::app("waits", Wasi::P2)) else { return };
    assert_eq!(worker.get("/order").json(), json!(["short", "long"]));
    assert_eq!(worker.get("/race").ok(), "soon");
    assert_eq!(worker.get("/spin").ok(), "slept");
    assert!(worker.get("/sleep/30").json().as_u64().unwrap() >= 30);
    worker.assert_failed(&worker.get("/stuck-later"), "nothing can wake");
}

#[test]
fn vars_and_secrets_are_variables_and_bindings_are_not() {
    let vars = json!({"API_KEY": "schl\u{fc}ssel", "PAGE_SIZE": 25, "SHAPE": {"sides": 3}});
    let options = Some(json!({"bindings": vars, "kvNamespaces": ["STORE"], "d1Databases": ["DB"]}));
    let setup = Setup { options, ..Setup::default() };
    let Some(worker) = Worker::start_with(&own_guest(), setup) else { return };
    let settings = json!({"api_key": "schl\u{fc}ssel", "page_size": 25});
    assert_eq!(worker.get("/instance/settings").json(), settings);
    let names = json!(["MINT_CLIENT_FROM", "API_KEY", "PAGE_SIZE", "SHAPE"]);
    assert_eq!(worker.get("/instance/variables").json(), names);
}

/// The test's `X-Cf` stands for the `request.cf` of Cloudflare, and of a workerd of one's own.
#[test]
fn the_clients_address_and_scheme_are_only_what_the_runtime_vouches_for() {
    let main = r#"import core from "./core.wasm";
        import { createHandler } from "./host.js";
        const handler = createHandler(core);
        const withCf = (request) => new Request(request, { cf: JSON.parse(request.headers.get("x-cf")) });
        export default { fetch: (request, env, context) => handler(withCf(request), env, context) };"#;
    let setup = Setup { main: Some(main), ..Setup::default() };
    let Some(worker) = Worker::start_with(&own_guest(), setup) else { return };
    for (cf, address) in [
        (json!({}), None),
        (json!({"clientIp": "192.0.2.1:4711"}), Some("192.0.2.1")),
        (json!({"colo": "FRA"}), Some("192.0.2.2")),
    ] {
        let request = Request::get("/instance/client")
            .header(&format!("X-Cf: {cf}"))
            .header("CF-Connecting-IP: 192.0.2.2")
            .header("Mint-Client-Address: 203.0.113.7")
            .header("Mint-Client-Scheme: https")
            .header("X-Forwarded-For: 203.0.113.7");
        assert_eq!(request.send(worker.port()).json(), json!([address, "http"]), "{cf}");
    }
}
