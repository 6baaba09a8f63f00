//! The stores of a test's client.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::Change;
use crate::error::Error;
use crate::host::native::World;

#[derive(Clone, Default)]
pub(crate) struct Bucket(Rc<RefCell<BTreeMap<String, Vec<u8>>>>);

impl Bucket {
    pub(crate) async fn open(name: &str) -> Result<Self, Error> {
        let by_name = World::current().get::<RefCell<BTreeMap<String, Self>>>();
        Ok(by_name.borrow_mut().entry(name.into()).or_default().clone())
    }

    pub(crate) async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.0.borrow().get(key).cloned())
    }

    pub(crate) async fn set(&self, key: &str, value: &[u8]) -> Result<(), Error> {
        self.0.borrow_mut().insert(key.into(), value.into());
        Ok(())
    }

    pub(crate) async fn delete(&self, key: &str) -> Result<(), Error> {
        self.0.borrow_mut().remove(key);
        Ok(())
    }

    /// Nothing here waits, so no other request can come between the read and the write.
    pub(crate) async fn update(&self, key: &str, change: Change<'_>) -> Result<Vec<u8>, Error> {
        let value = change(self.get(key).await?)?;
        self.set(key, &value).await?;
        Ok(value)
    }

    pub(crate) async fn keys(
        &self,
        _prefix: &str,
        found: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        self.0.borrow().keys().cloned().for_each(found);
        Ok(())
    }
}
