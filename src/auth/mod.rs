//! Credentials as arguments: [`Bearer`], [`Basic`], and with their features, JSON Web Tokens and
//! signed cookies.
//!
//! A missing or bad credential is a 401 with a `WWW-Authenticate` header. An `Option` of one is
//! `None` only if there is no `Authorization` header. No secret shows in `Debug` or in an error.

mod basic;
mod bearer;
mod compare;
#[cfg(feature = "signed-cookies")]
mod cookie;
mod header;
#[cfg(feature = "jwt")]
mod jwt;
mod scheme;
#[cfg(any(feature = "jwt", feature = "signed-cookies"))]
mod secret;

pub use basic::Basic;
pub use bearer::Bearer;
pub use compare::constant_time_eq;
#[cfg(feature = "signed-cookies")]
pub use cookie::{CookieKey, SignedCookie};
#[cfg(feature = "jwt")]
pub use jwt::{Jwt, JwtKey};
pub use scheme::{BearerScheme, Scheme, Token};
