//! The command that writes a Worker, and what it refuses.

use std::fs;
use std::path::Path;
use std::process::Command;

use host_tests::{Guest, Wasi};
use tempfile::TempDir;

use crate::package::Package;
use crate::tool::run;

/// What the command says as it fails. It must have written nothing.
#[track_caller]
fn refusal(package: Package, wasm: &Path, flags: &[&str]) -> String {
    let folder = TempDir::new().unwrap();
    let output = package.command(wasm, folder.path()).args(flags).output().unwrap();
    assert!(!output.status.success());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    String::from_utf8(output.stderr).unwrap()
}

#[track_caller]
fn assert_says(message: &str, all: &[&str]) {
    assert!(all.iter().all(|words| message.contains(words)), "not all of {all:?} in {message}");
}

#[test]
fn the_folder_is_flat() {
    let Some(package) = Package::find() else { return };
    let parent = TempDir::new().unwrap();
    let folder = parent.path().join("a new/folder");
    run(&mut package.command(&Guest::no_std_app("bare_api", Wasi::P2).wasm(), &folder));
    let mut names =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|file| file.unwrap().file_name()));
    names.sort();
    assert_eq!(names, ["core.wasm", "host.js", "worker.js"]);
}

#[test]
fn an_import_that_is_not_supplied_is_named_with_its_likely_source() {
    let Some(package) = Package::find() else { return };
    let files = refusal(package, &Guest::app("edges", Wasi::P2).wasm(), &[]);
    assert_says(&files, &["wasi:filesystem/types@0.2", "open-at", "`std::fs`", "`workers`"]);
    let own = refusal(package, &Guest::package("examples/own-world", Wasi::P2).wasm(), &[]);
    assert_says(&own, &["wit_bindgen::generate!"]);
}

#[test]
fn a_p3_build_is_refused_with_the_remedy() {
    let Some(package) = Package::find() else { return };
    let message = refusal(package, &Guest::app("basics", Wasi::P3).wasm(), &[]);
    assert_says(&message, &["WASI 0.3", "without mint-wasi's feature `p3`"]);
}

#[test]
fn a_bad_file_or_limit_is_named() {
    let Some(package) = Package::find() else { return };
    let (wasm, folder) = (Guest::app("basics", Wasi::P2).wasm(), TempDir::new().unwrap());
    let (whole, file) = (fs::read(&wasm).unwrap(), folder.path().join("app.wasm"));
    assert_says(&refusal(package, &file, &[]), &["app.wasm", "no such file"]);
    for (bytes, why) in [
        (&b""[..], "is not WebAssembly"),
        (b"[package]\nname = 'app'", "is not WebAssembly"),
        (&whole[..whole.len() / 2], "is cut short"),
        (&whole[..8], "needs an `h!` table"),
        (b"\0asm\x01\0\0\0", "have an `h!` table"),
    ] {
        fs::write(&file, bytes).unwrap();
        assert_says(&refusal(package, &file, &[]), &["app.wasm", why]);
    }
    for flag in ["--max-instances=0", "--max-queue=many", "--max-wait="] {
        assert_says(&refusal(package, &wasm, &[flag]), &["--max-", "must be a whole number"]);
    }
}

#[test]
fn a_runtime_without_jspi_is_told_so_at_the_start() {
    let Some(package) = Package::find() else { return };
    let script = "delete WebAssembly.Suspending;
        const { loadHandler } = await import(process.argv[1]);
        const { readFileSync } = await import('node:fs');
        await loadHandler(readFileSync(process.argv[2])).catch((error) => console.log(error.message));";
    let message = run(Command::new("node")
        .args(["--input-type=module", "--eval", script])
        .arg(package.path("dist/host.js"))
        .arg(Guest::app("basics", Wasi::P2).wasm()));
    assert_says(&message, &["JavaScript Promise Integration", "Node.js 26"]);
}
