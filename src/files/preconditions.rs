use super::conditions::{self, OF_WRITES};
use super::content::Content;
use crate::describe::{Operation, Schema};
use crate::error::Error;
use crate::extract::Extractor;
use crate::message::Request;
use crate::wire::Headers;

/// What a write expects to find: its `If-Match`, `If-None-Match` and `If-Unmodified-Since`.
///
/// ```
/// use mint_wasi::{Content, Error, Json, Preconditions};
/// # fn load() -> Option<String> { None }
/// # fn save(_: &str) {}
///
/// fn replace(expected: Preconditions, Json(note): Json<String>) -> Result<Content, Error> {
///     expected.check(load().as_ref().map(Content::json))?;
///     save(&note);
///     Ok(Content::json(&note))
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Preconditions(Headers);

impl Preconditions {
    /// Fails with 412 if the write must not go ahead. `current` is what a `GET` would return now,
    /// or `None` if that would be a 404; only its ETag and date count. A request with no conditions
    /// always passes.
    pub fn check(&self, current: impl Into<Option<Content>>) -> Result<(), Error> {
        let current = current.into().map(|content| content.source.map(|_| content.validators));
        conditions::allow_write(&self.0, current.transpose()?.as_ref())
    }
}

impl Extractor for Preconditions {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let mut headers = request.headers().clone();
        headers.retain(|name| OF_WRITES.iter().any(|other| other.eq_ignore_ascii_case(name)));
        Ok(Self(headers))
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        let conditions = Self::extract(request).await?;
        let is_given = conditions.0.iter().next().is_some();
        Ok(is_given.then_some(conditions))
    }

    fn describe_operation(operation: &mut Operation) {
        for name in OF_WRITES {
            operation.header(name, Schema::string());
        }
        operation.error(412);
    }
}
