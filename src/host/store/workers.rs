//! A Worker's KV namespace or D1 database. The npm package finds the binding, and owns the format of
//! what is kept in it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::bindings::mint::workers::store as host;
use super::Change;
use super::backoff::Backoff;
use crate::error::Error;

mod bindings {
    wit_bindgen::generate!({ path: "wit/workers.wit", world: "with-store", std_feature });
}

pub(crate) struct Bucket {
    name: String,
    can_swap: bool,
}

impl Bucket {
    pub(crate) async fn open(name: &str) -> Result<Self, Error> {
        Ok(Self { can_swap: host::open(name).map_err(failure)?, name: name.into() })
    }

    pub(crate) async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        host::get(&self.name, key).map_err(failure)
    }

    pub(crate) async fn set(&self, key: &str, value: &[u8]) -> Result<(), Error> {
        host::set(&self.name, key, value).map_err(failure)
    }

    pub(crate) async fn delete(&self, key: &str) -> Result<(), Error> {
        host::delete(&self.name, key).map_err(failure)
    }

    /// D1 keeps no transaction open while `change` runs, so a write that lost a race starts again.
    pub(crate) async fn update(&self, key: &str, change: Change<'_>) -> Result<Vec<u8>, Error> {
        if !self.can_swap {
            return Err(Error::internal(format!(
                "store: `update` is refused, as Workers KV cannot do it atomically; bind the store \
                 `{}` to a D1 database, or use `get` and `set` if a lost write does no harm",
                self.name
            )));
        }
        let mut backoff = Backoff::new();
        loop {
            let old = self.get(key).await?;
            let new = change(old.clone())?;
            if host::swap(&self.name, key, old.as_deref(), &new).map_err(failure)? {
                return Ok(new);
            }
            backoff.pause().await?;
        }
    }

    pub(crate) async fn keys(
        &self,
        prefix: &str,
        found: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        let mut cursor = None;
        loop {
            let page = host::keys(&self.name, prefix, cursor.as_deref()).map_err(failure)?;
            page.keys.into_iter().for_each(&mut *found);
            cursor = page.cursor;
            if cursor.is_none() {
                return Ok(());
            }
        }
    }
}

fn failure(why: String) -> Error {
    Error::internal(format!("store: {why}"))
}
