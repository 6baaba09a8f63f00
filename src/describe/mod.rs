//! What an extractor, a responder or middleware says of itself in the OpenAPI document.
//!
//! Each of their traits has a method `describe_operation`, which fills an [`Operation`]. This module
//! is there with or without the feature `openapi`, so a library need not ask for it. Without the
//! feature nothing calls the method, and a component holds none of it.
//!
//! ```
//! use mint_wasi::describe::{Operation, Security};
//! use mint_wasi::{Error, Extractor, HttpError, Request};
//!
//! struct ApiKey(String);
//!
//! impl Extractor for ApiKey {
//!     async fn extract(request: &mut Request) -> Result<Self, Error> {
//!         let key = request.header("X-Api-Key").ok_or(HttpError::new(401, "no_key"))?;
//!         Ok(Self(key.into()))
//!     }
//!
//!     fn describe_operation(operation: &mut Operation) {
//!         operation.security(Security::header("X-Api-Key"));
//!     }
//! }
//! ```

// Only the document reads what is collected here.
#![cfg_attr(not(feature = "openapi"), allow(dead_code))]

mod operation;
mod parameter;
#[cfg(feature = "openapi")]
#[allow(missing_docs)]
mod reach;
mod response;
mod schema;
mod security;
#[cfg(feature = "openapi")]
#[allow(missing_docs)]
pub(crate) mod walk;

pub use operation::Operation;
pub use parameter::Parameter;
#[cfg(all(feature = "openapi-check", not(target_family = "wasm")))]
pub(crate) use reach::Step;
pub use response::Response;
pub use schema::Schema;
pub use security::Security;
#[cfg(feature = "openapi")]
pub(crate) use {
    operation::{Argument, Source},
    parameter::Location,
    response::Status,
    security::Carrier,
};
