//! The back ends of `Store`. Each is a `Bucket` with these async methods, which fail with a 500:
//!
//! - `open(name)`;
//! - `get(key)`, `set(key, bytes)` and `delete(key)`;
//! - `update(key, change)`, which gives the bytes that it wrote, or refuses if it cannot be atomic;
//! - `keys(prefix, found)`, which calls `found` with at least the keys that have the prefix, in any
//!   order and any number of times.
//!
//! Names and keys have been checked by then. Natively the back end is always `memory`. In a
//! component it is the first of `spin`, `workers` and `keyvalue` whose feature is on, or else `files`.

use alloc::vec::Vec;

use crate::error::Error;

cfg_select! {
    not(target_family = "wasm") => {
        mod memory;
        pub(crate) use memory::Bucket;
    }
    feature = "spin" => {
        mod backoff;
        mod spin;
        pub(crate) use spin::Bucket;
    }
    feature = "workers" => {
        mod backoff;
        mod workers;
        pub(crate) use workers::Bucket;
    }
    feature = "keyvalue" => {
        mod keyvalue;
        mod record;
        pub(crate) use keyvalue::Bucket;
    }
    _ => {
        mod backoff;
        mod claim;
        mod disk;
        mod files;
        mod record;
        pub(crate) use files::Bucket;
    }
}

/// Makes a key's new value of its old one. An error leaves the key as it is.
type Change<'a> = &'a mut dyn FnMut(Option<Vec<u8>>) -> Result<Vec<u8>, Error>;
