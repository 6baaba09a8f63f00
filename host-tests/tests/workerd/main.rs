//! Components on workerd, through the npm package in edge/, with miniflare's KV and D1.
//!
//! The first test installs the package's tools from npm. Without Node.js, each says that it was skipped.
#![cfg(unix)]

#[path = "../ecosystem/daemon.rs"]
mod daemon;
#[path = "../ecosystem/tool.rs"]
mod tool;
#[path = "../host/upstream.rs"]
#[expect(dead_code, reason = "the tests on wasmtime use the rest")]
mod upstream;

mod package;
mod worker;

mod cases;
mod command;
mod content;
mod examples;
mod fetch;
mod instances;
mod sql;
mod store;
mod streams;
