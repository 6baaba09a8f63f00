//! Plain typed functions as [wasi:http](https://github.com/WebAssembly/wasi-http) components, for
//! Spin, `wasmtime serve` and edge hosts.
//!
//! Arguments are extracted and validated, return values become responses, and errors become JSON.
//!
//! ```
//! use mint_wasi::{HttpError, Json, Path, Reply, Validate, h};
//!
//! h! {
//!     "GET /users/{id}" => get_user,
//!     "POST /users" => create_user,
//! }
//!
//! #[derive(serde::Serialize, serde::Deserialize, Validate)]
//! struct User {
//!     #[validate(length(min = 2))]
//!     name: String,
//! }
//!
//! fn get_user(Path(id): Path<u32>) -> Result<User, HttpError> {
//!     match id {
//!         1 => Ok(User { name: "Alice".into() }),
//!         _ => Err(HttpError::new(404, "not_found")),
//!     }
//! }
//!
//! async fn create_user(Json(user): Json<User>) -> Reply<User> {
//!     Reply::ok(user).status(201)
//! }
//! ```
//!
//! Build it as a `cdylib` for `wasm32-wasip2`. Start reading at [`h!`].
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | readers as bodies; rules in hash maps and sets |
//! | `http` (default) | `http::Request` and `http::Response` in and out |
//! | `validator` (default) | types that derive `validator::Validate` are checked too |
//! | `runtime` | an allocator for short-lived instances and, without `std`, all else that a component needs |
//! | `p3` | WASI 0.3 in place of 0.2 |
//! | `store` | `Store`, in a folder of the host |
//! | `sql` | `Sql`, on SQLite in the component |
//! | `spin`, `workers`, `keyvalue` | those two and `Env` on Spin, on Cloudflare Workers, or on wasi:keyvalue |
//! | `compression` | gzip, out and in |
//! | `jwt`, `jwt-public-keys`, `signed-cookies` | those [credentials](auth) |
//! | `log` | the `log` crate's macros reach the configured logger |
//! | `regex` | the `pattern` rule |
//! | `openapi` | an OpenAPI 3.1 document of the table |
//! | `docs`, `openapi-check` | a page to try the API; tests that hold responses to the document |
//! | `tower` | tower services and layers in a table |
//! | `serde_urlencoded` | that crate as a [`PairsDecoder`] |
#![no_std]
#![warn(missing_docs)]

extern crate alloc;
// Outside a component there is always std, so that a `no_std` app can be tested.
#[cfg(any(feature = "std", not(target_family = "wasm")))]
extern crate std;

// Each module uses only those above it.
mod lean;

mod wire;

pub mod describe;

mod error;

mod message;

mod host;

mod config;

mod decode;

#[allow(missing_docs)]
mod validate;

mod respond;

mod extract;

mod files;

#[allow(missing_docs)]
mod route;

#[allow(missing_docs)]
mod bind;

#[allow(missing_docs)]
mod state;

pub mod auth;

#[cfg(feature = "sql-api")]
pub mod sql;

#[cfg(feature = "store")]
mod store;

mod serve;

#[cfg(feature = "openapi")]
pub mod openapi;

pub mod middleware;

#[cfg(feature = "tower")]
pub mod tower;

#[cfg(not(target_family = "wasm"))]
pub mod testing;

#[cfg(all(
    doctest,
    feature = "compression",
    feature = "openapi",
    feature = "tower",
    feature = "validator"
))]
mod manual;

#[doc(hidden)]
#[allow(missing_docs)]
#[path = "private.rs"]
pub mod __private;

pub use config::{Config, PairsDecoder, configure, initialize, reset};
pub use error::{Error, ExtractError, Failure, FieldError, HttpError};
pub use extract::{Cookie, Extractor, FilePart, Form, Header, Json, Path, Query, Valid};
pub use files::{Content, Files, Multipart, Part, Preconditions};
pub use message::{Body, Handler, Next, Request, Response};
/// The rules are listed at [the trait](trait@Validate).
pub use mint_wasi_macros::Validate;
pub use respond::{Accepted, Created, NoContent};
pub use respond::{
    Html, Redirect, Reply, Responder, ResponseWriter, SameSite, SetCookie, escape_html, sse,
};
pub use serve::{Fetch, fetch, sleep};
#[cfg(feature = "sql-api")]
pub use sql::Sql;
pub use state::{Env, State};
#[cfg(feature = "store")]
pub use store::{Keys, Store};
pub use validate::{Validate, ValidationError};
pub use wire::{Headers, StatusCode};

/// Gives each variant of an error its status and tag, and lists them in the OpenAPI document.
///
/// The type is a `core::error::Error`, and its `Display` is the message. A 5xx hides the message
/// from the client, and logs it with its sources.
///
/// ```
/// #[derive(Debug, thiserror::Error, mint_wasi::HttpError)]
/// enum UserError {
///     /// No user has this id.
///     #[error("there is no user {0}")]
///     #[http(status = 404)]
///     NoUser(u32),
///     #[error("email has an account already")]
///     #[http(status = 409, tag = "taken", field = "email")]
///     EmailTaken,
///     #[error(transparent)]
///     #[http(transparent)]
///     Other(#[from] mint_wasi::Error),
/// }
///
/// fn get_user() -> Result<String, UserError> {
///     Err(UserError::NoUser(9))
/// }
/// ```
///
/// | In `#[http(…)]` | Meaning |
/// |---|---|
/// | `status = 404` | the status, from 400 to 599 |
/// | `tag = "…"` | the tag. The default is the variant's name in snake case, or for a 5xx the status's own |
/// | `field = "…"` | the input that is at fault, for an item of `fields` |
/// | `transparent` | the one error inside answers with its own status, or with 500 if it has none |
///
/// Where a function fails with [`Error`], convert with the derived method `into_error()`. A bare
/// `?` would keep only the words.
pub use mint_wasi_macros::HttpError;
/// The [`Files`] of a folder that is copied into the component at compile time. It needs no `std`,
/// and no disk on the host.
///
/// ```
/// mint_wasi::h! {
///     mount "/manual" => mint_wasi::embed!("docs").index("guide.md"),
/// }
/// ```
///
/// The path starts from the crate's `Cargo.toml`, or with `$OUT_DIR`. Hidden files are left out.
/// Cargo notices a file that is changed or removed, but **not a new one**, unless a `build.rs` prints
/// `cargo::rerun-if-changed=` with the folder.
pub use mint_wasi_macros::embed;

/// The table that the component serves.
///
/// ```
/// use mint_wasi::{Config, Handler, Path, Request, Response, h, routes};
///
/// h! {
///     config = Config::new().max_body_size(1 << 20);
///     wrap = no_store;
///
///     "GET /{$}" => || "home",
///     /// Doc comments go into the OpenAPI document.
///     "GET /files/{path...}" => |Path(path): Path<String>| path,
///     mount "/admin" => admin(),
/// }
///
/// fn admin() -> impl Handler {
///     routes! { "GET /stats" => async || [1, 2, 3] }
/// }
///
/// async fn no_store(request: Request, next: impl Handler) -> Response {
///     next.handle(request).await.with_header("Cache-Control", "no-store")
/// }
/// ```
///
/// | Line | Meaning |
/// |---|---|
/// | `"[METHOD ][host]/path" => handler` | a route; the handler is a function, a closure or a table |
/// | `mount "/prefix" => table` | all that is under a literal prefix, which is stripped |
/// | `wrap = …;` | [middleware] around the whole table, as a function or a value; the first is the outermost |
/// | `state = …;` | a value, or a function that makes one, for [`State`] |
/// | `config = …;` | a [`Config`] for [`initialize`] |
/// | `openapi = "/path";` | serves the table's OpenAPI document (feature `openapi`) |
/// | `docs = "/path";` | serves a page to read and try the API (feature `docs`) |
/// | `servers = ["https://…"];` | the URLs that the document names |
/// | `#[openapi(tag = "…", id = "…", deprecated, hidden)]` | before a route or a mount: how the document lists it |
///
/// Patterns are those of Go's `ServeMux`: `{name}` is one segment, `{name...}` is the rest, a
/// trailing slash takes the whole subtree, `{$}` ends the path there, and the most specific pattern
/// wins. `h!(handler)` sends every request to one handler.
///
/// A handler is sync or async, and takes up to 8 [extractors](Extractor) in any order. It returns
/// text, bytes, a [`Responder`], a [`Handler`], a reader or anything that is `Serialize`, inside up
/// to four layers of `Result`, `Option` and [`Reply`].
///
/// `h!` also defines `pub fn mint_app() -> impl Handler`, which is the table, for tests.
pub use mint_wasi_macros::h;

/// A table as a value, `impl Handler`, with the syntax of [`h!`].
///
/// Its closures can capture values with `move`. A closure is cloned for each request, so what they
/// share goes in an `Rc`.
///
/// ```
/// use mint_wasi::{Handler, routes};
///
/// fn greeter(greeting: String) -> impl Handler {
///     routes! { "GET /" => move || greeting }
/// }
/// ```
pub use mint_wasi_macros::routes;

/// The [`sql::Migrations`] in a folder beside Cargo.toml: its files named like `0001_users.sql`, by
/// their numbers. They become part of the component.
///
/// ```
/// use mint_wasi::{Config, Sql, h, migrations};
///
/// h! {
///     config = Config::new().migrations(migrations!("examples/spin/migrations"));
///     "GET /count" => async |sql: Sql| sql.one::<u64>("SELECT count(*) FROM notes", ()).await,
/// }
/// ```
///
/// Cargo sees a changed file, but a new one only if build.rs prints
/// `cargo::rerun-if-changed=migrations`.
#[cfg(feature = "sql-api")]
pub use mint_wasi_macros::migrations;
