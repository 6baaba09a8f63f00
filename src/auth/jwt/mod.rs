//! JSON Web Tokens (RFC 7519), signed and in compact form.

mod extractor;
#[cfg(feature = "jwt-public-keys")]
mod jwks;
mod key;
mod members;
#[cfg(feature = "jwt-public-keys")]
mod public;
mod token;

pub use extractor::Jwt;
pub use key::JwtKey;
