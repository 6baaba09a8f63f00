use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::pin::Pin;

use crate::error::Error;
use crate::host::store::Bucket;

/// A listing of [`Store::keys`](super::Store::keys). Awaiting it gives the keys, in order.
///
/// To get the next page, ask for the keys [after](Self::after) the last of this one.
///
/// ```
/// use mint_wasi::{Error, Query, Store};
///
/// #[derive(serde::Deserialize)]
/// struct Page { after: Option<String> }
///
/// async fn list(store: Store, Query(page): Query<Page>) -> Result<Vec<String>, Error> {
///     store.keys("item/").after(&page.after.unwrap_or_default()).limit(20).await
/// }
/// ```
#[must_use = "nothing is listed until it is awaited"]
pub struct Keys {
    bucket: Rc<Bucket>,
    prefix: String,
    after: Option<String>,
    limit: usize,
}

impl Keys {
    pub(super) fn new(bucket: Rc<Bucket>, prefix: &str) -> Self {
        Self { bucket, prefix: prefix.into(), after: None, limit: usize::MAX }
    }

    /// Only the keys that come after this one, which is a whole key and need not exist.
    pub fn after(self, key: &str) -> Self {
        Self { after: Some(key.into()), ..self }
    }

    /// Only the first `count` keys.
    pub fn limit(self, count: usize) -> Self {
        Self { limit: count, ..self }
    }

    async fn list(self) -> Result<Vec<String>, Error> {
        let mut page = BTreeSet::new();
        let mut found = |key: String| {
            let is_later = self.after.as_ref().is_none_or(|after| key > *after);
            if is_later && key.starts_with(&self.prefix) {
                page.insert(key);
            }
            if page.len() > self.limit {
                page.pop_last();
            }
        };
        self.bucket.keys(&self.prefix, &mut found).await?;
        Ok(page.into_iter().collect())
    }
}

impl IntoFuture for Keys {
    type Output = Result<Vec<String>, Error>;
    type IntoFuture = Pin<Box<dyn Future<Output = Self::Output>>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(self.list())
    }
}

impl fmt::Debug for Keys {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Keys").field("prefix", &self.prefix).finish_non_exhaustive()
    }
}
