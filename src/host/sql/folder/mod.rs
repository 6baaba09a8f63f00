//! SQLite in the component, with its files in the folder that the host mounts as /data.

mod database;
mod lock;
#[cfg(test)]
mod tests;
mod transaction;

#[cfg(target_family = "wasm")]
pub(crate) use database::Database;
