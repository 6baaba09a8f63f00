//! Test a table in plain `cargo test`, with no wasm and no server.
//!
//! A request takes the same way as in a component. This module does not exist on a wasm target.
//!
//! ```
//! use mint_wasi::testing::Client;
//! use mint_wasi::{Json, h};
//!
//! h! { "POST /sum" => |Json(numbers): Json<Vec<u32>>| numbers.iter().sum::<u32>() }
//!
//! let client = Client::new(mint_app());
//! client.post("/sum").json(&[1, 2]).send().assert_status(200).assert_json(&3);
//! client.post("/sum").body("[1,").send().assert_error(400, "json_decode_error");
//! ```

mod client;
#[cfg(feature = "openapi-check")]
mod document;
mod jar;
mod request;
mod response;

pub use client::Client;
pub use request::TestRequest;
pub use response::TestResponse;
