//! Signed cookies. docs/auth.md describes their format, which is kept for good.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::ops::Deref;

use base64ct::{Base64UrlUnpadded, Encoding};
use serde::de::DeserializeOwned;

use super::secret::{Secret, too_short};
use crate::describe::Operation;
use crate::error::Error;
use crate::extract::{Cookie, Extractor};
use crate::host::clock;
use crate::message::Request;
use crate::respond::SetCookie;
use crate::state::State;
use crate::validate::{Container, Naming, Report};

/// The secrets that sign cookies. As a [`State`], it is what [`SignedCookie`] checks them with.
///
/// ```
/// use mint_wasi::auth::CookieKey;
/// use mint_wasi::{Error, Reply, SetCookie, State};
///
/// fn log_in(key: State<CookieKey>) -> Result<Reply<()>, Error> {
///     Ok(Reply::ok(()).cookie(key.sign(SetCookie::new("user", "42"))?))
/// }
/// ```
#[derive(Clone)]
pub struct CookieKey {
    /// The first one signs. There are none if any was too short.
    secrets: Vec<Secret>,
}

impl CookieKey {
    /// A key from a secret of at least 32 random bytes. With a shorter one, each use is a logged 500.
    pub fn new(secret: impl AsRef<[u8]>) -> Self {
        Self { secrets: Secret::new(secret.as_ref()).into_iter().collect() }
    }

    /// Also accepts what an `older` key has signed.
    #[must_use]
    pub fn or(mut self, mut older: Self) -> Self {
        if self.secrets.is_empty() || older.secrets.is_empty() {
            return Self { secrets: Vec::new() };
        }
        self.secrets.append(&mut older.secrets);
        self
    }

    /// Signs a cookie's name, its value and its end. The client can still read the value.
    ///
    /// Set [`max_age`](SetCookie::max_age) or [`expires`](SetCookie::expires) first: the cookie is
    /// then not accepted later, even from a client that has kept it.
    pub fn sign(&self, mut cookie: SetCookie) -> Result<SetCookie, Error> {
        let by_age = cookie.max_age.map(|age| clock::now().saturating_add(age).as_secs());
        let end = by_age.or(cookie.expires).map(|end| end.to_string()).unwrap_or_default();
        let signature = self.newest()?.sign(message(&cookie.name, &end, &cookie.value).as_bytes());
        let signature = Base64UrlUnpadded::encode_string(&signature);
        cookie.value = format!("v1.{end}.{signature}.{}", cookie.value);
        Ok(cookie)
    }

    fn newest(&self) -> Result<&Secret, Error> {
        self.secrets.first().ok_or_else(|| too_short("CookieKey::new"))
    }

    /// `name=value` for one cookie of a `Cookie` header, if it is signed and has not ended.
    fn open(&self, cookie: &[u8]) -> Option<String> {
        let (name, signed) = str::from_utf8(cookie.trim_ascii()).ok()?.split_once('=')?;
        let (end, rest) = signed.strip_prefix("v1.")?.split_once('.')?;
        let (signature, value) = rest.split_once('.')?;
        let signature = Base64UrlUnpadded::decode_vec(signature).ok()?;
        let message = message(name, end, value);
        let is_signed =
            self.secrets.iter().any(|secret| secret.verify(message.as_bytes(), &signature));
        let is_live = end.is_empty() || clock::now().as_secs() < end.parse().ok()?;
        (is_signed && is_live).then(|| format!("{name}={value}"))
    }
}

/// What is signed. Its first line keeps it apart from all else that the same secret may sign.
fn message(name: &str, end: &str, value: &str) -> String {
    format!("mint-wasi cookie v1\n{name}\n{end}\n{value}")
}

impl fmt::Debug for CookieKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CookieKey").finish_non_exhaustive()
    }
}

/// As [`Cookie`], but of only the cookies that the table's [`CookieKey`] has signed.
///
/// A cookie that is unsigned, changed, ended or signed by a retired key counts as absent. A browser
/// sends it again with each request, so refusing it would lock the user out.
///
/// ```
/// use mint_wasi::auth::SignedCookie;
///
/// #[derive(serde::Deserialize)]
/// struct Session { user: u32 }
///
/// fn whoami(session: Option<SignedCookie<Session>>) -> Option<u32> {
///     Some(session?.user)
/// }
/// ```
#[derive(Clone, Copy)]
pub struct SignedCookie<T>(pub T);

/// A request with no more than the signed cookies of this one, without their signatures.
async fn opened(request: &mut Request) -> Result<Request, Error> {
    let key = State::<CookieKey>::extract(request).await?;
    key.newest()?;
    let lines = request.headers().iter().filter(|(name, _)| name.eq_ignore_ascii_case("cookie"));
    let cookies = lines.flat_map(|(_, line)| line.split(|&byte| byte == b';'));
    let cookies: Vec<String> = cookies.filter_map(|cookie| key.open(cookie)).collect();
    Ok(Request::new("GET", "/").with_header("cookie", cookies.join("; ")))
}

impl<T: DeserializeOwned + 'static> Extractor for SignedCookie<T> {
    const NAMING: Naming = Cookie::<T>::NAMING;

    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(Self(Cookie::extract(&mut opened(request).await?).await?.0))
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        let cookie = Cookie::extract_optional(&mut opened(request).await?).await?;
        Ok(cookie.map(|Cookie(value)| Self(value)))
    }

    fn describe_operation(operation: &mut Operation) {
        // The cookies are not listed, as only the app can make their values.
        operation.error(400);
    }

    fn held(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }
}

impl<T> Deref for SignedCookie<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Container for SignedCookie<T> {
    type Item = T;

    fn each(&self, report: &mut Report, check: &mut dyn FnMut(&T, &mut Report)) {
        check(&self.0, report);
    }
}

impl<T> fmt::Debug for SignedCookie<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("SignedCookie").finish_non_exhaustive()
    }
}
