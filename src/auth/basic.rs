use alloc::string::String;
use core::fmt;

use base64ct::{Base64Unpadded, Encoding};

use super::compare::constant_time_eq;
use super::header;
use crate::describe::{Operation, Security};
use crate::error::{Error, HttpError};
use crate::extract::Extractor;
use crate::message::Request;

const SCHEME: &str = "Basic";

/// The user and the password of `Authorization: Basic …`. Only their form is checked: whether to
/// accept them is for the handler to say.
///
/// ```
/// use mint_wasi::HttpError;
/// use mint_wasi::auth::Basic;
///
/// # fn password() -> String { String::new() }
/// fn metrics(basic: Basic) -> Result<&'static str, HttpError> {
///     if basic.matches("monitor", password()) { Ok("up 1") } else { Err(basic.refuse()) }
/// }
/// ```
#[derive(Clone)]
pub struct Basic {
    user: String,
    password: String,
}

impl Basic {
    /// What stands before the first colon.
    pub fn user(&self) -> &str {
        &self.user
    }

    /// What follows the first colon.
    pub fn password(&self) -> &str {
        &self.password
    }

    /// Whether both are as given, compared [in constant time](constant_time_eq).
    #[must_use]
    pub fn matches(&self, user: impl AsRef<[u8]>, password: impl AsRef<[u8]>) -> bool {
        // Both are always compared, so that the time does not tell whether the user was right.
        constant_time_eq(&self.user, user) & constant_time_eq(&self.password, password)
    }

    /// The 401 for credentials that are not accepted, which makes a browser ask again.
    pub fn refuse(&self) -> HttpError {
        header::invalid(SCHEME, "the user or the password is wrong")
    }

    fn decode(credentials: &str) -> Result<Self, &'static str> {
        let bytes = Base64Unpadded::decode_vec(credentials.trim_end_matches('='))
            .map_err(|_| "the credentials are not Base64")?;
        // Some clients, Python's requests among them, send Latin-1.
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
        if text.bytes().any(|byte| byte.is_ascii_control()) {
            return Err("the credentials hold a control character");
        }
        let (user, password) =
            text.split_once(':').ok_or("the credentials have no colon after the user")?;
        Ok(Self { user: user.into(), password: password.into() })
    }
}

impl Extractor for Basic {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let credentials = header::credentials(request, SCHEME)?;
        Ok(Self::decode(credentials).map_err(|fault| header::invalid(SCHEME, fault))?)
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        if header::is_absent(request) { Ok(None) } else { Self::extract(request).await.map(Some) }
    }

    fn describe_operation(operation: &mut Operation) {
        operation.security(Security::authorization(SCHEME));
    }
}

/// The user is hidden too, as some services put an API key there.
impl fmt::Debug for Basic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Basic").finish_non_exhaustive()
    }
}
