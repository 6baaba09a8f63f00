use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

/// `path` without `.`, `..` and empty segments. A trailing slash stays.
pub(super) fn clean(path: &str) -> Cow<'_, str> {
    let bytes = path.as_bytes();
    if path.starts_with('/') && !bytes.windows(2).any(|pair| matches!(pair, b"//" | b"/.")) {
        return path.into();
    }
    let mut segments = Vec::new();
    for segment in bytes.split(|&byte| byte == b'/') {
        match segment {
            b"" | b"." => {}
            b".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    if segments.is_empty() || path.ends_with('/') {
        segments.push(b"");
    }
    let mut cleaned = String::new();
    for segment in segments {
        cleaned.push('/');
        cleaned += str::from_utf8(segment).unwrap_or_default();
    }
    cleaned.into()
}
