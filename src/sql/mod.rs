//! [`Sql`] and the types around it.

mod database;
mod error;
mod json;
mod migrations;
mod parameters;
mod row;
mod rows;
mod statement;
mod syntax;
mod value;

pub use database::Sql;
pub use error::SqlError;
pub use json::JsonText;
pub use migrations::Migrations;
pub use rows::Rows;
pub use statement::Statement;
