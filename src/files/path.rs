//! From the path of a request to a path inside a folder.

use alloc::string::String;
use alloc::vec::Vec;

use crate::wire::percent;

/// The decoded path without its leading slash, or `None` if it could leave the folder or names
/// something hidden. A path that is empty or ends in a slash names a folder.
pub(super) fn decode(sent: &str) -> Option<String> {
    let mut names = Vec::new();
    let mut segments = sent.strip_prefix('/').unwrap_or(sent).split('/').peekable();
    while let Some(segment) = segments.next() {
        let name = String::from_utf8(percent::decode(segment.as_bytes()).into_owned()).ok()?;
        let ends_a_folder = name.is_empty() && segments.peek().is_none();
        if !ends_a_folder && !is_public(&name, names.len()) {
            return None;
        }
        names.push(name);
    }
    Some(names.join("/"))
}

/// Whether a file or a folder of this name may be served, `depth` folders below the root.
pub(super) fn is_public(name: &str, depth: usize) -> bool {
    let is_hidden = name.starts_with('.') && (name, depth) != (".well-known", 0);
    // On Windows a colon names a drive, or a stream inside a file.
    let is_separator = |byte| matches!(byte, b'/' | b'\\' | 0) || (cfg!(windows) && byte == b':');
    !name.is_empty() && !is_hidden && !name.bytes().any(is_separator)
}
