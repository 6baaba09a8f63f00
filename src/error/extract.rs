use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::verdict::{Author, Verdict};
use crate::lean::{Outlined, append, concat, decimal};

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
pub struct ExtractError(pub(super) Box<Outlined<Verdict>>);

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
        Self(Box::new(Verdict::new(Author::Extractor, status.into(), kind, message).into()))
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
        Some(&**self.0)
    }
}

/// One broken rule: an item of `fields` in the JSON body of an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldError {
    pub(crate) field: String,
    pub(crate) rule: String,
    pub(crate) message: String,
}

impl FieldError {
    /// An error whose message is the field's name, then `complaint`.
    #[inline(never)]
    pub(crate) fn about(field: &str, rule: &str, complaint: &str) -> Self {
        let message = concat(&[if field.is_empty() { "the input" } else { field }, " ", complaint]);
        Self { field: concat(&[field]), rule: concat(&[rule]), message }
    }

    /// The input's name on the wire, such as `[1].homeAddress.zip`.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// The rule's name, such as `length`.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// What is wrong, for a person to read.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The message without the field's name before it, such as `must be at least 2 characters`.
    /// A message of your own that does not start with the name comes whole.
    pub fn complaint(&self) -> &str {
        let subject = if self.field.is_empty() { "the input" } else { &self.field };
        let rest = self.message.strip_prefix(subject).and_then(|rest| rest.strip_prefix(' '));
        rest.unwrap_or(&self.message)
    }
}

impl serde::Serialize for FieldError {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([
            ("field", &self.field),
            ("rule", &self.rule),
            ("message", &self.message),
        ])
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
