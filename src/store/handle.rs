use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::keys::Keys;
use crate::decode::json::parse;
use crate::error::{Error, shorten};
use crate::extract::Extractor;
use crate::host::store::Bucket;
use crate::message::Request;
use crate::respond::json::encode;

const MAX_NAME: usize = 64;

/// Values by key, which outlive the request, the instance and the host (feature `store`).
///
/// As an argument it is the store named `default`. Values are kept as JSON, or as they are by the
/// `_bytes` methods. Every failure of the store is a 500 whose cause only the log shows.
///
/// ```
/// use mint_wasi::{Error, Json, Path, Store, h};
///
/// h! {
///     "GET /notes" => async |store: Store| store.keys("note/").limit(100).await,
///     "GET /notes/{id}" => async |store: Store, Path(id): Path<u32>| {
///         store.get::<String>(&format!("note/{id}")).await
///     },
///     "POST /notes" => add,
/// }
///
/// async fn add(store: Store, Json(text): Json<String>) -> Result<u32, Error> {
///     let id = store.update("last-id", |id: Option<u32>| id.unwrap_or(0) + 1).await?;
///     store.set(&format!("note/{id}"), &text).await?;
///     Ok(id)
/// }
/// ```
#[derive(Clone)]
pub struct Store(Rc<Bucket>);

impl Store {
    /// The longest key, in bytes. Any text up to this length is a key, the empty one too.
    pub const MAX_KEY: usize = 1024;

    /// Opens a store by its name, which is 1 to 64 of `a-z`, `0-9`, `-` and `_`.
    pub async fn open(name: &str) -> Result<Self, Error> {
        let is_allowed = |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_');
        if !(1..=MAX_NAME).contains(&name.len()) || !name.bytes().all(is_allowed) {
            return Err(Error::internal(format!(
                "store: the name {:?} is not 1 to {MAX_NAME} of a-z, 0-9, `-` and `_`",
                shorten(name)
            )));
        }
        Ok(Self(Rc::new(Bucket::open(name).await?)))
    }

    /// The value of `key`, if it has one.
    pub async fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Error> {
        self.get_bytes(key).await?.map(|bytes| from_json(key, &bytes)).transpose()
    }

    /// Gives `key` a value, in place of any other.
    pub async fn set<T: Serialize + ?Sized>(&self, key: &str, value: &T) -> Result<(), Error> {
        self.set_bytes(key, encode(value)?).await
    }

    /// Removes `key`. It is no error if it is not there.
    pub async fn delete(&self, key: &str) -> Result<(), Error> {
        self.0.delete(checked(key)?).await
    }

    /// The keys that start with `prefix`, in the order of their bytes. Await it for all of them.
    pub fn keys(&self, prefix: &str) -> Keys {
        Keys::new(self.0.clone(), prefix)
    }

    /// Replaces the value of `key` by what `change` makes of it, and gives the new value. No other
    /// write to that key comes between, from any request or host.
    ///
    /// Other writers of the key wait for `change`, and it may be run again, so it should be quick and
    /// have no other effect. A back end that cannot do this, such as `keyvalue`, refuses.
    pub async fn update<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        mut change: impl FnMut(Option<T>) -> T,
    ) -> Result<T, Error> {
        self.try_update(key, |old| Ok(change(old))).await
    }

    /// As [`update`](Self::update), but `change` may refuse. Then nothing is written, and its error
    /// comes back as it is.
    ///
    /// ```
    /// use mint_wasi::{Error, HttpError, Path, Store};
    ///
    /// async fn book(store: Store, Path((seat, name)): Path<(u32, String)>) -> Result<String, Error> {
    ///     let take = |holder| match holder {
    ///         None => Ok(name.clone()),
    ///         Some(_) => Err(HttpError::new(409, "seat_taken").into()),
    ///     };
    ///     store.try_update(&format!("seat/{seat}"), take).await
    /// }
    /// ```
    pub async fn try_update<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        mut change: impl FnMut(Option<T>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut newest = None;
        let mut change_json = |old: Option<Vec<u8>>| {
            let value = change(old.map(|bytes| from_json(key, &bytes)).transpose()?)?;
            Ok(encode(newest.insert(value))?.into_bytes())
        };
        self.0.update(checked(key)?, &mut change_json).await?;
        newest.ok_or_else(|| Error::internal("store: `update` wrote no value"))
    }

    /// As [`get`](Self::get), for bytes.
    pub async fn get_bytes(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        self.0.get(checked(key)?).await
    }

    /// As [`set`](Self::set), for bytes.
    pub async fn set_bytes(&self, key: &str, value: impl AsRef<[u8]>) -> Result<(), Error> {
        self.0.set(checked(key)?, value.as_ref()).await
    }

    /// As [`update`](Self::update), for bytes.
    pub async fn update_bytes(
        &self,
        key: &str,
        mut change: impl FnMut(Option<Vec<u8>>) -> Vec<u8>,
    ) -> Result<Vec<u8>, Error> {
        self.0.update(checked(key)?, &mut |old| Ok(change(old))).await
    }
}

impl Extractor for Store {
    fn extract(_request: &mut Request) -> impl Future<Output = Result<Self, Error>> {
        Self::open("default")
    }

    fn held(&self) -> Option<&dyn Any> {
        None
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Store").finish_non_exhaustive()
    }
}

fn checked(key: &str) -> Result<&str, Error> {
    if key.len() > Store::MAX_KEY {
        let (length, limit) = (key.len(), Store::MAX_KEY);
        return Err(Error::internal(format!(
            "store: a key of {length} bytes is longer than the limit of {limit}"
        )));
    }
    Ok(key)
}

fn from_json<T: DeserializeOwned>(key: &str, bytes: &[u8]) -> Result<T, Error> {
    let unfit = |why| unfit(key, type_name::<T>(), why);
    let text = str::from_utf8(bytes).map_err(|_| unfit("it is not UTF-8".into()))?;
    parse(text).map_err(|error| unfit(error.to_string()))
}

fn unfit(key: &str, name: &str, why: String) -> Error {
    let key = shorten(key);
    Error::internal(format!("store: the value of {key:?} is not the JSON of a `{name}`: {why}"))
}
