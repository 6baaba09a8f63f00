use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::Serialize;

use super::error::Mismatch;
use super::{parameters, syntax};
use crate::host::sql::{Query, Value};

/// A statement with its parameters, for [`Sql::batch`](crate::Sql::batch).
#[derive(Clone)]
pub struct Statement {
    pub(super) text: String,
    /// A parameter that cannot be bound is reported when the statement is run.
    parameters: Result<Vec<Value>, String>,
}

impl Statement {
    /// One statement, and a tuple with a value for each `?` or `?NUMBER` in it.
    pub fn new(text: &str, parameters: impl Serialize) -> Self {
        let parameters = parameters::bind(&parameters).map_err(|Mismatch(cause)| cause);
        Self { text: text.into(), parameters }
    }

    /// Refuses here what only some back ends would refuse, so that a native test speaks for all.
    pub(super) fn into_query(self) -> Result<Query, String> {
        if self.text.contains('\0') {
            return Err("it holds a NUL, at which SQLite would stop reading".into());
        }
        let text = match syntax::split(&self.text)[..] {
            [text] => text,
            [] => return Err("it is empty".into()),
            _ => return Err("it is several statements: give each to `Sql::batch`".into()),
        };
        let verb = syntax::verb(text)
            .ok_or("a call, a batch or a migration is already a transaction: leave this out")?;
        Ok(Query { text: text.into(), parameters: self.parameters?, verb })
    }
}

/// The parameters are left out, as they may be secret.
impl fmt::Debug for Statement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Statement").field("text", &self.text).finish_non_exhaustive()
    }
}
