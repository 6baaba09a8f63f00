//! A folder of the host.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{self, PathBuf};

use super::content::Content;
use super::folder::{Folder, HostFolder};
use super::path::is_public;
use super::table::Files;
use crate::error::Error;

/// A path that passes more symbolic links than this is taken for a loop.
const MAX_LINKS: usize = 16;

impl Files {
    /// The files under `path`, which the host must let the component read: for wasmtime, with
    /// `--dir`. If the folder is not there, each request is a 500 and the log names it.
    ///
    /// A symbolic link is followed only if it is relative, stays inside and leads to nothing hidden.
    pub fn dir(path: impl Into<PathBuf>) -> Self {
        Self::of(Folder::OnHost(Rc::new(Dir(path.into()))))
    }
}

struct Dir(PathBuf);

impl Dir {
    /// Where the regular file at `path` really is. The host keeps links inside what it has opened to
    /// the component, which may be more than this folder, so each one is followed here.
    fn resolve(&self, path: &str) -> io::Result<Option<PathBuf>> {
        let mut ahead: Vec<String> = path.rsplit('/').map(String::from).collect();
        let (mut place, mut depth, mut links) = (self.0.clone(), 0, 0);
        while let Some(name) = ahead.pop() {
            match name.as_str() {
                "" | "." => continue,
                ".." if depth > 0 => {
                    place.pop();
                    depth -= 1;
                    continue;
                }
                name if is_public(name, depth) => place.push(name),
                _ => return Ok(None),
            }
            let kind = fs::symlink_metadata(&place)?.file_type();
            if kind.is_dir() {
                depth += 1;
            } else if kind.is_symlink() && links < MAX_LINKS {
                // wasmtime refuses to read a link that is absolute.
                let Ok(target) = fs::read_link(&place) else { break };
                let Some(target) = target.to_str().filter(|_| !target.has_root()) else { break };
                ahead.extend(target.rsplit(path::is_separator).map(String::from));
                place.pop();
                links += 1;
            } else {
                return Ok((kind.is_file() && ahead.is_empty()).then_some(place));
            }
        }
        Ok(None)
    }
}

impl HostFolder for Dir {
    fn find(&self, path: &str) -> Result<Option<Content>, Error> {
        match self.resolve(path).and_then(|place| place.map(File::open).transpose()) {
            Ok(file) => Ok(file.map(|file| Content::from_file(file).name(path))),
            Err(error) if means_absent(&error) => Ok(None),
            Err(error) => {
                let folder = self.0.display();
                Err(Error::internal(format!("`{path}` in `{folder}` cannot be read: {error}")))
            }
        }
    }

    fn check(&self) -> Result<(), Error> {
        let fault = match fs::metadata(&self.0) {
            Ok(metadata) if metadata.is_dir() => return Ok(()),
            Ok(_) => "it is a file".into(),
            Err(error) => format!("{error}"),
        };
        let folder = self.0.display();
        Err(Error::internal(format!(
            "the folder `{folder}` of `Files::dir` cannot be opened ({fault}); the host must open it to the component, as wasmtime does with `--dir FOLDER::{folder}`"
        )))
    }
}

/// A name that no file could have, such as one that is too long, is as absent as any other.
fn means_absent(error: &io::Error) -> bool {
    use ErrorKind::{InvalidFilename, InvalidInput, NotADirectory, NotFound};
    matches!(error.kind(), NotFound | NotADirectory | InvalidFilename | InvalidInput)
}
