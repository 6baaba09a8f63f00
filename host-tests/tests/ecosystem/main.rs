//! The examples, the starters and the installs, and the hosts and tools of other projects.
//!
//! A test whose tool is not on `PATH` says that it was skipped.
#![cfg(unix)]

mod daemon;
mod project;
mod tool;
mod webdriver;

mod audio;
mod browser;
mod cargo_component;
mod cross_origin;
mod examples;
mod installs;
mod jco;
mod openapi;
mod spin;
mod starters;
