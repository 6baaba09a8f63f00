//! What a host will agree to send.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Body;
use crate::error::Error;
use crate::wire::{Headers, is_token};

/// wasmtime traps past this size, counting some bookkeeping for each header.
const MAX_HEADER_BYTES: usize = 128 << 10;
const BYTES_PER_HEADER: usize = 72;

const FORBIDDEN: [&str; 6] =
    ["connection", "keep-alive", "host", "upgrade", "transfer-encoding", "http2-settings"];

/// Removes the headers that belong to the connection, and gives their names. One of them would
/// make the host refuse all the others.
pub(crate) fn drop_forbidden(headers: &mut Headers) -> Vec<String> {
    let mut dropped = Vec::new();
    headers.0.retain_mut(|(name, _)| {
        let forbidden = FORBIDDEN.iter().any(|other| other.eq_ignore_ascii_case(name))
            || name.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("proxy-"));
        if forbidden {
            dropped.push(core::mem::take(name));
        }
        !forbidden
    });
    dropped
}

pub(crate) fn check(headers: &Headers) -> Result<(), Error> {
    // Room for the `Content-Length` that is added later.
    let mut size = 2 * BYTES_PER_HEADER;
    for (name, value) in headers.iter() {
        size += name.len() + value.len() + BYTES_PER_HEADER;
        let fault = if !is_token(name.as_bytes()) {
            "has a name that HTTP does not allow".into()
        } else if value.iter().any(|&byte| byte.is_ascii_control() && byte != b'\t') {
            "holds a control character".into()
        } else if size > MAX_HEADER_BYTES {
            format!("takes the headers past their limit of {MAX_HEADER_BYTES} bytes")
        } else {
            continue;
        };
        return Err(Error::internal(format!("the header `{name}` {fault}")));
    }
    Ok(())
}

/// Makes `Content-Length` true: the body's own size, or else a promise that the stream is held to.
pub(crate) fn settle_length(headers: &mut Headers, body: Body) -> Body {
    let length = body.size().or_else(|| headers.content_length());
    set_length(headers, length);
    let origin = body.origin;
    body.declared(origin, length)
}

pub(crate) fn set_length(headers: &mut Headers, length: Option<u64>) {
    headers.remove("content-length");
    if let Some(length) = length {
        headers.push("content-length", length.to_string().into());
    }
}
