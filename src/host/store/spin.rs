//! Spin's key-value store.
//!
//! The writers of a key take turns by a [`Lease`], which is built on the store's atomic `increment`.
//! Spin 4.1's compare-and-swap cannot serve: over Redis it reports a swap that lost as one that won,
//! over SQLite it lets every swap of an absent key win, and an instance can make only 256 of them.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use wasi::random::random::get_random_u64;

use self::bindings::wasi::keyvalue::{atomics, store};
use super::Change;
use super::backoff::{Backoff, now};
use crate::error::Error;

mod bindings {
    wit_bindgen::generate!({ path: "wit/spin-store.wit", world: "store", generate_all });
}

/// On WASI 0.3 a read is awaited, so that the instance's other requests go on meanwhile.
#[cfg(feature = "p3")]
mod reads {
    wit_bindgen::generate!({ path: "wit/spin-store.wit", world: "async-reads", generate_all });

    pub(super) use spin::key_value::key_value::{Error, Store};
}

/// What our own keys start with. An app's key that starts so is kept behind `ESCAPED`.
const RESERVED: &str = "mint:";
const ESCAPED: &str = "mint:key:";
const LEASES: &str = "mint:lease:";

/// A lease that stays the same for this long is that of a writer which has died.
const TERM: Duration = Duration::from_secs(10);
/// A holder starts no call later than this, which leaves the call the rest of the term to arrive.
const LAST_CALL: Duration = Duration::from_secs(5);

pub(crate) struct Bucket {
    bucket: store::Bucket,
    #[cfg(feature = "p3")]
    reads: reads::Store,
}

impl Bucket {
    pub(crate) async fn open(name: &str) -> Result<Self, Error> {
        let refused = |error| {
            let advice = match error {
                store::Error::AccessDenied => {
                    "add it to the component's `key_value_stores` in spin.toml"
                }
                store::Error::NoSuchStore => "define it in the file of `--runtime-config-file`",
                store::Error::Other(_) => return failure(error),
            };
            Error::internal(format!("store: Spin does not open the store `{name}`; {advice}"))
        };
        Ok(Self {
            bucket: store::open(name).map_err(refused)?,
            #[cfg(feature = "p3")]
            reads: reads::Store::open(name.into()).await.map_err(read_failure)?,
        })
    }

    pub(crate) async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        cfg_select! {
            feature = "p3" => self.reads.get(stored(key).into()).await.map_err(read_failure),
            _ => self.bucket.get(&stored(key)).map_err(failure),
        }
    }

    pub(crate) async fn set(&self, key: &str, value: &[u8]) -> Result<(), Error> {
        Lease::take(&self.bucket, key).await?.write(|| self.bucket.set(&stored(key), value))
    }

    pub(crate) async fn delete(&self, key: &str) -> Result<(), Error> {
        Lease::take(&self.bucket, key).await?.write(|| self.bucket.delete(&stored(key)))
    }

    pub(crate) async fn update(&self, key: &str, change: Change<'_>) -> Result<Vec<u8>, Error> {
        let lease = Lease::take(&self.bucket, key).await?;
        let value = change(self.bucket.get(&stored(key)).map_err(failure)?)?;
        lease.write(|| self.bucket.set(&stored(key), &value))?;
        Ok(value)
    }

    pub(crate) async fn keys(
        &self,
        _prefix: &str,
        found: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        let mut cursor = None;
        loop {
            let page = self.bucket.list_keys(cursor.as_deref()).map_err(failure)?;
            for name in page.keys {
                match name.strip_prefix(ESCAPED) {
                    Some(key) => found(key.into()),
                    None if name.starts_with(RESERVED) => {}
                    None => found(name),
                }
            }
            cursor = page.cursor;
            if cursor.is_none() {
                return Ok(());
            }
        }
    }
}

fn stored(key: &str) -> Cow<'_, str> {
    if key.starts_with(RESERVED) { format!("{ESCAPED}{key}").into() } else { key.into() }
}

/// The turn to write one key. It is a counter, which is absent or 0 while nobody has the turn.
///
/// A writer adds a random number, and has the turn if the sum shows that nobody else added first.
/// Dropping the lease deletes the counter. It is never held across an await.
struct Lease<'a> {
    bucket: &'a store::Bucket,
    counter: String,
    began: Duration,
}

impl<'a> Lease<'a> {
    async fn take(bucket: &'a store::Bucket, key: &str) -> Result<Self, Error> {
        let counter = format!("{LEASES}{key}");
        let add = |number| atomics::increment(bucket, &counter, number).map_err(failure);
        let mut backoff = Backoff::new();
        let (mut seen, mut since) = (0, now());
        loop {
            let sum = if bucket.exists(&counter).map_err(failure)? { add(0)? } else { 0 };
            if sum != seen {
                (seen, since) = (sum, now());
            }
            if sum == 0 || now().saturating_sub(since) > TERM {
                // With 40 bits, millions of these can be added before the sum overflows.
                let (own, began) = ((get_random_u64() >> 24) as i64 + 1, now());
                let before = add(own)?.wrapping_sub(own);
                if before == 0 || before == sum {
                    return Ok(Self { bucket, counter, began });
                }
            }
            backoff.pause().await?;
        }
    }

    fn age(&self) -> Duration {
        now().saturating_sub(self.began)
    }

    fn write(self, call: impl FnOnce() -> Result<(), store::Error>) -> Result<(), Error> {
        if self.age() > LAST_CALL {
            return Err(Error::internal(format!(
                "store: nothing was written, as the store or the function of `update` took over {} s",
                LAST_CALL.as_secs()
            )));
        }
        call().map_err(failure)?;
        if self.age() > TERM {
            return Err(Error::internal(format!(
                "store: Spin's store took over {} s to write, and may have replaced a later write",
                TERM.as_secs()
            )));
        }
        Ok(())
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        // Any later, the counter may be another writer's. One that is left is taken over in time.
        if self.age() <= LAST_CALL {
            let _ = self.bucket.delete(&self.counter);
        }
    }
}

fn failure(error: store::Error) -> Error {
    let why = match &error {
        store::Error::NoSuchStore => "there is no such store",
        store::Error::AccessDenied => "this component may not use it",
        store::Error::Other(why) => why,
    };
    Error::internal(format!("store: Spin's store failed: {why}"))
}

#[cfg(feature = "p3")]
fn read_failure(error: reads::Error) -> Error {
    failure(match error {
        reads::Error::StoreTableFull => store::Error::Other("too many stores are open".into()),
        reads::Error::NoSuchStore => store::Error::NoSuchStore,
        reads::Error::AccessDenied => store::Error::AccessDenied,
        reads::Error::Other(why) => store::Error::Other(why),
    })
}
