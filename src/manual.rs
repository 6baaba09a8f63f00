//! The README and the pages of docs/, so that their Rust snippets run as doctests.

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../docs/guide.md")]
struct Guide;

#[doc = include_str!("../docs/input.md")]
struct Input;

#[doc = include_str!("../docs/validation.md")]
struct Validation;

#[doc = include_str!("../docs/auth.md")]
struct Auth;

#[doc = include_str!("../docs/output.md")]
struct Output;

#[doc = include_str!("../docs/files.md")]
struct Files;

#[doc = include_str!("../docs/errors.md")]
struct Errors;

#[doc = include_str!("../docs/middleware.md")]
struct Middleware;

#[doc = include_str!("../docs/configuration.md")]
struct Configuration;

#[doc = include_str!("../docs/fetch.md")]
struct Fetch;

#[doc = include_str!("../docs/client.md")]
struct Client;

#[doc = include_str!("../docs/openapi.md")]
struct Openapi;

#[cfg(feature = "store")]
#[doc = include_str!("../docs/testing.md")]
struct Testing;

#[cfg(feature = "store")]
#[doc = include_str!("../docs/state.md")]
struct State;

#[cfg(feature = "sql-api")]
#[doc = include_str!("../docs/sql.md")]
struct Sql;

#[doc = include_str!("../docs/from-go-and-axum.md")]
struct FromGoAndAxum;

#[doc = include_str!("../docs/architecture.md")]
struct Architecture;

#[doc = include_str!("../docs/hosts.md")]
struct Hosts;
