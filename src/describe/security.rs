use alloc::string::String;

use super::parameter::Location;

/// A way for a client to send its credentials: a security scheme of the document.
///
/// ```
/// use mint_wasi::describe::Security;
///
/// let token = Security::authorization("Bearer").format("JWT");
/// let session = Security::cookie("session").description("Set by `POST /login`.");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Security {
    pub(crate) carrier: Carrier,
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) format: String,
}

/// The part of a request that holds the credentials.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Carrier {
    /// The `Authorization` header, after the name of this scheme.
    Authorization(String),
    /// The whole value of the parameter with this name.
    Key(Location, String),
}

impl Security {
    /// Credentials in `Authorization`, after `scheme`, such as `Bearer`, `Basic` or `Token`.
    ///
    /// Tools know only the first two, so any other is listed as an API key in that header.
    pub fn authorization(scheme: &str) -> Self {
        Self::new(Carrier::Authorization(scheme.into()), scheme)
    }

    /// An API key that is the value of this header.
    pub fn header(name: &str) -> Self {
        Self::new(Carrier::Key(Location::Header, name.into()), name)
    }

    /// An API key that is the value of this query parameter.
    pub fn query(name: &str) -> Self {
        Self::new(Carrier::Key(Location::Query, name.into()), name)
    }

    /// An API key or a session that is the value of this cookie.
    pub fn cookie(name: &str) -> Self {
        Self::new(Carrier::Key(Location::Cookie, name.into()), name)
    }

    fn new(carrier: Carrier, name: &str) -> Self {
        Self { carrier, name: name.into(), description: String::new(), format: String::new() }
    }

    /// Sets its name in the document. The default is that of the scheme, header, parameter or cookie.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Says how a client gets the credentials.
    pub fn description(self, description: &str) -> Self {
        Self { description: description.into(), ..self }
    }

    /// Says what kind of token it is, such as `JWT`.
    pub fn format(self, format: &str) -> Self {
        Self { format: format.into(), ..self }
    }
}
