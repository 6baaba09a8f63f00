//! The files of a folder that may be served. A hidden one must not even be in the component.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Each file's path from `folder`, with `/` between its names, and where the file is.
pub fn files(folder: &Path) -> Result<BTreeMap<String, PathBuf>, String> {
    let root = real(folder)?;
    let mut walk = Walk { root: root.clone(), above: Vec::new(), files: BTreeMap::new() };
    walk.enter(folder, root, "")?;
    Ok(walk.files)
}

struct Walk {
    root: PathBuf,
    /// The real paths of the folders that are being read.
    above: Vec<PathBuf>,
    files: BTreeMap<String, PathBuf>,
}

impl Walk {
    fn enter(&mut self, folder: &Path, really: PathBuf, prefix: &str) -> Result<(), String> {
        if self.above.contains(&really) {
            return Err(format!("the link `{}` leads to a folder that holds it", folder.display()));
        }
        self.above.push(really);
        for entry in fs::read_dir(folder).map_err(|error| unreadable(folder, &error))? {
            let entry = entry.map_err(|error| unreadable(folder, &error))?;
            let (name, place) = (entry.file_name(), entry.path());
            if is_hidden(&name, self.above.len() - 1) {
                continue;
            }
            let path = format!("{prefix}{}", name.to_str().ok_or_else(|| not_utf8(&place))?);
            let really = self.follow(&place)?;
            if really.is_dir() {
                self.enter(&place, really, &format!("{path}/"))?;
            } else if really.is_file() {
                self.files.insert(path, place);
            }
        }
        self.above.pop();
        Ok(())
    }

    /// Where `place` really is, which must be in the folder and not hidden.
    fn follow(&self, place: &Path) -> Result<PathBuf, String> {
        let really = real(place)?;
        let is_public = really.strip_prefix(&self.root).is_ok_and(|inside| {
            inside.iter().enumerate().all(|(depth, name)| !is_hidden(name, depth))
        });
        if !is_public {
            return Err(format!(
                "the link `{}` leads out of the folder or to something hidden; to serve that, copy it in",
                place.display()
            ));
        }
        Ok(really)
    }
}

fn is_hidden(name: &OsStr, depth: usize) -> bool {
    name.as_encoded_bytes().starts_with(b".") && !(depth == 0 && name == ".well-known")
}

fn real(place: &Path) -> Result<PathBuf, String> {
    fs::canonicalize(place).map_err(|error| unreadable(place, &error))
}

pub fn unreadable(place: &Path, error: &io::Error) -> String {
    format!("`{}` cannot be embedded: {error}", place.display())
}

pub fn not_utf8(place: &Path) -> String {
    format!("`{}` cannot be embedded: its name is not UTF-8", place.display())
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    /// The paths of a small site that also has this link, or the error.
    fn paths_with_link(name: &str, target: &str) -> Result<Vec<String>, String> {
        let outer = tempfile::TempDir::new().unwrap();
        let site = outer.path().join("site");
        let hidden = [".env", ".git/HEAD", ".well-known/.a", "v2/.well-known/a", "../private"];
        for path in ["v2/a", "v2.txt", ".well-known/a"].into_iter().chain(hidden) {
            fs::create_dir_all(site.join(path).parent().unwrap()).unwrap();
            fs::write(site.join(path), "").unwrap();
        }
        symlink(target, site.join(name)).unwrap();
        super::files(&site).map(|files| files.into_keys().collect())
    }

    #[test]
    fn the_paths_are_sorted_and_none_is_hidden() {
        let paths = paths_with_link("latest", "v2").unwrap();
        assert_eq!(paths, [".well-known/a", "latest/a", "v2.txt", "v2/a"]);
    }

    #[test]
    fn a_link_that_cannot_be_served_is_named() {
        for (target, words) in [
            ("../../private", "leads out of the folder"),
            ("../.git/HEAD", "to something hidden"),
            ("..", "a folder that holds it"),
            ("nothing", "cannot be embedded"),
        ] {
            let fault = paths_with_link("v2/link", target).unwrap_err();
            assert!(fault.contains("site/v2/link`") && fault.contains(words), "{fault}");
        }
    }
}
