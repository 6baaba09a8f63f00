//! What `Json` and `Form` ask of a body before they read it.

use crate::config;
use crate::decode::coding;
use crate::error::{Error, ExtractError, shorten_bytes};
use crate::host;
use crate::message::{Body, Request};
use crate::wire::parameters::Parameterized;

#[inline(never)]
pub(crate) fn media_type(request: &Request) -> Parameterized<'_> {
    Parameterized::parse(request.headers().bytes("content-type").unwrap_or_default())
}

/// Fetches the headers and, if it has all arrived, a body within the size limit. Call this before
/// anything reads a header, or the headers are fetched by an indirect call, which is slow in a new
/// instance. It does nothing except on WASI 0.2.
pub(super) fn preload(request: &Request) {
    let limit = config::read(|config| config.max_body_size) as u64;
    host::preload(request, Some(if limit == 0 { u64::MAX } else { limit }));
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

/// The body that `take` gives, without its `Content-Encoding`, or a 415 if that cannot be undone.
pub(crate) fn take_plain(
    request: &mut Request,
    take: impl FnOnce(&mut Request) -> Body,
) -> Result<Body, Error> {
    #[cfg(feature = "compression")]
    if coding::is_only_gzip(request.headers()) {
        let mut packed = take(request);
        // The bytes are the client's, even if middleware has read them and put them back.
        packed.origin = crate::message::Origin::Client;
        return Ok(packed.gunzip());
    }
    const ADVICE: &str = if cfg!(feature = "compression") {
        " is not supported; send the body as it is, or packed once with gzip"
    } else {
        " is not supported; send the body as it is"
    };
    // The last coding is the one that would have to be undone first.
    if let Some(name) = coding::codings(request.headers()).last() {
        return Err(refuse(&["the Content-Encoding ", &shorten_bytes(name), ADVICE]));
    }
    Ok(take(request))
}
