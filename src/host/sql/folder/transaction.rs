//! One transaction under the lock. Nothing here awaits, so no other request of the instance runs
//! while the lock is held, and a handler cannot be dropped with it.

use alloc::vec::Vec;
use core::time::Duration;
use std::io;
use std::path::Path;
use std::time::Instant;

use rusqlite::{Connection, OpenFlags};

use super::lock::Lock;
use crate::host::sql::data::{Query, Table};
use crate::host::sql::sqlite;

const HEARTBEAT_PERIOD: Duration = Duration::from_millis(250);
/// How many of SQLite's instructions run between two looks at the clock.
const INSTRUCTIONS_PER_CHECK: i32 = 10_000;

pub(super) enum Outcome {
    Committed(Vec<Table>),
    /// The lock was spent on undoing an earlier holder's transaction, and the queries did not run.
    Recovered,
    /// The lock was lost, and the queries had no effect.
    Evicted,
}

/// An error of SQLite's comes inside the `io::Error`.
pub(super) fn attempt(lock: &Lock, queries: &[&Query]) -> io::Result<Outcome> {
    let outcome = match lock.needs_recovery()? {
        true => lock.recover(|path| roll_back(lock, path)).map(|()| Outcome::Recovered),
        false => {
            lock.link().and_then(|path| commit(lock, &path, queries).map_err(io::Error::other))
        }
    };
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Outcome::Evicted),
        // An eviction can cause any error of SQLite's, as its files vanish or change under it.
        Err(error) if error.get_ref().is_some() && !lock.is_held() => Ok(Outcome::Evicted),
        outcome => outcome,
    }
}

fn commit(lock: &Lock, path: &Path, queries: &[&Query]) -> rusqlite::Result<Outcome> {
    let connection = connect(lock, path)?;
    let (transaction, tables) = sqlite::begin(&connection, queries)?;
    // A transaction that has only read commits without a journal, so nothing else would stop it.
    if !lock.is_held() {
        return Ok(Outcome::Evicted);
    }
    transaction.commit()?;
    Ok(Outcome::Committed(tables))
}

/// SQLite plays a journal back before its first read.
fn roll_back(lock: &Lock, path: &Path) -> io::Result<()> {
    connect(lock, path)
        .and_then(|connection| connection.query_row("PRAGMA schema_version", [], |_| Ok(())))
        .map_err(io::Error::other)
}

pub(super) fn connect(lock: &Lock, path: &Path) -> rusqlite::Result<Connection> {
    // `unix-none` turns SQLite's own locking off.
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags_and_vfs(path, flags, "unix-none")?;
    // A component has no directory for temporary files.
    connection.execute_batch("PRAGMA temp_store = MEMORY")?;

    let (heartbeat, mut last) = (lock.heartbeat(), Instant::now());
    let must_stop = move || {
        if last.elapsed() < HEARTBEAT_PERIOD {
            return false;
        }
        last = Instant::now();
        heartbeat().is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
    };
    connection.progress_handler(INSTRUCTIONS_PER_CHECK, Some(must_stop))?;
    Ok(connection)
}
