//! A user's crate, outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use host_tests::Request;
use serde_json::json;
use tempfile::TempDir;

use crate::tool::run;

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// One target folder for all that these tests have cargo build, so that it is built once.
pub fn shared_target() -> PathBuf {
    let target = checkout().join("target/ecosystem");
    fs::create_dir_all(&target).unwrap();
    target
}

pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", shared_target());
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    cargo
}

/// A copy of the plain starter.
pub fn from_starter() -> TempDir {
    let project = TempDir::new().unwrap();
    run(Command::new("cp").arg("-R").arg(checkout().join("templates/cargo/.")).arg(project.path()));
    pin_versions(project.path());
    project
}

/// Gives a crate the checkout's versions of its dependencies, which are built already.
pub fn pin_versions(project: &Path) {
    fs::copy(checkout().join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
}

pub fn depend_on_checkout(project: &Path) {
    run(cargo(project).args(["add", "mint-wasi", "--path"]).arg(checkout()));
}

#[track_caller]
pub fn assert_own_tests_pass(project: &Path) {
    // Many of its dependencies are built already, in the checkout's own folder and profile.
    let mut cargo = cargo(project);
    cargo.env("CARGO_BUILD_BUILD_DIR", checkout().join("target"));
    let report = run(cargo.env("CARGO_PROFILE_DEV_LTO", "off").arg("test"));
    assert!(report.contains("2 passed; 0 failed"), "{report}");
}

/// Both starters have these routes.
#[track_caller]
pub fn assert_serves_starter(port: u16, prefix: &str) {
    assert_eq!(Request::get(&format!("{prefix}/")).send(port).ok(), "Hello, world!");
    let greet = |name: &str| {
        let body = json!({"name": name}).to_string();
        Request::post(&format!("{prefix}/greetings")).body(body).send(port).json()
    };
    assert_eq!(greet("Ada"), json!({"text": "Hello, Ada!"}));
    assert_eq!(greet("")["error"], "validation_failed");
}
