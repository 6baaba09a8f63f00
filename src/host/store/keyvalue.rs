//! wasi:keyvalue, as wasmCloud has it. Its engines each refuse some keys, so keys are written as the
//! names of files are.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::bindings::wasi::keyvalue::store;
use super::Change;
use super::record::{self, Record};
use crate::error::Error;

mod bindings {
    wit_bindgen::generate!({ path: "wit/keyvalue.wit", generate_all });
}

pub(crate) struct Bucket(store::Bucket);

impl Bucket {
    pub(crate) async fn open(name: &str) -> Result<Self, Error> {
        store::open(name).map(Self).map_err(|error| match error {
            store::Error::NoSuchStore => Error::internal(format!(
                "store: the host's wasi:keyvalue has no bucket `{name}`; make one, or under \
                 wasmtime build without the feature `keyvalue` and use `--dir`"
            )),
            other => failure(other),
        })
    }

    pub(crate) async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        let record = Record::of(key);
        self.0.get(&record.name).map_err(failure)?.map(|content| record.value(content)).transpose()
    }

    pub(crate) async fn set(&self, key: &str, value: &[u8]) -> Result<(), Error> {
        let record = Record::of(key);
        self.0.set(&record.name, &record.content(value)).map_err(failure)
    }

    pub(crate) async fn delete(&self, key: &str) -> Result<(), Error> {
        self.0.delete(&Record::of(key).name).map_err(failure)
    }

    pub(crate) async fn update(&self, _key: &str, _change: Change<'_>) -> Result<Vec<u8>, Error> {
        Err(Error::internal(
            "store: `update` is refused, as wasi:keyvalue 0.2.0-draft cannot do it atomically; use \
             `get` and `set` if a lost write does no harm, or else another back end than `keyvalue`",
        ))
    }

    pub(crate) async fn keys(
        &self,
        _prefix: &str,
        found: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        let mut cursor = None;
        loop {
            let page = self.0.list_keys(cursor).map_err(failure)?;
            for name in &page.keys {
                let key = record::key(name, || self.0.get(name).map_err(failure))?;
                key.into_iter().for_each(&mut *found);
            }
            cursor = page.cursor;
            if cursor.is_none() {
                return Ok(());
            }
        }
    }
}

fn failure(error: store::Error) -> Error {
    let why = match &error {
        store::Error::NoSuchStore => "there is no such bucket",
        store::Error::AccessDenied => "this component may not use the bucket",
        store::Error::Other(why) => why,
    };
    Error::internal(format!("store: the host's wasi:keyvalue failed: {why}"))
}
