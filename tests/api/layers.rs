//! The order of the source's folders, which `src/lib.rs` gives.

mod cycles;

use std::fs;
use std::path::{Path, PathBuf};

/// Each Rust file under `path`, with its code and without its comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    vec![(path.into(), code.join("\n"))]
}

/// The modules in order, each with its files.
fn layers() -> Vec<(String, Vec<(PathBuf, String)>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = fs::read_to_string(root.join("lib.rs")).unwrap();
    let names = lib
        .lines()
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'));
    let layers = names.map(|name| {
        let path = root.join(name.trim_start_matches('_'));
        (name.into(), sources(&if path.is_dir() { path } else { path.with_extension("rs") }))
    });
    let layers: Vec<(String, _)> = layers.collect();
    assert_eq!(
        layers.iter().map(|(_, files)| files.len()).sum::<usize>() + 1,
        sources(&root).len()
    );
    layers
}

fn first_word(text: &str) -> &str {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap()
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let layers = layers();
    // The last is what the macros expand to, and gathers from all the others.
    for (at, (_, files)) in layers.iter().enumerate().filter(|(_, (name, _))| name != "__private") {
        for (path, code) in files {
            let depth = path.iter().rev().take_while(|step| *step != "src").count();
            let climb = "super::".repeat(depth - usize::from(path.ends_with("mod.rs")));
            assert!(
                !code.contains(&format!("\nuse {climb}")),
                "{path:?} leaves its folder by `super`"
            );

            // `$crate::__private` is in a macro that expands in the user's crate.
            for rest in code.replace("$crate::__", "").split("crate::").skip(1) {
                let used = first_word(rest);
                assert!(
                    layers[..=at].iter().any(|(name, _)| name == used),
                    "{path:?} uses `crate::{used}`"
                );
            }
        }
    }
}

#[test]
fn only_the_host_folder_names_wasi() {
    for (path, code) in
        layers().iter().filter(|(name, _)| name != "host").flat_map(|(_, files)| files)
    {
        for name in ["wasi", "wasip2", "wasip3", "wit_bindgen"] {
            let code = code.replace("mint_wasi", "");
            assert!(!code.contains(&format!("{name}::")), "{path:?} names `{name}`");
        }
    }
}

#[test]
fn only_the_host_folder_has_unsafe_code() {
    for (path, code) in
        layers().iter().filter(|(name, _)| name != "host").flat_map(|(_, files)| files)
    {
        assert!(!code.contains("unsafe"), "{path:?} has unsafe code");
    }
}
