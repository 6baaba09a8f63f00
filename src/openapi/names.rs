//! Ways to keep names apart.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// `name`, or if that is taken, `name_2`, `name_3` and so on.
pub(super) fn unused(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2_usize..).map(|count| format!("{name}_{count}"));
    [name.into()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

/// The shortest end of `path` that no different one of `others` has. It is empty if none differs.
pub(super) fn distinct_suffix<'a, 'b>(path: &'a [&'b str], others: &[Vec<&str>]) -> &'a [&'b str] {
    let is_distinct =
        |end: &&[&str]| others.iter().all(|other| other == path || !other.ends_with(end));
    (0..=path.len()).rev().map(|start| &path[start..]).find(is_distinct).unwrap_or(path)
}

/// `name`, in the characters that OpenAPI allows for a component.
pub(super) fn component_key(name: &str) -> String {
    let allowed = |character: char| match character {
        'A'..='Z' | 'a'..='z' | '0'..='9' | '.' | '-' | '_' => String::from(character),
        _ => format!("-{:X}-", u32::from(character)),
    };
    name.chars().map(allowed).collect()
}
