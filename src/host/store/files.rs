//! A store in the host's folder `/data`, with a file for each key. docs/state.md describes the format.
//!
//! A record is only ever replaced whole, by a rename, so a reader just reads it. Writers take turns
//! by a [`Claim`].

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use super::Change;
use super::backoff::{Backoff, now};
use super::claim::{Claim, Rivals, Writer};
use super::disk::{Disk, ErrorCode, Fault, if_there};
use super::record::{self, Record};
use crate::error::Error;

/// The folder inside a store's own, which says what format it has.
const VERSION: &str = "v1";
/// How long a first attempt may take, and so about how long a killed host keeps a key waiting.
const TERM: Duration = Duration::from_secs(1);
/// More than the first line of a record with the longest key.
const HEADER: usize = 4096;

pub(crate) struct Bucket {
    disk: Disk,
    /// The folder of this store, and the two inside its version's.
    home: String,
    records: String,
    claims: String,
}

impl Bucket {
    pub(crate) async fn open(name: &str) -> Result<Self, Error> {
        Ok(Self {
            disk: Disk::open()?,
            home: format!("store/{name}"),
            records: format!("store/{name}/{VERSION}/records"),
            claims: format!("store/{name}/{VERSION}/claims"),
        })
    }

    pub(crate) async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        let value = self.read(&Record::of(key))?;
        if value.is_none() {
            self.check_version()?;
        }
        Ok(value)
    }

    pub(crate) async fn set(&self, key: &str, value: &[u8]) -> Result<(), Error> {
        let record = Record::of(key);
        let (path, content) = (self.path(&record.name), record.content(value));
        self.write(&record, &mut |claim| claim.replace(&path, &content).map_err(Fault::explain))
            .await
    }

    pub(crate) async fn delete(&self, key: &str) -> Result<(), Error> {
        let record = Record::of(key);
        let path = self.path(&record.name);
        self.write(&record, &mut |claim| claim.remove(&path).map_err(Fault::explain)).await
    }

    pub(crate) async fn update(&self, key: &str, change: Change<'_>) -> Result<Vec<u8>, Error> {
        let record = Record::of(key);
        let (path, mut value) = (self.path(&record.name), Vec::new());
        let mut attempt = |claim: Claim<'_>| {
            value = change(self.read(&record)?)?;
            claim.replace(&path, &record.content(&value)).map_err(Fault::explain)
        };
        self.write(&record, &mut attempt).await?;
        Ok(value)
    }

    pub(crate) async fn keys(
        &self,
        _prefix: &str,
        found: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        let mut failure = None;
        let listed = self.disk.list(&self.records, |name| {
            match record::key(&name, || self.content(&name, HEADER)) {
                Ok(key) => key.into_iter().for_each(&mut *found),
                Err(error) => failure = Some(error),
            }
        });
        if if_there(listed).map_err(Fault::explain)?.is_none() {
            self.check_version()?;
        }
        failure.map_or(Ok(()), Err)
    }

    fn path(&self, name: &str) -> String {
        format!("{}/{name}", self.records)
    }

    fn content(&self, name: &str, enough: usize) -> Result<Option<Vec<u8>>, Error> {
        if_there(self.disk.read(&self.path(name), enough)).map_err(Fault::explain)
    }

    fn read(&self, record: &Record) -> Result<Option<Vec<u8>>, Error> {
        self.content(&record.name, usize::MAX)?.map(|content| record.value(content)).transpose()
    }

    /// Runs `attempt` with a claim until it says that it has made its change, and returns once that
    /// is on the disk.
    async fn write(
        &self,
        record: &Record,
        attempt: &mut dyn FnMut(Claim<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let writer = Writer::new(&self.disk, &self.claims, &record.name);
        let (mut backoff, began) = (Backoff::new(), now());
        loop {
            // A write that has taken long so far is on a slow or busy host, and needs a longer claim.
            let term = TERM + now().saturating_sub(began);
            if let Some(claim) = self.sole_claim(&writer, term).await? {
                if attempt(claim)? {
                    return self.disk.sync_folder(&self.records).map_err(Fault::explain);
                }
                // The claim was taken away, or else the folder that it renames into is missing.
                if !self.disk.exists(&self.records).map_err(Fault::explain)? {
                    self.make_folders()?;
                }
            }
            // Looking without a claim keeps those who wait out of the way of older writers.
            backoff.pause().await?;
            while writer.rivals().map_err(Fault::explain)? == Rivals::SomeOlder {
                backoff.pause().await?;
            }
        }
    }

    /// Makes a claim and waits until it is the only one, or gives way to an older writer.
    async fn sole_claim<'a>(
        &self,
        writer: &Writer<'a>,
        term: Duration,
    ) -> Result<Option<Claim<'a>>, Error> {
        let claim = match if_there(writer.claim(term)).map_err(Fault::explain)? {
            Some(claim) => claim,
            None => {
                self.make_folders()?;
                writer.claim(term).map_err(Fault::explain)?
            }
        };
        let mut backoff = Backoff::new();
        loop {
            match writer.rivals().map_err(Fault::explain)? {
                Rivals::None => return Ok(Some(claim)),
                Rivals::AllYounger => backoff.pause().await?,
                Rivals::SomeOlder => return Ok(None),
            }
        }
    }

    /// The folder of claims comes last, so a writer that finds it knows the others to be on the disk.
    fn make_folders(&self) -> Result<(), Error> {
        self.check_version()?;
        let version = format!("{}/{VERSION}", self.home);
        for path in ["store", &self.home, &version, &self.records, &self.claims] {
            let parent = path.rsplit_once('/').map_or(".", |(parent, _)| parent);
            match self.disk.make_folder(path) {
                Ok(()) | Err(Fault { code: ErrorCode::Exist, .. }) => self.disk.sync_folder(parent),
                Err(fault) => Err(fault),
            }
            .map_err(Fault::explain)?;
        }
        Ok(())
    }

    /// Keeps a store of another format from passing for an empty one.
    fn check_version(&self) -> Result<(), Error> {
        let mut other = None;
        let listed = self.disk.list(&self.home, |name| {
            let number = name.strip_prefix('v').and_then(|number| number.parse::<u32>().ok());
            if number.is_some() && name != VERSION {
                other = Some(name);
            }
        });
        if_there(listed).map_err(Fault::explain)?;
        other.map_or(Ok(()), |other| {
            Err(Error::internal(format!(
                "store: /data/{} has the format {other}, and this build knows only {VERSION}; build \
                 the app with a newer mint-wasi",
                self.home
            )))
        })
    }
}
