use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use super::compare::constant_time_eq;
use super::header;
use super::scheme::{BearerScheme, Scheme};
use crate::describe::{Operation, Security};
use crate::error::{Error, HttpError};
use crate::extract::Extractor;
use crate::message::Request;

/// The token of `Authorization: Bearer …`, or of another [`Scheme`]. Only its form is checked:
/// whether to accept it is for the handler to say.
///
/// ```
/// use mint_wasi::HttpError;
/// use mint_wasi::auth::Bearer;
///
/// # fn admin_token() -> String { String::new() }
/// fn admin(bearer: Bearer) -> Result<&'static str, HttpError> {
///     if bearer.matches(admin_token()) { Ok("welcome") } else { Err(bearer.refuse()) }
/// }
/// ```
#[derive(Clone)]
pub struct Bearer<S = BearerScheme> {
    token: String,
    scheme: PhantomData<S>,
}

impl<S: Scheme> Bearer<S> {
    /// The token, which is never empty.
    pub fn token(&self) -> &str {
        &self.token
    }

    /// Whether the token is `expected`, compared [in constant time](constant_time_eq).
    #[must_use]
    pub fn matches(&self, expected: impl AsRef<[u8]>) -> bool {
        constant_time_eq(&self.token, expected)
    }

    /// The 401 for a token that is not accepted, with its `WWW-Authenticate`.
    pub fn refuse(&self) -> HttpError {
        header::invalid(S::NAME, "the token is not valid")
    }
}

impl<S: Scheme> Extractor for Bearer<S> {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(Self { token: header::credentials(request, S::NAME)?.into(), scheme: PhantomData })
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        if header::is_absent(request) { Ok(None) } else { Self::extract(request).await.map(Some) }
    }

    fn describe_operation(operation: &mut Operation) {
        operation.security(Security::authorization(S::NAME));
    }
}

impl<S> fmt::Debug for Bearer<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Bearer").finish_non_exhaustive()
    }
}
