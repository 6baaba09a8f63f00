//! The five conditional headers, in the order of RFC 9110, section 13.2.2.

use alloc::borrow::Cow;
use alloc::format;

use super::etag::ETag;
use crate::error::{Error, HttpError};
use crate::wire::{Headers, date};

/// The conditions that apply to a write as well as to a read.
pub(super) const OF_WRITES: [&str; 3] = ["If-Match", "If-None-Match", "If-Unmodified-Since"];

/// What tells one version of a resource from another.
#[derive(Clone, Debug, Default)]
pub(super) struct Validators {
    pub(super) etag: Option<Cow<'static, str>>,
    /// In seconds since 1970.
    pub(super) modified: Option<u64>,
}

impl Validators {
    fn tag(&self) -> Option<ETag<'_>> {
        ETag::parse(self.etag.as_ref()?.as_bytes())
    }

    /// Whether the resource is newer than the date in a header, if both dates are known.
    fn is_newer_than(&self, headers: &Headers, name: &str) -> Option<bool> {
        Some(self.modified? > date::parse(headers.get(name)?)?)
    }
}

/// Fails with 412 unless the resource is still the one that the client expects. `current` is `None`
/// if it does not exist.
pub(super) fn expect_unchanged(
    headers: &Headers,
    current: Option<&Validators>,
) -> Result<(), Error> {
    let is_newer = || current?.is_newer_than(headers, "if-unmodified-since");
    match lists(headers, "if-match", current, |ours, theirs| ours.matches_strongly(theirs)) {
        Some(false) => Err(failed("If-Match", "does not name the current version")),
        None if is_newer() == Some(true) => {
            Err(failed("If-Unmodified-Since", "is earlier than the last change"))
        }
        _ => Ok(()),
    }
}

/// Fails with 412 if a write must not go ahead.
pub(super) fn allow_write(headers: &Headers, current: Option<&Validators>) -> Result<(), Error> {
    expect_unchanged(headers, current)?;
    match if_none_match_lists(headers, current) {
        Some(true) => Err(failed("If-None-Match", "matches the current version")),
        _ => Ok(()),
    }
}

/// Whether the client's copy is current, so that a 304 will do.
pub(super) fn is_fresh(headers: &Headers, current: &Validators) -> bool {
    if_none_match_lists(headers, Some(current))
        .unwrap_or_else(|| current.is_newer_than(headers, "if-modified-since") == Some(false))
}

/// Whether the pieces that the client already has, if it names any, are of this version.
pub(super) fn allows_range(headers: &Headers, current: &Validators) -> bool {
    let Some(value) = headers.bytes("if-range").map(<[u8]>::trim_ascii) else { return true };
    match ETag::parse(value) {
        Some(theirs) => current.tag().is_some_and(|ours| ours.matches_strongly(theirs)),
        None => {
            let theirs = str::from_utf8(value).ok().and_then(date::parse);
            theirs.is_some() && theirs == current.modified
        }
    }
}

fn if_none_match_lists(headers: &Headers, current: Option<&Validators>) -> Option<bool> {
    lists(headers, "if-none-match", current, |ours, theirs| ours.matches_weakly(theirs))
}

/// Whether any line of a header lists the current version, or `None` if there is no such header.
fn lists(
    headers: &Headers,
    name: &str,
    current: Option<&Validators>,
    matches: impl Fn(ETag<'_>, ETag<'_>) -> bool,
) -> Option<bool> {
    let lists_current = |line: &[u8]| {
        let Some(current) = current else { return false };
        line.trim_ascii() == b"*"
            || current.tag().is_some_and(|ours| ETag::list(line).any(|tag| matches(ours, tag)))
    };
    let lines = headers.iter().filter(|(other, _)| other.eq_ignore_ascii_case(name));
    lines.map(|(_, line)| lists_current(line)).reduce(|earlier, next| earlier || next)
}

fn failed(header: &str, fault: &str) -> Error {
    HttpError::new(412, "precondition_failed").message(format!("{header} {fault}")).into()
}
