//! The headers of [W3C Trace Context](https://www.w3.org/TR/trace-context/).

use alloc::vec::Vec;

use crate::wire::Headers;

/// The standard's 32 members of 513 characters, with their separators.
const MAX_STATE: usize = 32 * 515;

/// Those of `headers` that may be passed on. `tracestate` means nothing without its `traceparent`.
pub(super) fn context(headers: &Headers) -> Headers {
    let mut trace = Headers::default();
    let mut parents = headers.get_all("traceparent");
    if let (Some(parent), None) = (parents.next(), parents.next())
        && is_parent(parent.as_bytes())
    {
        trace.push("traceparent", parent.into());
        let state = headers.get_all("tracestate").collect::<Vec<_>>().join(",");
        let is_text = state.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
        if is_text && (1..=MAX_STATE).contains(&state.len()) {
            trace.push("tracestate", state.into());
        }
    }
    trace
}

/// Whether `text` is `version-trace-parent-flags`. A later version than 00 may have more fields.
fn is_parent(text: &[u8]) -> bool {
    let mut fields = text.split(|&byte| byte == b'-');
    let mut hex = |length: usize| {
        let is_digit = |byte: &u8| matches!(byte, b'0'..=b'9' | b'a'..=b'f');
        fields.next().filter(|field| field.len() == length && field.iter().all(is_digit))
    };
    let (Some(version), Some(trace), Some(parent), Some(_)) = (hex(2), hex(32), hex(16), hex(2))
    else {
        return false;
    };
    let is_id = |id: &[u8]| id.iter().any(|&digit| digit != b'0');
    let ends_well = match version {
        b"00" => fields.next().is_none(),
        b"ff" => false,
        _ => text.len() <= 512 && text.iter().all(u8::is_ascii_graphic),
    };
    is_id(trace) && is_id(parent) && ends_well
}
