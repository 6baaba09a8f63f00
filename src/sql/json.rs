use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer};
use serde::ser::{self, Serialize, Serializer};

/// A value that is bound, or read, as JSON text. With `json_each`, it passes a list as one parameter.
///
/// ```
/// use mint_wasi::Sql;
/// use mint_wasi::sql::{JsonText, SqlError};
///
/// async fn names(sql: &Sql, ids: &[i64]) -> Result<Vec<String>, SqlError> {
///     let select = "SELECT name FROM users WHERE id IN (SELECT value FROM json_each(?))";
///     sql.all(select, (JsonText(ids),)).await
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JsonText<T>(pub T);

impl<T: Serialize> Serialize for JsonText<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&serde_json::to_string(&self.0).map_err(ser::Error::custom)?)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for JsonText<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Parser(PhantomData)).map(Self)
    }
}

struct Parser<T>(PhantomData<T>);

impl<T: DeserializeOwned> de::Visitor<'_> for Parser<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("JSON text")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        serde_json::from_str(text).map_err(|error| E::custom(describe(&error)))
    }
}

/// Says what is wrong without serde_json's own words, which quote the stored value.
pub(super) fn describe(error: &serde_json::Error) -> String {
    let expected = if error.is_data() { "JSON of another shape" } else { "JSON" };
    alloc::format!("expected {expected} at line {}, column {}", error.line(), error.column())
}
