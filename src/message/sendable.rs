//! What a host will agree to send.

use super::Body;
use crate::error::Error;
use crate::lean::{concat, decimal, same, starts_with};
use crate::wire::{Headers, OUTSIDE_HEADERS, is_token};

/// wasmtime traps past this size, counting some bookkeeping for each header.
const MAX_HEADER_BYTES: usize = 128 << 10;
const BYTES_PER_HEADER: usize = 72;

static FORBIDDEN: [&str; 6] =
    ["connection", "keep-alive", "host", "upgrade", "transfer-encoding", "http2-settings"];

/// Removes the headers that belong to the connection. One of them would make the host refuse all
/// the others.
pub(crate) fn drop_forbidden(headers: &mut Headers) {
    headers.retain(|name| !is_forbidden(name));
}

#[inline(never)]
pub(crate) fn is_forbidden(name: &str) -> bool {
    FORBIDDEN.iter().any(|other| same(name, other)) || starts_with(name.as_bytes(), "proxy-")
}

pub(crate) fn check(headers: &Headers) -> Result<(), Error> {
    let outside = OUTSIDE_HEADERS.is_marked();
    // Room for the `Content-Length` that is added later.
    let mut size = 2 * BYTES_PER_HEADER;
    for (name, value) in headers.iter() {
        size += name.len() + value.len() + BYTES_PER_HEADER;
        let fault = if outside && !is_token(name.as_bytes()) {
            "has a name that HTTP does not allow"
        } else if outside && value.iter().any(|&byte| byte.is_ascii_control() && byte != b'\t') {
            "holds a control character"
        } else if size > MAX_HEADER_BYTES {
            const { assert!(MAX_HEADER_BYTES == 131072) };
            "takes the headers past their limit of 131072 bytes"
        } else {
            continue;
        };
        return Err(Error::internal(concat(&["the header `", name, "` ", fault])));
    }
    Ok(())
}

/// Makes `Content-Length` true: the body's own size, or else a promise that the stream is held to.
pub(crate) fn settle_length(headers: &mut Headers, mut body: Body) -> Body {
    let length = body.size().or_else(|| headers.content_length());
    set_length(headers, length);
    body.hold_to(length);
    body
}

#[inline(never)]
pub(crate) fn set_length(headers: &mut Headers, length: Option<u64>) {
    headers.remove("content-length");
    if let Some(length) = length {
        headers.push("content-length", decimal(length).into());
    }
}
