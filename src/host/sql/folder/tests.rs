//! Evictions of a holder that is alive, at the moments where that could do harm.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::time::Duration;
use std::path::PathBuf;
use std::{format, fs, thread, vec};

use tempfile::TempDir;

use super::database::Database;
use super::lock::{self, Lock};
use super::transaction::{self, Outcome};
use crate::host::native::{World, block_on};
use crate::host::sql::data::{Query, Value, Verb};

/// Each row fills a page, so that a transaction that is half there shows in their sum.
const ROWS: i64 = 40;

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.run("CREATE TABLE cells (count, padding)");
        folder.run(&format!(
            "WITH numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT {ROWS})
             INSERT INTO cells SELECT 0, zeroblob(3000) FROM numbers"
        ));
        folder
    }

    fn file(&self) -> PathBuf {
        self.0.path().join("sql/v1/test.db")
    }

    fn run(&self, text: &str) -> Option<Value> {
        let database = Database::within(self.0.path(), "test");
        let tables = block_on(&World::current(), database.run(&[&query(text)])).unwrap();
        tables.into_iter().flat_map(|table| table.rows).flatten().next()
    }

    fn take(&self, token: u64, lease: Duration) -> Option<Lock> {
        Lock::take(&self.file(), token, lease).unwrap()
    }

    /// Evicts whoever has the lock, however fresh its lease.
    fn evict(&self) {
        let holders = fs::read_dir(self.file().with_extension("lock"));
        for holder in holders.into_iter().flatten().flatten() {
            // The holder may have left by itself.
            let _ = lock::evict(&self.file(), &holder.path());
        }
    }

    #[track_caller]
    fn assert_whole_with(&self, count: i64) {
        let sum = self.run("SELECT sum(count) FROM cells");
        assert!(matches!(sum, Some(Value::Integer(sum)) if sum == ROWS * count), "{sum:?}");
        let check = self.run("PRAGMA integrity_check");
        assert!(matches!(&check, Some(Value::Text(text)) if text == "ok"), "{check:?}");
        let files = fs::read_dir(self.file().parent().unwrap()).unwrap();
        assert_eq!(files.map(|file| file.unwrap().path()).collect::<Vec<_>>(), [self.file()]);
    }
}

fn query(text: &str) -> Query {
    Query { text: text.to_string(), parameters: vec![], verb: Verb::Other }
}

const LONG: Duration = Duration::from_secs(3600);
const ADD_ONE: &str = "UPDATE cells SET count = count + 1";
/// With so small a cache, SQLite writes pages to the database before the commit.
const WRITE_EARLY: &str = "PRAGMA cache_size = 1; BEGIN; UPDATE cells SET count = 1000";

#[test]
fn lock_has_one_holder_and_outlasts_a_look_at_its_lease() {
    let folder = Folder::new();
    let first = folder.take(1, LONG).unwrap();
    lock::evict_expired(&folder.file()).unwrap();
    assert!(folder.take(2, LONG).is_none());
    drop(first);
    assert!(folder.take(2, LONG).is_some());
}

#[test]
fn evicted_writer_can_neither_commit_nor_touch_what_others_wrote() {
    for ending in ["COMMIT", "ROLLBACK", "UPDATE cells SET count = 2000; COMMIT"] {
        let folder = Folder::new();
        let before = fs::read(folder.file()).unwrap();
        let lock = folder.take(1, Duration::ZERO).unwrap();
        let writer = transaction::connect(&lock, &lock.link().unwrap()).unwrap();
        writer.execute_batch(WRITE_EARLY).unwrap();
        assert!(fs::read(folder.file()).unwrap() != before, "the database is half written");

        folder.run(ADD_ONE);
        assert!(writer.execute_batch(ending).is_err() || ending == "ROLLBACK", "{ending}");
        drop((writer, lock));
        folder.assert_whole_with(1);
    }
}

#[test]
fn evicted_writer_whose_pages_are_still_in_memory_cannot_commit() {
    let folder = Folder::new();
    let lock = folder.take(1, Duration::ZERO).unwrap();
    let writer = transaction::connect(&lock, &lock.link().unwrap()).unwrap();
    writer.execute_batch("BEGIN; UPDATE cells SET count = 1000").unwrap();
    folder.run(ADD_ONE);
    assert!(writer.execute_batch("COMMIT").is_err());
    folder.assert_whole_with(1);
}

#[test]
fn evicted_reader_cannot_start_to_write() {
    let folder = Folder::new();
    let lock = folder.take(1, Duration::ZERO).unwrap();
    let reader = transaction::connect(&lock, &lock.link().unwrap()).unwrap();
    folder.run(ADD_ONE);
    assert!(reader.execute_batch(ADD_ONE).is_err());
    assert!(matches!(transaction::attempt(&lock, &[&query(ADD_ONE)]), Ok(Outcome::Evicted)));
    folder.assert_whole_with(1);
}

#[test]
fn recovery_that_does_not_finish_is_done_again() {
    let folder = Folder::new();
    let lock = folder.take(1, LONG).unwrap();
    let writer = transaction::connect(&lock, &lock.link().unwrap()).unwrap();
    writer.execute_batch(WRITE_EARLY).unwrap();
    folder.evict();
    lock::evict_expired(&folder.file()).unwrap();

    let second = folder.take(2, LONG).unwrap();
    let lose_the_lock = |_: &_| {
        folder.evict();
        Ok(())
    };
    second.recover(lose_the_lock).unwrap();
    assert!(second.needs_recovery().unwrap());
    lock::evict_expired(&folder.file()).unwrap();

    // SQLite takes a journal that it cannot look at for one that is not there.
    folder.take(3, LONG).unwrap().recover(|_| Ok(())).unwrap();
    folder.assert_whole_with(0);
}

#[test]
fn stray_file_in_the_lock_does_not_block_it() {
    let folder = Folder::new();
    fs::create_dir(folder.file().with_extension("lock")).unwrap();
    fs::write(folder.file().with_extension("lock").join(".DS_Store"), "").unwrap();
    folder.assert_whole_with(0);
}

#[test]
fn evictions_at_any_moment_neither_lose_nor_repeat_a_write() {
    let (folder, done) = (Folder::new(), AtomicBool::new(false));
    thread::scope(|scope| {
        scope.spawn(|| {
            // The pauses grow and start again, so that some are too short for any disk and some not.
            for step in (0..40).cycle().take_while(|_| !done.load(SeqCst)) {
                thread::sleep(Duration::from_secs_f64(50e-6 * 1.25_f64.powi(step)));
                folder.evict();
            }
        });
        let write = || (0..50).for_each(|_| drop(folder.run(ADD_ONE)));
        let outcomes = [(); 4].map(|()| scope.spawn(write)).map(|writer| writer.join());
        done.store(true, SeqCst);
        assert!(outcomes.iter().all(Result::is_ok));
    });
    folder.assert_whole_with(200);
}
