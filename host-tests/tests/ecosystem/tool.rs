//! Other programs: finding them, and running them to their end.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, io, thread};

/// Where `name` is on `PATH`. If it is not there, this says that the running test is skipped.
pub fn find(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).map(|folder| folder.join(name)).find(|file| file.is_file());
    if found.is_none() {
        skip(&format!("`{name}` is not on PATH"));
    }
    found
}

/// Says that the running test is skipped.
pub fn skip(why: &str) {
    let test = thread::current().name().unwrap_or_default().to_owned();
    // The harness would hide an `eprintln!` of a test that passes.
    io::stderr().write_all(format!("SKIPPED {test}: {why}\n").as_bytes()).unwrap();
}

/// What `command` prints. Panics if it fails.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [printed, errors] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{printed}{errors}", output.status);
    printed.into_owned()
}
