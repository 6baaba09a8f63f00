use alloc::string::String;
use core::fmt;
use core::time::Duration;

use crate::wire::{date, percent};

/// A cookie to set, with [`Reply::cookie`](crate::Reply::cookie) or as the value of a `Set-Cookie` header.
///
/// The value is percent-encoded, and [`Cookie`](crate::Cookie) decodes it again. The defaults are
/// `Path=/; HttpOnly; SameSite=Lax`. `Secure` is added where browsers would drop the cookie
/// without it: for `SameSite=None`, `Partitioned`, and a `__Secure-` or `__Host-` name.
///
/// ```
/// use core::time::Duration;
/// use mint_wasi::SetCookie;
///
/// let cookie = SetCookie::new("theme", "dark blue").max_age(Duration::from_secs(60));
/// assert_eq!(cookie.to_string(), "theme=dark%20blue; Path=/; Max-Age=60; HttpOnly; SameSite=Lax");
/// ```
#[derive(Clone)]
#[must_use]
pub struct SetCookie {
    pub(crate) name: String,
    pub(crate) value: String,
    path: String,
    domain: Option<String>,
    pub(crate) max_age: Option<Duration>,
    pub(crate) expires: Option<u64>,
    secure: bool,
    http_only: bool,
    same_site: SameSite,
    partitioned: bool,
}

/// Which requests from other sites carry a cookie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SameSite {
    /// None of them.
    Strict,
    /// Only following a link.
    Lax,
    /// All of them.
    None,
}

impl SetCookie {
    /// A cookie that lasts until the browser closes.
    pub fn new(name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        Self {
            name: percent::encode(name.as_ref(), percent::COOKIE_NAME),
            value: percent::encode(value.as_ref(), percent::COOKIE_VALUE),
            path: "/".into(),
            domain: None,
            max_age: None,
            expires: None,
            secure: false,
            http_only: true,
            same_site: SameSite::Lax,
            partitioned: false,
        }
    }

    /// Removes a cookie. Give it the path and domain that the cookie was set with.
    pub fn removal(name: impl AsRef<str>) -> Self {
        Self::new(name, "").max_age(Duration::ZERO).expires(0)
    }

    /// The paths that get the cookie back.
    pub fn path(mut self, path: impl AsRef<str>) -> Self {
        self.path = percent::encode(path.as_ref(), percent::COOKIE_ATTRIBUTE);
        self
    }

    /// The domain, with its subdomains, that gets the cookie back.
    pub fn domain(mut self, domain: impl AsRef<str>) -> Self {
        self.domain = Some(percent::encode(domain.as_ref(), percent::COOKIE_ATTRIBUTE));
        self
    }

    /// How long the cookie lasts, in whole seconds.
    pub fn max_age(mut self, age: Duration) -> Self {
        self.max_age = Some(age);
        self
    }

    /// When the cookie ends, in seconds since 1970.
    pub fn expires(mut self, unix_seconds: u64) -> Self {
        self.expires = Some(unix_seconds);
        self
    }

    /// Whether the cookie is sent only over HTTPS.
    pub fn secure(mut self, on: bool) -> Self {
        self.secure = on;
        self
    }

    /// Whether the cookie is hidden from scripts.
    pub fn http_only(mut self, on: bool) -> Self {
        self.http_only = on;
        self
    }

    /// Which requests from other sites carry the cookie.
    pub fn same_site(mut self, same_site: SameSite) -> Self {
        self.same_site = same_site;
        self
    }

    /// Whether the cookie is kept apart for each site that embeds this one.
    pub fn partitioned(mut self, on: bool) -> Self {
        self.partitioned = on;
        self
    }
}

/// The value is left out, as it is often a secret.
impl fmt::Debug for SetCookie {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = Self { value: "…".into(), ..self.clone() };
        formatter.debug_tuple("SetCookie").field(&format_args!("{hidden}")).finish()
    }
}

impl fmt::Display for SetCookie {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}; Path={}", self.name, self.value, self.path)?;
        if let Some(domain) = &self.domain {
            write!(formatter, "; Domain={domain}")?;
        }
        if let Some(age) = self.max_age {
            write!(formatter, "; Max-Age={}", age.as_secs())?;
        }
        if let Some(seconds) = self.expires {
            write!(formatter, "; Expires={}", date::format(seconds))?;
        }
        let prefixed = self.name.starts_with("__Secure-") || self.name.starts_with("__Host-");
        let attributes = [
            (
                self.secure || self.partitioned || prefixed || self.same_site == SameSite::None,
                "; Secure",
            ),
            (self.http_only, "; HttpOnly"),
            (self.same_site == SameSite::Strict, "; SameSite=Strict"),
            (self.same_site == SameSite::Lax, "; SameSite=Lax"),
            (self.same_site == SameSite::None, "; SameSite=None"),
            (self.partitioned, "; Partitioned"),
        ];
        attributes
            .iter()
            .filter(|(on, _)| *on)
            .try_for_each(|(_, attribute)| formatter.write_str(attribute))
    }
}
