//! Rules on extracted values, and the messages for broken ones.

#[cfg(feature = "openapi")]
mod constraints;
pub(crate) mod container;
mod contract;
mod custom;
#[cfg(feature = "validator")]
pub(crate) mod foreign;
mod formats;
pub mod plan;
pub mod ranges;
#[cfg(feature = "regex")]
mod regex;
mod report;
pub mod rules;
mod terms;

#[cfg(feature = "openapi")]
pub use constraints::Constraints;
pub use container::Container;
pub(crate) use container::container;
pub use contract::Validate;
pub use custom::ValidationError;
pub use report::{Naming, Report};
