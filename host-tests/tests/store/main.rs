//! `Store` and `Env` in real components: in a folder, and on Spin and wasmCloud where they are installed.
#![cfg(unix)]

#[path = "../ecosystem/daemon.rs"]
mod daemon;
#[allow(dead_code)]
#[path = "../ecosystem/tool.rs"]
mod tool;

mod app;

mod crashes;
mod faults;
mod format;
mod settings;
mod spin;
mod spin_double;
mod wash;
mod writers;
