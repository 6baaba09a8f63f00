use alloc::string::String;

use crate::lean::{append, split};

/// `path` without `.`, `..` and empty segments. A trailing slash stays.
pub(super) fn clean(path: &str) -> String {
    let (mut cleaned, mut rest) = (String::new(), Some(path));
    while let Some((segment, after)) = rest.map(|rest| split(rest, b'/')) {
        match segment {
            "" | "." => {}
            ".." => while cleaned.pop().is_some_and(|character| character != '/') {},
            _ => append(&mut cleaned, &["/", segment]),
        }
        rest = after;
    }
    if cleaned.is_empty() || path.ends_with('/') {
        append(&mut cleaned, &["/"]);
    }
    cleaned
}
