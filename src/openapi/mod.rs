//! An OpenAPI 3.1 document of a table (feature `openapi`).
//!
//! `openapi = "/openapi.json";` in a table serves it, and [`document`] gives it as a value. A type
//! that derives `schemars::JsonSchema` is described, with its rules; any other gets an open schema.
//! A route's doc comment is its summary, then its description.
//!
//! ```
//! use mint_wasi::{Path, h};
//!
//! h! {
//!     openapi = "/openapi.json";
//!     /// Double a number
//!     "GET /double/{number}" => |Path(number): Path<u16>| 2 * u32::from(number),
//! }
//!
//! let document = mint_wasi::openapi::document(&mint_app());
//! assert_eq!(document["paths"]["/double/{number}"]["get"]["summary"], "Double a number");
//! ```

#[cfg(all(feature = "openapi-check", not(target_family = "wasm")))]
pub(crate) mod check;
mod components;
mod document;
mod ids;
mod inputs;
mod names;
mod outputs;
#[cfg(feature = "docs")]
mod page;
mod parameters;
mod paths;
#[allow(missing_docs)]
pub(crate) mod probes;
mod security;
#[allow(missing_docs)]
#[doc(hidden)]
pub mod table;
mod type_names;

use crate::describe::walk::Walk;
use crate::message::Handler;

/// The document of `table`, with the title and version of the package that the table is written in.
///
/// For [`h!`](crate::h), the table is `mint_app()`. To write the document to a file:
///
/// ```no_run
/// mint_wasi::h! { "GET /" => || "hi" }
///
/// let document = mint_wasi::openapi::document(&mint_app());
/// std::fs::write("openapi.json", format!("{document:#}\n")).unwrap();
/// ```
pub fn document(table: &impl Handler) -> serde_json::Value {
    let mut walk = Walk::new();
    table.describe(&mut walk);
    document::render(&walk, "")
}
