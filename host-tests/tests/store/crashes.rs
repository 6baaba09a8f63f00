//! A host that is killed under writes.

use std::collections::BTreeMap;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;
use std::{fs, thread};

use host_tests::{PATIENCE, Process, Request, Wasi, on_both};
use tempfile::TempDir;

use crate::app::{CLAIMS, RECORDS, count, get, guest, names, put, request, serve};

on_both!(twenty_kills_lose_no_acknowledged_write, any_write_sweeps_the_claims_of_the_dead);

/// A value takes several calls to write, so a kill can fall between them.
const SIZE: usize = 150_000;

/// What each key may hold: the last write that was acknowledged, or one that was under way.
type Allowed = BTreeMap<String, Vec<Option<Vec<u8>>>>;

/// Sets and deletes keys of its own until the host is gone.
fn write(port: u16, writer: &str, acknowledged: &Sender<()>) -> Allowed {
    let mut allowed = Allowed::new();
    for turn in 0_u32.. {
        let key = format!("{writer}-{}", turn % 3);
        let value = (turn % 5 != 4).then(|| turn.to_le_bytes().repeat(SIZE / 4));
        let sent = match &value {
            Some(value) => request("PUT /value", &key).body(value.clone()),
            None => request("DELETE /value", &key),
        };
        let values = allowed.entry(key).or_insert(vec![None]);
        if answer(&sent, port).is_none() {
            values.push(value);
            break;
        }
        *values = vec![value];
        acknowledged.send(()).unwrap();
    }
    allowed
}

/// The body of a whole 200, or `None` if the host is gone.
fn answer(request: &Request, port: u16) -> Option<String> {
    request.try_send(port).ok().filter(|reply| !reply.cut).map(|reply| reply.ok())
}

/// Counts until the host is gone, and gives the last count that was acknowledged.
fn keep_counting(port: u16) -> Option<u64> {
    let counts = std::iter::from_fn(|| answer(&Request::post("/count"), port));
    counts.last().map(|count| count.parse().unwrap())
}

fn assert_holds(port: u16, allowed: &Allowed) {
    for (key, values) in allowed {
        assert!(values.contains(&get(port, key)), "{key} is lost or torn");
    }
}

fn twenty_kills_lose_no_acknowledged_write(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let start = || Process::serve(env!("CARGO_BIN_EXE_serve"), &guest(wasi), folder.path());
    let (mut host, mut all) = (start(), Allowed::new());
    let mut counted = count(host.port());
    for round in 0..20 {
        let port = host.port();
        let (acknowledged, writes) = channel();
        let counters = [(); 2].map(|()| thread::spawn(move || keep_counting(port)));
        let writers = ["a", "b", "c"].map(|name| {
            let acknowledged = acknowledged.clone();
            thread::spawn(move || write(port, &format!("{round}{name}"), &acknowledged))
        });
        for _ in 0..5 + round {
            writes.recv_timeout(PATIENCE).expect("writes go on");
        }
        thread::sleep(Duration::from_micros(round * 300));
        drop(host);

        let allowed = writers.into_iter().flat_map(|writer| writer.join().unwrap()).collect();
        let highest = counters.into_iter().filter_map(|counter| counter.join().unwrap()).max();
        let highest = highest.unwrap_or(counted);
        host = start();
        assert_holds(host.port(), &allowed);
        // Each of the two counters may have made one update that it never heard of.
        counted = count(host.port());
        assert!((highest + 1..=highest + 3).contains(&counted), "{counted} follows {highest}");
        all.extend(allowed);
    }
    assert_holds(host.port(), &all);

    // A write waits for a claim on its key to expire, so after these none can be left.
    for key in all.keys() {
        request("DELETE /value", key).send(host.port()).ok();
    }
    assert_eq!(names(folder.path().join(CLAIMS)), [""; 0]);
    assert_eq!(names(folder.path().join(RECORDS)), ["count"]);
}

fn any_write_sweeps_the_claims_of_the_dead(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    put(server.port(), "key", "old").ok();
    let claims = folder.path().join(CLAIMS);
    // The last is from a clock that was ahead by centuries.
    for name in ["other.1000.00", "key.1000.01", "key.99999999999999.02"] {
        fs::create_dir(claims.join(name)).unwrap();
        fs::write(claims.join(name).join("record"), "half").unwrap();
    }
    assert_eq!(get(server.port(), "key").unwrap(), b"old");
    put(server.port(), "key", "new").ok();
    assert_eq!(names(claims), [""; 0]);
    assert_eq!(names(folder.path().join(RECORDS)), ["key"]);
}
