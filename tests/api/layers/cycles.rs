//! The files of one folder do not import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::sources;

/// Stands for the folder's own `mod.rs` or `lib.rs`.
const OWN: &str = "mod";

/// For each file or subfolder, the others that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).unwrap()
}

/// Each path of two or more steps. `a::{b, c}` gives `a::b` and `a::c`.
fn paths(code: &str) -> Vec<Vec<String>> {
    static GROUP: LazyLock<Regex> = LazyLock::new(|| regex(r"((?:\w+::)+)\{([^{}]*)\}"));
    static PATH: LazyLock<Regex> = LazyLock::new(|| regex(r"[$\w]+(::\w+)+"));
    let mut code = code.split("mod tests {").next().unwrap().to_owned();
    while let Some(group) = GROUP.captures(&code) {
        let items: Vec<_> =
            group[2].split(',').map(|item| [&group[1], item.trim()].concat()).collect();
        code = code.replace(&group[0], &items.join(", "));
    }
    PATH.find_iter(&code).map(|path| path.as_str().split("::").map(Into::into).collect()).collect()
}

/// The steps from the crate's root to a file or folder under `root`.
fn module_of(root: &Path, file: &Path) -> Vec<String> {
    let steps = file.strip_prefix(root).unwrap().with_extension("");
    steps.iter().map(|step| step.to_str().unwrap().into()).filter(|step| step != "mod").collect()
}

fn absolute(module: &[String], path: &[String]) -> Vec<String> {
    path.iter().fold(module.to_vec(), |mut steps, step| {
        match step.as_str() {
            "crate" => steps.clear(),
            "super" => drop(steps.pop()),
            "self" => {}
            _ => steps.push(step.clone()),
        }
        steps
    })
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    all.filter(|path| path.is_dir() || path.extension().is_some_and(|end| end == "rs")).collect()
}

fn uses_in(root: &Path, folder: &Path) -> Uses {
    let (own, children): (Vec<_>, Vec<_>) = entries(folder)
        .into_iter()
        .partition(|path| path.ends_with("mod.rs") || path.ends_with("lib.rs"));
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let own_code = sources(&own[0]).remove(0).1;

    // A name that mod.rs only passes on belongs to the file that it comes from.
    let mut homes: BTreeMap<_, _> = children.iter().map(|path| (name(path), name(path))).collect();
    for import in regex(r"\buse [^;]*;").find_iter(&own_code) {
        for path in paths(&import.as_str().replace("self::", "")) {
            if children.iter().any(|child| name(child) == path[0]) {
                homes.insert(path.last().unwrap().clone(), path[0].clone());
            }
        }
    }

    let rest = regex(r"\b(use|mod) [^;]*;").replace_all(&own_code, "");
    let words = regex(r"\w+::|\b[A-Z]\w*|\b\w+\(");
    let named = words.find_iter(&rest).map(|word| word.as_str().trim_end_matches([':', '(']));
    let mut uses =
        Uses::from([(OWN.into(), named.filter_map(|word| homes.get(word).cloned()).collect())]);

    let here = module_of(root, folder);
    for child in &children {
        let used = uses.entry(name(child)).or_default();
        for (file, code) in sources(child) {
            for path in paths(&code) {
                if let [step, ..] =
                    absolute(&module_of(root, &file), &path).strip_prefix(&*here).unwrap_or(&[])
                {
                    used.insert(homes.get(step).map_or(OWN, String::as_str).into());
                }
            }
        }
        used.remove(&name(child));
    }
    uses
}

/// What is left when the files that use no other, or that no other uses, are taken away in turn.
fn in_cycles(mut uses: Uses) -> Vec<String> {
    loop {
        let before = uses.clone();
        uses.retain(|file, used| {
            used.iter().any(|other| before.contains_key(other))
                && before.values().any(|others| others.contains(file))
        });
        if uses.len() == before.len() {
            return uses.into_keys().collect();
        }
    }
}

fn cycles_under(root: &Path, folder: &Path) -> Vec<(PathBuf, Vec<String>)> {
    let subfolders = entries(folder).into_iter().filter(|path| path.is_dir());
    let mut found: Vec<_> = subfolders.flat_map(|path| cycles_under(root, &path)).collect();
    found.push((folder.into(), in_cycles(uses_in(root, folder))));
    found.retain(|(_, files)| !files.is_empty());
    found
}

#[test]
fn no_folder_has_an_import_cycle() {
    for root in ["src", "macros/src"] {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(root);
        assert_eq!(cycles_under(&root, &root), []);
    }
}

#[test]
fn a_cycle_is_found_through_a_group_and_a_reexport() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    for (file, code) in [
        ("lib.rs", "mod a; mod b; mod c; mod d; pub use a::A;"),
        ("a.rs", "use super::{b::{B, Other}, d};"),
        ("b.rs", "fn make() -> crate::A {}"),
        ("c.rs", "use super::A;"),
        ("d.rs", "use std::fmt;"),
    ] {
        fs::write(root.join(file), code).unwrap();
    }
    assert_eq!(cycles_under(root, root), [(root.into(), vec!["a".into(), "b".into()])]);
}
