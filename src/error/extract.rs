use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::FieldError;
use super::verdict::{Author, Verdict};
use crate::lean::{append, concat, decimal};

/// How many broken rules one reply lists.
pub(crate) const MAX_LISTED: usize = 100;

/// Input that could not be turned into a handler's argument.
///
/// Its kind is the `error` of the JSON body and picks the status: 413 for `body_too_large`, 415 for
/// `unsupported_media_type`, and 400 for any other.
///
/// ```
/// let error = mint_wasi::ExtractError::new("invalid_authorization", "no bearer token");
/// assert_eq!(error.kind(), "invalid_authorization");
/// ```
#[derive(Clone)]
pub struct ExtractError(pub(super) Box<Verdict>);

impl ExtractError {
    /// An error of this kind, with a message for the client.
    pub fn new(kind: impl Into<String>, message: impl Into<String>) -> Self {
        Self::of(kind.into(), message.into())
    }

    /// An error whose message is `pieces`, one after the other.
    #[inline(never)]
    pub(crate) fn saying(kind: &str, pieces: &[&str]) -> Self {
        Self::of(concat(&[kind]), concat(pieces))
    }

    #[inline(never)]
    fn of(kind: String, message: String) -> Self {
        let status = match kind.as_str() {
            "body_too_large" => 413,
            "unsupported_media_type" => 415,
            _ => 400,
        };
        Self(Box::new(Verdict::new(Author::Extractor, status.into(), kind, message)))
    }

    /// An error that lists `fields`, of which `more` did not fit.
    #[inline(never)]
    pub(crate) fn listing(kind: &str, fields: Vec<FieldError>, more: bool) -> Self {
        let mut message = String::new();
        for field in &fields {
            let between = if message.is_empty() { "" } else { "; " };
            append(&mut message, &[between, &field.message]);
        }
        if more {
            let count = decimal(fields.len() as u64);
            append(&mut message, &["; and more: only the first ", &count, " errors are listed"]);
        }
        let mut error = Self::of(concat(&[kind]), message);
        error.0.fields = fields;
        error
    }

    /// `reword` says whether it has changed the field's message.
    #[inline(never)]
    pub(super) fn reword(&mut self, reword: &dyn Fn(&mut FieldError) -> bool) {
        if self.0.fields.iter_mut().fold(false, |any, field| reword(field) | any) {
            let more = self.0.message.ends_with(" errors are listed");
            let fields = core::mem::take(&mut self.0.fields);
            *self = Self::listing(&self.0.tag, fields, more);
        }
    }

    /// The kind, such as `validation_failed`.
    pub fn kind(&self) -> &str {
        &self.0.tag
    }

    /// The rules that were broken.
    pub fn fields(&self) -> &[FieldError] {
        &self.0.fields
    }
}

impl fmt::Display for ExtractError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

impl fmt::Debug for ExtractError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(formatter)
    }
}

impl core::error::Error for ExtractError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&*self.0)
    }
}

/// A name that the client chose, cut to a length that is fit to repeat in a message.
#[inline(never)]
pub(crate) fn shorten(name: &str) -> String {
    let kept = name.get(..name.floor_char_boundary(80)).unwrap_or_default();
    concat(&[kept, if kept.len() < name.len() { "…" } else { "" }])
}

#[inline(never)]
pub(crate) fn shorten_bytes(name: &[u8]) -> String {
    shorten(&String::from_utf8_lossy(&name[..name.len().min(100)]))
}
