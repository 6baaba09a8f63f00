//! What the client is told of a fault: the field's path, and never its value.

use alloc::vec::Vec;

use super::reader::{Reader, TOO_DEEP};
use crate::decode::complaint::{Given, Kind};
use crate::decode::expected::Expected;
use crate::decode::fault::Fault;
use crate::decode::secrecy::Secrecy;
use crate::error::{ExtractError, FieldError, MAX_LISTED, shorten};
use crate::lean::{append, decimal};

pub(crate) const DECODE_ERROR: &str = "json_decode_error";

pub(super) fn listing(text: &str, faults: Vec<Fault>) -> ExtractError {
    let (mut fields, mut kind) = (Vec::new(), DECODE_ERROR);
    let more = faults.len() > MAX_LISTED;
    for mut fault in faults.into_iter().take(MAX_LISTED) {
        censor(&mut fault, text);
        let (complaint, path) = (&fault.0.complaint, &mut fault.0.path);
        let (rule, mut words) = complaint.explain();
        if let (Given::Text(_), Some(Expected::Integer { .. } | Expected::Float { .. })) =
            (complaint.given, complaint.expected())
        {
            append(&mut words, &[", not a string"]);
        }
        if let Some(field) = complaint.field() {
            append(path, &[".", field]);
        }
        if rule == "required" {
            kind = "validation_failed";
        }
        fields.push(FieldError::about(path.strip_prefix('.').unwrap_or(path), rule, &words));
    }
    ExtractError::listing(kind, fields, more)
}

/// The fault in the JSON of a form's part, for the form's reader to place and to report.
pub(super) fn of_part(mut fault: Fault, text: &str) -> Fault {
    censor(&mut fault, text);
    if let Some(field) = fault.0.complaint.field().map(shorten) {
        append(&mut fault.0.path, &[".", &field]);
    }
    fault.0.at = None;
    fault
}

/// Empties the message of a `Deserialize` impl if it may quote the client's value.
fn censor(fault: &mut Fault, text: &str) {
    if let Kind::Custom(message) = &mut fault.0.complaint.kind {
        let mut reader = Reader::new(text);
        reader.at = fault.0.at.unwrap_or(0);
        reader.hide_scalars(&mut Secrecy::new(message));
    }
}

/// Builds the error for a syntax error at offset `at`, with its line and column. `near` is the same
/// error as serde returned it, if it did, and supplies the path of the nearest field.
pub(super) fn syntax(text: &str, what: &str, at: usize, near: Option<Fault>) -> ExtractError {
    if what == TOO_DEEP {
        return ExtractError::saying(DECODE_ERROR, &["the body", what.get(2..).unwrap_or(what)]);
    }
    let (before, after) = text.as_bytes().split_at_checked(at).unwrap_or_default();
    let (mut line, mut column) = (1, 1);
    for &byte in before {
        if byte == b'\n' {
            (line, column) = (line + 1, 1);
        } else if !matches!(byte, 0x80..0xC0) {
            column += 1;
        }
    }
    let (what, hint) = match after {
        [] => ("it ends too early", ""),
        [b'\'', ..] | [0xE2, 0x80, 0x9C..=0x9E, ..] => (what, "; JSON has plain double quotes"),
        [b'/', b'/' | b'*', ..] => (what, "; JSON has no comments"),
        _ => (what, ""),
    };
    let path = near.as_ref().map_or("", |fault| &fault.0.path);
    let field = shorten(path.strip_prefix('.').unwrap_or(path));
    let (line, column) = (decimal(line), decimal(column));
    let near = if field.is_empty() { "" } else { ", near " };
    let start = "the body is not valid JSON: ";
    let pieces = [start, what, " at line ", &line, " column ", &column, near, &field, hint];
    ExtractError::saying(DECODE_ERROR, &pieces)
}
