//! What `Json` and `Form` ask of a body before they read it.

use crate::config;
use crate::error::{Error, ExtractError, shorten_bytes};
use crate::host;
use crate::lean::same;
use crate::message::{Body, Request};
use crate::wire::parameters::{Parameterized, trim};

#[inline(never)]
pub(crate) fn media_type(request: &Request) -> Parameterized<'_> {
    Parameterized::parse(request.headers().bytes("content-type").unwrap_or_default())
}

/// Comes before all else here, so that the host can hand over a small request in one go.
pub(super) fn preload(request: &Request) {
    let limit = config::read(|config| config.max_body_size) as u64;
    host::preload(request, if limit == 0 { u64::MAX } else { limit });
}

/// A 415 that names what was sent and what is wanted.
pub(crate) fn unsupported(request: &Request, wanted: &str) -> Error {
    match media_type(request).kind {
        b"" => refuse(&["the request has no Content-Type; ", wanted]),
        sent => refuse(&["the Content-Type ", &shorten_bytes(sent), " is not supported; ", wanted]),
    }
}

fn refuse(message: &[&str]) -> Error {
    ExtractError::saying("unsupported_media_type", message).into()
}

/// The body, unless it is compressed.
#[inline(never)]
pub(crate) fn take_plain(request: &mut Request) -> Result<Body, Error> {
    for (_, line) in request.headers().iter().filter(|(name, _)| same(name, "content-encoding")) {
        let mut encodings = line.split(|&byte| byte == b',').map(trim);
        if let Some(name) = encodings.find(|name| !name.is_empty() && !same(name, "identity")) {
            let advice = " is not supported; send the body as it is";
            return Err(refuse(&["the Content-Encoding ", &shorten_bytes(name), advice]));
        }
    }
    Ok(request.take_body())
}
