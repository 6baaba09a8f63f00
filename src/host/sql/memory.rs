//! Databases in memory, for `cargo test`. Each test client has its own.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::RefCell;

use rusqlite::Connection;

use super::data::{Query, Table};
use super::sqlite;
use crate::host::native::World;

#[derive(Default)]
struct Databases(RefCell<BTreeMap<String, Rc<Connection>>>);

pub(crate) struct Database(Rc<Connection>);

impl Database {
    pub(crate) fn open(name: &str) -> Result<Self, String> {
        let databases = World::current().get::<Databases>();
        let mut by_name = databases.0.borrow_mut();
        if let Some(connection) = by_name.get(name) {
            return Ok(Self(connection.clone()));
        }
        let connection = Rc::new(Connection::open_in_memory().map_err(|error| error.to_string())?);
        by_name.insert(name.into(), connection.clone());
        Ok(Self(connection))
    }

    pub(crate) async fn run(&self, queries: &[&Query]) -> Result<Vec<Table>, String> {
        sqlite::begin(&self.0, queries)
            .and_then(|(transaction, tables)| transaction.commit().map(|()| tables))
            .map_err(|error| error.to_string())
    }
}
