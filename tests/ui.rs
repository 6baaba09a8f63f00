//! Each mistake is a compile error on the user's own line. `TRYBUILD=overwrite` records new messages.

// Features add to the compiler's notes, so the messages are recorded with all of them.
#![cfg(all(feature = "openapi", feature = "tower", feature = "validator"))]

use std::io::Write;
use std::process::Command;

#[test]
fn a_mistake_is_a_compile_error_that_names_it() {
    let rustc = Command::new("rustc").arg("--version").output().unwrap().stdout;
    let recorded_with = concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"), ".");
    if !rustc.starts_with(recorded_with.as_bytes()) {
        // The harness would hide an `eprintln!` of a test that passes.
        let line = format!("SKIPPED tests/ui: its messages are those of {recorded_with}x\n");
        return std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// Keeps a bad message from being recorded unread.
#[test]
fn every_recorded_error_is_on_the_users_line_and_in_the_users_words() {
    let cases = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ui")).unwrap();
    for path in cases.map(|entry| entry.unwrap().path().with_extension("stderr")) {
        let recorded = format!("\n{}", std::fs::read_to_string(&path).unwrap());
        assert!(recorded.contains("\nerror"), "{path:?}");
        for error in recorded.split("\nerror").skip(1) {
            let mut lines = error.lines();
            let (headline, place) = (lines.next().unwrap(), lines.next().unwrap());
            assert!(place.contains("--> tests/ui/"), "{path:?}: {place}");
            for inside in ["__private", "::bind::", "trait bound", "multiple applicable"] {
                assert!(!headline.contains(inside), "{path:?}: {headline}");
            }
        }
    }
}
