//! The app `stores`, and the checks that hold on every back end.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::{fs, thread};

use host_tests::{Guest, Host, Reply, Request, Server, Wasi};
use serde_json::json;

/// The folders of the store `default`, inside the host's.
pub const RECORDS: &str = "store/default/v1/records";
pub const CLAIMS: &str = "store/default/v1/claims";

pub fn guest(wasi: Wasi) -> Guest {
    Guest::app("stores", wasi).feature("store")
}

pub fn host(wasi: Wasi) -> Host {
    Host::new(guest(wasi).component())
}

pub fn serve(wasi: Wasi, folder: &Path) -> Server {
    host(wasi).dir(folder, "/data").start()
}

/// `line`, such as `GET /value`, with `key` in its query.
pub fn request(line: &str, key: &str) -> Request {
    let key: String = key.bytes().map(|byte| format!("%{byte:02x}")).collect();
    Request::new(&format!("{line}?key={key}"))
}

#[track_caller]
pub fn get(port: u16, key: &str) -> Option<Vec<u8>> {
    let reply = request("GET /value", key).send(port);
    assert!(matches!(reply.status, 200 | 404) && !reply.cut, "{key:?}: {reply:?}");
    (reply.status == 200).then_some(reply.body)
}

pub fn put(port: u16, key: &str, value: impl Into<Vec<u8>>) -> Reply {
    request("PUT /value", key).body(value).send(port)
}

#[track_caller]
pub fn count(port: u16) -> u64 {
    Request::post("/count").send(port).ok().parse().unwrap()
}

/// The names in a folder, in order.
pub fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let name = |entry: PathBuf| entry.file_name().unwrap().to_str().unwrap().to_owned();
    let entries = fs::read_dir(folder).unwrap().map(|entry| name(entry.unwrap().path()));
    entries.collect::<BTreeSet<_>>().into_iter().collect()
}

/// 16 clients, spread over `ports`, make 1000 updates of a value that is absent at first.
pub fn assert_each_update_gets_its_own_count(ports: &[u16]) {
    let sent = AtomicU64::new(0);
    let client = |port| {
        let turns = std::iter::repeat_with(|| sent.fetch_add(1, SeqCst));
        turns.take_while(|&turn| turn < 1000).map(|_| count(port)).collect::<Vec<_>>()
    };
    let mut counts: Vec<_> = thread::scope(|scope| {
        let ports = ports.iter().cycle().take(16);
        let clients: Vec<_> = ports.map(|&port| scope.spawn(move || client(port))).collect();
        clients.into_iter().flat_map(|client| client.join().unwrap()).collect()
    });
    counts.sort_unstable();
    assert_eq!(counts, Vec::from_iter(1..=1000));
    assert_eq!(get(ports[0], "count").unwrap(), b"1000");
}

/// Each key has its own value, is listed in order, and goes when it is deleted. The store is empty
/// before and after.
pub fn assert_any_text_is_a_key(port: u16) {
    let short = [
        "",
        " ",
        ".",
        "..",
        "../x",
        "../../../../x",
        "/x",
        "a/b",
        "a\\b",
        "A",
        "a",
        "a\0b",
        "a\nb",
        "=",
        "=41",
        "%41",
        "*",
        "\u{e9}",
        "e\u{301}",
        "🦀",
        "con",
        "nul",
        "x.1.2",
        "mint:lease:a",
        "mint:key:a",
    ];
    let mut keys = BTreeSet::from(short.map(String::from));
    keys.extend([159, 160, 161, 255, 256, 512, 1024].map(|length| "k".repeat(length)));
    keys.extend(["k".repeat(1023) + "K", "\0".repeat(1024), "é".repeat(512), "/.".repeat(512)]);

    let listed = |prefix: &str| request("GET /keys", prefix).send(port).json();
    for key in &keys {
        put(port, key, format!("of {key}")).ok();
    }
    assert_eq!(listed(""), json!(keys));
    assert_eq!(listed(&"k".repeat(1000)), json!(["k".repeat(1023) + "K", "k".repeat(1024)]));
    for key in &keys {
        assert_eq!(get(port, key), Some(format!("of {key}").into_bytes()));
        request("DELETE /value", key).send(port).ok();
        assert_eq!(get(port, key), None);
    }
    request("DELETE /value", "absent").send(port).ok();
    assert_eq!(request("GET /keys", "").send(port).json(), json!([]));
}
