//! Many clients at once, and a host that is killed under them.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::channel;
use std::thread;
use std::time::{Duration, SystemTime};
use std::{fs, iter};

use host_tests::{PATIENCE, Process, Request, Wasi, on_both};
use tempfile::TempDir;

use crate::{SERVE, add, assert_only_the_database_is_in, ledger, serve, whole_entries};

on_both!(
    each_of_1000_updates_gets_its_own_count,
    one_of_many_claims_wins,
    kills_lose_no_acknowledged_write,
    clients_that_leave_do_not_block_the_others,
);

/// The folder starts empty, so the first requests also race to apply the migrations.
fn each_of_1000_updates_gets_its_own_count(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    let (port, started) = (server.port(), AtomicU64::new(0));
    let client = || {
        let update = || Request::post("/entries/1").send(port).ok().parse::<u64>().unwrap();
        iter::from_fn(|| (started.fetch_add(1, SeqCst) < 1000).then(update)).collect::<Vec<_>>()
    };
    let mut counts = thread::scope(|scope| {
        [(); 16].map(|()| scope.spawn(client)).map(|client| client.join().unwrap()).concat()
    });
    counts.sort_unstable();
    assert_eq!(counts, Vec::from_iter(1..=1000));
    assert_eq!(whole_entries(port), 1000);
    assert_only_the_database_is_in(folder.path());
}

fn one_of_many_claims_wins(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    let claims = [(); 16].map(|()| Request::post("/names").body(r#""Ada""#).start(server.port()));
    let mut statuses = claims.map(|claim| claim.reply().status);
    statuses.sort_unstable();
    assert_eq!(statuses[..], [&[201][..], &[409; 15]].concat());
}

fn kills_lose_no_acknowledged_write(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let mut acknowledged = 0;
    for round in 0..20 {
        let host = Process::serve(SERVE, &ledger(wasi), folder.path());
        let port = host.port();
        assert!(whole_entries(port) >= acknowledged, "after {round} kills");
        assert_only_the_database_is_in(folder.path());

        let (sender, replies) = channel();
        thread::scope(|scope| {
            for sender in iter::repeat_n(sender, 4) {
                scope.spawn(move || {
                    while let Some(reply) = add().try_send(port).ok().filter(|reply| !reply.cut) {
                        sender.send(reply).unwrap();
                    }
                });
            }
            acknowledged = replies.recv_timeout(PATIENCE).unwrap().ok().parse().unwrap();
            // Each round kills at another point of a write.
            thread::sleep(Duration::from_micros(1300 * round));
            drop(host);
        });
        acknowledged =
            replies.iter().map(|it| it.ok().parse().unwrap()).fold(acknowledged, u64::max);

        // Most rounds make the dead holder's lease look old, which spares the test its two seconds.
        let holders = fs::read_dir(folder.path().join("sql/v1/default.lock")).into_iter().flatten();
        for holder in holders.filter(|_| round % 7 != 0) {
            let holder = fs::File::open(holder.unwrap().path()).unwrap();
            holder.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
    }
    assert!(whole_entries(serve(wasi, folder.path()).port()) >= acknowledged);
    assert_only_the_database_is_in(folder.path());
}

fn clients_that_leave_do_not_block_the_others(wasi: Wasi) {
    let folder = TempDir::new().unwrap();
    let server = serve(wasi, folder.path());
    for round in 0..20 {
        let leaving = add().start(server.port());
        thread::sleep(Duration::from_micros(500 * round));
        drop(leaving);
        add().send(server.port()).ok();
    }
    assert!((20..=40).contains(&whole_entries(server.port())));
}
