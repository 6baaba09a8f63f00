//! `Store` on KV and on D1.

use std::thread;

use serde_json::{Value, json};

use crate::worker::{Setup, Worker, own_guest};

/// It lets the test at the KV namespace itself: a POST to `/raw` fills it, and a GET lists it.
const MAIN: &str = r#"import core from "./core.wasm";
    import { createHandler } from "./host.js";
    const handler = createHandler(core);
    async function fetch(request, env, context) {
      if (!request.url.endsWith("/raw")) return handler(request, env, context);
      const put = request.method === "POST" ? Object.entries(await request.json()) : [];
      await Promise.all(put.map(([name, value]) => env.STORE.put(name, value)));
      const all = (await env.STORE.list()).keys.map(async ({ name }) => [name, await env.STORE.get(name)]);
      return Response.json(Object.fromEntries(put.length > 0 ? [] : await Promise.all(all)));
    }
    export default { fetch };"#;

/// The store `default` is on KV. The store `on-d1` is in the database that `Sql` has.
fn start() -> Option<Worker> {
    let databases = json!({"DB": "shared", "STORE_ON_D1": "shared"});
    let options = Some(json!({"kvNamespaces": ["STORE"], "d1Databases": databases}));
    Worker::start_with(&own_guest(), Setup { options, main: Some(MAIN), ..Setup::default() })
}

#[test]
fn any_text_is_a_key_and_any_bytes_a_value() {
    let Some(worker) = start() else { return };
    let short =
        ["", ".", "..", "../x", "A", "a", "a\0b", "a\nb", "%", "%%", "%25", "a b?#", "\u{feff}"];
    let mut keys = short.map(String::from).to_vec();
    // KV's names are cut at 400 bytes, of which the store's name takes 11.
    keys.extend([388, 389, 390, 512, 1023].map(|length| "k".repeat(length)));
    keys.extend(["k".repeat(1023) + "z", "\0".repeat(1024), "\u{1f980}".repeat(256)]);
    keys.sort();
    for store in ["default", "on-d1"] {
        let call = |name: &str, body: Value| worker.post(&format!("/store/{store}/{name}"), body);
        let value = |at: usize| [b'\n', 0, 0xff].repeat(at);
        for (at, key) in keys.iter().enumerate() {
            assert_eq!(call("get", json!(key)).status, 404);
            call("set", json!([key, [1]])).ok();
            call("set", json!([key, value(at)])).ok();
        }
        for prefix in ["", "a", "a\0", "%", &"k".repeat(390), &"k".repeat(600), "\u{1f980}", "none"]
        {
            let wanted = Vec::from_iter(keys.iter().filter(|key| key.starts_with(prefix)));
            assert_eq!(call("keys", json!(prefix)).json(), json!(wanted), "{store} {prefix:?}");
        }
        for (at, key) in keys.iter().enumerate() {
            let reply = call("get", json!(key));
            assert_eq!((reply.status, reply.body), (200, value(at)), "{store} {key:?}");
            call("delete", json!(key)).ok();
        }
        assert_eq!(call("keys", json!("")).json(), json!([]));
    }
}

#[test]
fn a_listing_goes_on_past_a_page_of_the_binding() {
    let Some(worker) = start() else { return };
    let keys = Vec::from_iter((1000..2010).map(|number| number.to_string()));
    let entries = keys.iter().map(|key| (format!("v1/default/{key}"), json!("")));
    worker.post("/raw", Value::Object(entries.collect())).ok();
    assert_eq!(worker.post("/store/default/keys", json!("")).json(), json!(keys));

    assert_eq!(worker.post("/store/on-d1/keys", json!("")).json(), json!([]));
    let fill = "WITH RECURSIVE numbers(n) AS (VALUES (1000) UNION SELECT n + 1 FROM numbers WHERE n < 2009)
        INSERT INTO mint_store_v1 SELECT 'on-d1', CAST(n AS BLOB), x'' FROM numbers";
    worker.post("/sql/changes", json!([fill])).ok();
    assert_eq!(worker.post("/store/on-d1/keys", json!("")).json(), json!(keys));
}

#[test]
fn update_is_atomic_on_d1_and_refused_on_kv() {
    let Some(worker) = start() else { return };
    let count = || worker.post("/store/on-d1/count", json!("hits")).ok().parse::<u32>().unwrap();
    let mut counts = thread::scope(|scope| {
        let clients = [(); 8].map(|()| scope.spawn(|| [(); 8].map(|()| count())));
        clients.map(|client| client.join().unwrap()).concat()
    });
    counts.sort();
    assert_eq!(counts, Vec::from_iter(1..=64));

    let refused = worker.post("/store/default/count", json!("hits"));
    worker.assert_failed(&refused, "`update` is refused, as Workers KV cannot do it atomically");
    let unbound = worker.post("/store/page-cache/get", json!("key"));
    worker.assert_failed(&unbound, "no KV or D1 binding named STORE_PAGE_CACHE");
}

/// Users have data in these formats, so this test must never change.
#[test]
fn version_1_of_each_format_is_read_and_written() {
    let Some(worker) = start() else { return };
    let long = "k".repeat(500) + "\n";
    let hash = "b9661fc3c9235580e203e2759fb9c747d26bb20402ca0feef996118ef92d56b5";
    let long_name = format!("v1/default/{}%%{hash}", &long[..389]);
    let kv = json!({
        "v1/default/": "empty",
        "v1/default/caf\u{e9}/100%25%00": "short",
        long_name: format!("{}%0A\nlong", &long[..500]),
    });
    let entries = [("", "empty"), ("caf\u{e9}/100%\0", "short"), (&long, "long")];
    worker.post("/raw", kv.clone()).ok();
    for (key, value) in entries {
        assert_eq!(worker.post("/store/default/get", json!(key)).ok(), value);
        worker.post("/store/default/delete", json!(key)).ok();
        worker.post("/store/default/set", json!([key, value.as_bytes()])).ok();
    }
    assert_eq!(worker.get("/raw").json(), kv);

    let d1 = [
        "CREATE TABLE mint_store_v1 (
            store TEXT NOT NULL, key BLOB NOT NULL, value BLOB NOT NULL, PRIMARY KEY (store, key))",
        "INSERT INTO mint_store_v1 VALUES ('on-d1', x'6100', x'3431')",
    ];
    worker.post("/sql/changes", json!(d1)).ok();
    assert_eq!(worker.post("/store/on-d1/count", json!("a\0")).ok(), "42");
    let select = "SELECT quote(key), quote(value) FROM mint_store_v1 WHERE store IN (?, ?)";
    let rows = worker.post("/sql/pairs", json!([select, "on-d1", null])).json();
    assert_eq!(rows, json!([["X'6100'", "X'3432'"]]));
}
