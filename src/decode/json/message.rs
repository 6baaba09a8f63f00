//! `serde_json`'s errors, with the field's path and without its value.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;

use serde_path_to_error::{Path, Segment};

use super::DECODE_ERROR;
use crate::decode::expected;
use crate::error::{ExtractError, FieldError, shorten};

pub(super) fn explain(error: &serde_json::Error, path: Option<&Path>, text: &str) -> ExtractError {
    let mut field = String::new();
    for segment in path.into_iter().flatten() {
        match segment {
            Segment::Seq { index } => field += &format!("[{index}]"),
            Segment::Map { key: name } | Segment::Enum { variant: name } => {
                push_name(&mut field, name)
            }
            Segment::Unknown => {}
        }
    }
    let full = error.to_string();
    if !error.is_data() {
        let near = if field.is_empty() { "" } else { ", near " };
        return ExtractError::new(
            DECODE_ERROR,
            format!("the body is not valid JSON: {full}{near}{}", shorten(&field)),
        );
    }

    let position = format!(" at line {} column {}", error.line(), error.column());
    let message = full.strip_suffix(&position).unwrap_or(&full);
    let quoted = |start| message.strip_prefix(start).and_then(|rest: &str| rest.strip_suffix('`'));
    let (kind, rule, complaint) = if let Some(name) = quoted("missing field `") {
        push_name(&mut field, name);
        ("validation_failed", "required", "is required".into())
    } else if let Some(name) = quoted("duplicate field `") {
        push_name(&mut field, name);
        (DECODE_ERROR, "duplicate", "is given twice".into())
    } else if message.starts_with("unknown field `") {
        (DECODE_ERROR, "unknown", unknown_field(message, &mut field))
    } else {
        (DECODE_ERROR, "type", complaint(message, text))
    };
    ExtractError::listing(kind, vec![FieldError::about(&field, rule, &complaint)], false)
}

fn push_name(field: &mut String, name: &str) {
    *field += if field.is_empty() { "" } else { "." };
    *field += &shorten(name);
}

/// The path ends in the unknown name, unless serde had to buffer the object (`flatten`, `tag`).
fn unknown_field(message: &str, field: &mut String) -> String {
    let name = message.split('`').nth(1).unwrap_or_default();
    if !field.ends_with(&shorten(name)) && message.matches('`').count() % 2 == 0 {
        push_name(field, name);
    }
    "is not a known field".into()
}

fn complaint(message: &str, text: &str) -> String {
    const MARK: &str = ", expected ";
    let from_serde = ["invalid type: ", "invalid value: ", "invalid length ", "unknown variant `"];
    // The value stands before the last mark, and may hold one itself.
    let mark = message.as_bytes().windows(MARK.len()).rposition(|window| window == MARK.as_bytes());
    match mark.and_then(|at| message.get(at + MARK.len()..)) {
        Some(words) if from_serde.iter().any(|start| message.starts_with(start)) => {
            expected::mismatch(words)
        }
        _ => expected::custom(message, values(text.as_bytes())),
    }
}

/// The runs of text in `json` that are not keys.
fn values(json: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut end = 0;
    json.split(|byte| br#""\,:[]{}"#.contains(byte)).filter(move |run| {
        end += run.len() + 1;
        !json.get(end - 1..).is_some_and(|after| after.starts_with(b"\":"))
    })
}
