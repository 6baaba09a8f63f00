//! Waiting for a database's lock, and saying what to do when its folder fails.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::time::Duration;
use std::fs;
use std::hash::RandomState;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use rusqlite::ErrorCode;

use super::lock::{self, Lock};
use super::transaction::{self, Outcome};
use crate::host::sql::data::{Query, Table};

/// The version of the layout, and the directory within `sql` that holds the databases.
const VERSION: &str = "v1";

/// How long the others wait for a holder that has died.
const FIRST_LEASE: Duration = Duration::from_secs(2);
/// How long a call waits for the lock in all.
const PATIENCE: Duration = Duration::from_secs(60);
const LONGEST_PAUSE: Duration = Duration::from_millis(500);
/// Looking at the holder costs more than trying the lock, so only one try in so many does.
const TRIES_PER_LOOK: u32 = 8;

pub(crate) struct Database {
    mount: PathBuf,
    file: PathBuf,
}

impl Database {
    #[cfg(target_family = "wasm")]
    pub(crate) fn open(name: &str) -> Result<Self, String> {
        Ok(Self::within(Path::new("/data"), name))
    }

    pub(super) fn within(mount: &Path, name: &str) -> Self {
        Self { mount: mount.into(), file: mount.join(format!("sql/{VERSION}/{name}.db")) }
    }

    pub(crate) async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String> {
        self.run_until_committed(queries).await.map_err(|error| explain(&error))
    }

    async fn run_until_committed(&self, queries: &[&Query]) -> io::Result<Vec<Table>> {
        let (began, mut lease) = (Instant::now(), FIRST_LEASE);
        loop {
            match transaction::attempt(&self.lock(lease, began).await?, queries)? {
                Outcome::Committed(tables) => return Ok(tables),
                Outcome::Recovered => {}
                // The lease was too short for this disk, or for this load.
                Outcome::Evicted => lease = (2 * lease).min(PATIENCE),
            }
        }
    }

    async fn lock(&self, lease: Duration, began: Instant) -> io::Result<Lock> {
        let mut tries = 0_u32;
        while began.elapsed() < PATIENCE {
            let (random, tried_at) = (RandomState::new().hash_one(tries), Instant::now());
            match Lock::take(&self.file, random, lease) {
                Ok(Some(lock)) => return Ok(lock),
                Ok(None) => {}
                Err(error) if error.kind() == ErrorKind::NotFound => self.make_directories()?,
                Err(error) => return Err(error),
            }
            tries += 1;
            let pause = pause(tries, tried_at.elapsed(), random);
            if tries.is_multiple_of(TRIES_PER_LOOK) {
                lock::evict_expired(&self.file)?;
            }
            crate::host::timer(pause).await;
        }
        Err(io::Error::other(format!(
            "other requests kept it busy for {} seconds: look for a statement that is very slow",
            PATIENCE.as_secs()
        )))
    }

    fn make_directories(&self) -> io::Result<()> {
        if !self.mount.is_dir() {
            return Err(io::Error::other(
                "there is no folder to keep it in: start the host with `--dir FOLDER::/data`",
            ));
        }
        let root = self.mount.join("sql");
        fs::create_dir_all(&root)?;
        for entry in fs::read_dir(&root)? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            let is_version = name.strip_prefix('v').is_some_and(|rest| rest.parse::<u32>().is_ok());
            if is_version && name != VERSION {
                return Err(io::Error::other(format!(
                    "/data/sql has the layout {name}, and this app reads {VERSION}: upgrade mint-wasi"
                )));
            }
        }
        fs::create_dir_all(root.join(VERSION))
    }
}

/// A random pause in proportion to what a try costs. On a busy machine a try is slow, so the waiters
/// try less often and leave the processor to the holder.
fn pause(tries: u32, cost: Duration, random: u64) -> Duration {
    let longest = cost.max(Duration::from_micros(100)) * 30 * tries.min(10);
    longest.min(LONGEST_PAUSE) * (random % 100) as u32 / 100
}

fn explain(error: &io::Error) -> String {
    const FULL: &str = "free some space on the disk of the folder behind /data";
    const READ_ONLY: &str = "the folder behind /data is read-only: let the host write to it";
    const UNUSABLE: &str =
        "check that the folder behind /data has free space, and that the host may write to it";

    let of_sqlite = error.get_ref().and_then(|inner| inner.downcast_ref::<rusqlite::Error>());
    let advice = match (of_sqlite.and_then(rusqlite::Error::sqlite_error_code), error.kind()) {
        (Some(ErrorCode::DiskFull), _) => FULL,
        (Some(ErrorCode::ReadOnly), _) => READ_ONLY,
        (Some(ErrorCode::CannotOpen | ErrorCode::SystemIoFailure), _) => UNUSABLE,
        (_, ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge) => FULL,
        (_, ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => READ_ONLY,
        (_, ErrorKind::Unsupported) => "the folder behind /data must allow hard links",
        _ if error.raw_os_error().is_some() => UNUSABLE,
        _ => return error.to_string(),
    };
    format!("{error}: {advice}")
}
