use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error as StdError;
use core::fmt;

use crate::error::{Error, shorten};

/// A failure of [`Sql`](crate::Sql). Unless the handler deals with it, it is a 500 whose words go
/// only to the log.
///
/// ```
/// use mint_wasi::{Error, HttpError, Path, Sql};
///
/// async fn claim(sql: Sql, Path(name): Path<String>) -> Result<(), Error> {
///     match sql.execute("INSERT INTO users (name) VALUES (?)", (name,)).await {
///         Ok(_) => Ok(()),
///         Err(error) if error.unique_violation() == Some("users.name") => {
///             Err(HttpError::new(409, "name_taken").into())
///         }
///         Err(error) => Err(error.into()),
///     }
/// }
/// ```
pub struct SqlError {
    /// What the database said, or what we found wrong.
    cause: String,
    /// The whole message and its status, where the error pipeline looks for them.
    internal: Box<dyn StdError + Send + Sync>,
}

impl SqlError {
    /// `subject` is what failed, such as a statement.
    pub(super) fn new(subject: &str, cause: String) -> Self {
        Self { internal: Error::internal(format!("sql: {subject}: {cause}")).into_boxed(), cause }
    }

    /// An error about the statement `text`, which is named by its start.
    pub(super) fn in_statement(text: &str, cause: String) -> Self {
        Self::new(&quoted(text), cause)
    }

    /// The columns of the `UNIQUE` or `PRIMARY KEY` constraint that a statement broke, if that is
    /// what failed: `users.email`, or `likes.user, likes.post`. For an index on an expression, it
    /// is `index 'NAME'`.
    pub fn unique_violation(&self) -> Option<&str> {
        unique_violation(&self.cause)
    }
}

pub(super) fn unique_violation(cause: &str) -> Option<&str> {
    cause.strip_prefix("UNIQUE constraint failed: ")
}

/// The start of a statement, on one line.
pub(super) fn quoted(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().collect();
    format!("`{}`", shorten(&words.join(" ")))
}

impl fmt::Display for SqlError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.internal, formatter)
    }
}

impl fmt::Debug for SqlError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl StdError for SqlError {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.internal.source()
    }
}

/// A parameter or a row that does not fit its Rust type. It never quotes a value, as it is logged.
#[derive(Debug)]
pub(super) struct Mismatch(pub(super) String);

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl StdError for Mismatch {}

impl serde::ser::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(format!("{message}"))
    }
}

impl serde::de::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(format!("{message}"))
    }

    fn invalid_type(_: serde::de::Unexpected<'_>, expected: &dyn serde::de::Expected) -> Self {
        Self(format!("expected {expected}"))
    }

    fn invalid_value(_: serde::de::Unexpected<'_>, expected: &dyn serde::de::Expected) -> Self {
        Self(format!("expected {expected}"))
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self(format!("expected one of {}", expected.join(", ")))
    }

    fn missing_field(field: &'static str) -> Self {
        Self(format!("there is no column or JSON field `{field}`"))
    }
}
