//! A lock on a database file that is safe to take away from its holder.
//!
//! WASI has no file locks, and cannot tell a dead instance from a slow one. So a holder that shows
//! no sign of life for the length of its lease is evicted, and eviction is made harmless:
//!
//! - A holder has a directory of its own, `NAME.lock/TOKEN`, and opens the database through a hard
//!   link in it. SQLite therefore keeps its rollback journal there too.
//! - SQLite must create the journal before it writes, and deletes it in order to commit. Once the
//!   directory is gone, it can do neither.
//! - A journal that is found in the directory is moved to `NAME.db-journal`. Its writer may still
//!   have the database open, so the next holder replaces the file with a copy, and rolls that back.
//!
//! Every step of a holder passes through its directory, so none can take effect after an eviction.
//! The clock decides only when to evict, and never whether that is safe.

use alloc::format;
use alloc::vec::Vec;
use core::time::Duration;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The names within a holder's directory.
const LINK: &str = "db";
const JOURNAL: &str = "db-journal";
const COPY: &str = "copy";
const HEARTBEAT: &str = "alive";

/// How much of the database is copied and synced between two heartbeats.
const COPY_STEP: u64 = 4 << 20;

/// The right to use one database, until this is dropped or evicted.
pub(super) struct Lock {
    database: PathBuf,
    directory: PathBuf,
}

impl Lock {
    /// Takes the lock of the file `database`, or gives `None` if another has it. `token` is random.
    pub(super) fn take(database: &Path, token: u64, lease: Duration) -> io::Result<Option<Self>> {
        let gate = gate_of(database);
        match fs::create_dir(&gate) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => return Ok(None),
            outcome => outcome?,
        }
        let directory = gate.join(format!("{token:016x}-{}", lease.as_millis()));
        let lock = Self { database: database.into(), directory };
        // A waiter may remove the gate while it is empty, and so let a second taker through. Each
        // looks for the other after it has made its directory, so at most one finds itself alone.
        let is_alone = fs::create_dir(&lock.directory)
            .and_then(|()| entries(&gate))
            .map(|holders| holders == [lock.directory.as_path()]);
        Ok((unless_missing(is_alone)? == Some(true)).then_some(lock))
    }

    /// Gives the path at which to open the database, which is made if there is none.
    pub(super) fn link(&self) -> io::Result<PathBuf> {
        let link = self.directory.join(LINK);
        if unless_missing(fs::hard_link(&self.database, &link))?.is_none() {
            self.open_or_create()?;
            fs::hard_link(&self.database, &link)?;
        }
        Ok(link)
    }

    /// To SQLite, an empty file is an empty database.
    fn open_or_create(&self) -> io::Result<File> {
        File::options().read(true).write(true).create(true).truncate(false).open(&self.database)
    }

    /// Whether the [link](Self::link) is still there, and so no eviction has begun.
    pub(super) fn is_held(&self) -> bool {
        self.directory.join(LINK).exists()
    }

    /// A function that renews the lease, and fails after an eviction.
    pub(super) fn heartbeat(&self) -> impl Fn() -> io::Result<()> + use<> {
        let file = self.directory.join(HEARTBEAT);
        // This sets the modification time of the directory.
        move || File::create(&file).map(drop).and_then(|()| fs::remove_file(&file))
    }

    /// Whether an earlier holder left a transaction unfinished.
    pub(super) fn needs_recovery(&self) -> io::Result<bool> {
        journal_of(&self.database).try_exists()
    }

    /// Undoes the unfinished transaction. `roll_back` gets a database with its journal beside it.
    ///
    /// The journal may be taken away at any point, so the lock is not fit for other work afterwards.
    pub(super) fn recover(&self, roll_back: impl Fn(&Path) -> io::Result<()>) -> io::Result<()> {
        self.replace_database_with_a_copy()?;
        let journal = self.directory.join(JOURNAL);
        fs::rename(journal_of(&self.database), &journal)?;
        roll_back(&self.link()?)?;
        // SQLite leaves a journal that starts with a zero, whose writer had not yet changed the
        // database. It also leaves one that it failed to look at, and that one must be kept.
        let Some(left) = unless_missing(File::open(&journal))? else { return Ok(()) };
        let mut start = Vec::new();
        left.take(1).read_to_end(&mut start)?;
        if let [] | [0] = start[..] { fs::remove_file(journal) } else { Ok(()) }
    }

    /// The old writer may change pages during the copy, but only those that its journal holds.
    fn replace_database_with_a_copy(&self) -> io::Result<()> {
        let (path, heartbeat) = (self.directory.join(COPY), self.heartbeat());
        let (original, mut copy) = (self.open_or_create()?, File::create(&path)?);
        while io::copy(&mut (&original).take(COPY_STEP), &mut copy)? > 0 {
            copy.sync_data()?;
            heartbeat()?;
        }
        fs::rename(path, &self.database)
    }
}

impl Drop for Lock {
    /// What cannot be removed now is evicted when its lease ends.
    fn drop(&mut self) {
        let _ = fs::remove_file(self.directory.join(LINK));
        if fs::remove_dir(&self.directory).is_err() {
            let _ = evict(&self.database, &self.directory);
        }
        let _ = fs::remove_dir(gate_of(&self.database));
    }
}

/// Frees the lock of `database` if its holder's lease has run out. Any waiter may call this.
pub(super) fn evict_expired(database: &Path) -> io::Result<()> {
    let gate = gate_of(database);
    for holder in unless_missing(entries(&gate))?.unwrap_or_default() {
        unless_missing(match lease_of(&holder) {
            Some(lease) => age(&holder)
                .and_then(|age| if age > lease { evict(database, &holder) } else { Ok(()) }),
            // A file manager has left a file of its own here.
            None => fs::remove_file(&holder),
        })?;
    }
    // This fails while there is a holder.
    let _ = fs::remove_dir(gate);
    Ok(())
}

pub(super) fn evict(database: &Path, holder: &Path) -> io::Result<()> {
    // The link goes first, as that is how a holder tells an eviction from a fault.
    unless_missing(fs::remove_file(holder.join(LINK)))?;
    for file in entries(holder)? {
        // Either this rename or the holder's commit gets the journal, and the other fails.
        unless_missing(match file.ends_with(JOURNAL) {
            true => fs::rename(file, journal_of(database)),
            false => fs::remove_file(file),
        })?;
    }
    match fs::remove_dir(holder) {
        // The holder is alive, and has made a file since it was listed.
        Err(error) if error.kind() == ErrorKind::DirectoryNotEmpty => Ok(()),
        outcome => outcome,
    }
}

fn gate_of(database: &Path) -> PathBuf {
    database.with_extension("lock")
}

fn journal_of(database: &Path) -> PathBuf {
    database.with_extension("db-journal")
}

fn lease_of(holder: &Path) -> Option<Duration> {
    let (_token, milliseconds) = holder.file_name()?.to_str()?.split_once('-')?;
    milliseconds.parse().ok().map(Duration::from_millis)
}

/// A time in the future counts as age too, so that a clock that is set back prolongs no lease.
fn age(path: &Path) -> io::Result<Duration> {
    let modified = fs::metadata(path)?.modified()?;
    Ok(SystemTime::now().duration_since(modified).unwrap_or_else(|ahead| ahead.duration()))
}

fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect()
}

/// `None` if a file was not there. Others remove files at any time, so that is seldom an error.
fn unless_missing<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some),
    }
}
