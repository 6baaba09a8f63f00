//! The right to change one record, which any other writer can take away.
//!
//! A claim is a folder with a name that is never used again. Its writer changes the record by one
//! rename, out of that folder or into it, so a writer whose folder has been removed can change nothing.
//!
//! A writer makes its claim, then lists all claims, and reads the record only if no other claim on it
//! is left. Of two writers, the one that lists later sees the other's claim unless that is gone. So
//! the other has either made its change before this one reads, or can never make it.
//!
//! Of two claims that meet, the younger writer's is withdrawn, so no writer waits for ever.
//!
//! A claim's name says when it expires, and until then others wait rather than remove it. Nothing
//! else depends on the time: a wrong clock, or a slow writer, only causes another attempt.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use wasi::random::random::get_random_u64;

use super::disk::{Disk, ErrorCode, Fault, if_there};

/// A claim that expires later than this from now was made before the clock was set back.
const LONGEST_TERM: Duration = Duration::from_secs(30);

/// Dropping it removes its folder.
pub(super) struct Claim<'a> {
    disk: &'a Disk,
    path: String,
}

/// One write, through all its attempts.
pub(super) struct Writer<'a> {
    disk: &'a Disk,
    /// The folder of all claims.
    claims: &'a str,
    record: &'a str,
    /// When it began, and a random number, so that the older of two writers sorts first.
    rank: String,
}

/// The other claims in force on a record.
#[derive(PartialEq)]
pub(super) enum Rivals {
    None,
    AllYounger,
    SomeOlder,
}

impl<'a> Writer<'a> {
    pub(super) fn new(disk: &'a Disk, claims: &'a str, record: &'a str) -> Self {
        Self { disk, claims, record, rank: format!("{:012x}{:016x}", clock(), get_random_u64()) }
    }

    /// Makes a claim that lasts for `term`. It may be used once there are no [rivals](Self::rivals).
    pub(super) fn claim(&self, term: Duration) -> Result<Claim<'a>, Fault> {
        let expiry = clock().saturating_add(term.min(LONGEST_TERM).as_millis() as u64);
        let (claims, record, rank) = (self.claims, self.record, &self.rank);
        let path = format!("{claims}/{record}.{expiry}.{rank}-{:016x}", get_random_u64());
        self.disk.make_folder(&path)?;
        Ok(Claim { disk: self.disk, path })
    }

    /// On the way, this removes the expired claims of every record, which are all that a killed host
    /// leaves behind.
    pub(super) fn rivals(&self) -> Result<Rivals, Fault> {
        let mut names = Vec::new();
        self.disk.list(self.claims, |name| names.push(name))?;
        let now = clock();
        let in_force = now..=now.saturating_add(LONGEST_TERM.as_millis() as u64);
        let mut rivals = Rivals::None;
        for name in &names {
            let Some((record, expiry, rank)) = parse(name) else { continue };
            if rank == self.rank {
                continue;
            }
            if !in_force.contains(&expiry) {
                let revoked = revoke(self.disk, &format!("{}/{name}", self.claims));
                // Only a claim on the same record has to be gone before this writer may go on.
                if record == self.record {
                    revoked?;
                }
            } else if record == self.record && rivals != Rivals::SomeOlder {
                rivals = if rank < &*self.rank { Rivals::SomeOlder } else { Rivals::AllYounger };
            }
        }
        Ok(rivals)
    }
}

impl Claim<'_> {
    /// Gives the record at `path` this content. It is false if the claim has been taken away.
    pub(super) fn replace(self, path: &str, content: &[u8]) -> Result<bool, Fault> {
        let file = file_in(&self.path);
        let replaced = self.disk.write(&file, content).and_then(|()| self.disk.rename(&file, path));
        Ok(if_there(replaced)?.is_some())
    }

    /// Removes the record at `path`. It is false if the claim has been taken away.
    pub(super) fn remove(self, path: &str) -> Result<bool, Fault> {
        let is_moved = if_there(self.disk.rename(path, &file_in(&self.path)))?.is_some();
        Ok(is_moved || !self.disk.exists(path)?)
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        // If this fails, the claim expires and a later writer removes it.
        let _ = revoke(self.disk, &self.path);
    }
}

/// The record, the expiry and the writer's rank in a claim's name.
fn parse(name: &str) -> Option<(&str, u64, &str)> {
    let (record, rest) = name.split_once('.')?;
    let (expiry, rank) = rest.split_once('.')?;
    Some((record, expiry.parse().ok()?, rank.split('-').next()?))
}

fn revoke(disk: &Disk, claim: &str) -> Result<(), Fault> {
    match disk.remove_folder(claim) {
        // A writer puts one file into its folder, once, so the folder now stays empty.
        Err(Fault { code: ErrorCode::NotEmpty | ErrorCode::Exist, .. }) => {
            if_there(disk.remove_file(&file_in(claim)))?;
            if_there(disk.remove_folder(claim)).map(drop)
        }
        other => if_there(other).map(drop),
    }
}

/// The new content on its way in, or the deleted one on its way out.
fn file_in(claim: &str) -> String {
    format!("{claim}/record")
}

/// Milliseconds since 1970, on the clock that all the hosts of one machine share.
fn clock() -> u64 {
    let now = wasi::clocks::wall_clock::now();
    now.seconds.saturating_mul(1000).saturating_add((now.nanoseconds / 1_000_000).into())
}
