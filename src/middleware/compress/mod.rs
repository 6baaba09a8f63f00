mod etag;
mod gzip;

use super::Middleware;
use super::vary::vary;
use crate::decode::coding::{codings, forbids_transform, weight};
use crate::error::Error;
use crate::message::{Body, Next, Request, Response, sendable};
use crate::wire::Headers;
use crate::wire::parameters::Parameterized;

/// Packs responses with gzip for the clients that accept it (feature `compression`).
///
/// ```
/// use mint_wasi::h;
/// use mint_wasi::middleware::Compress;
///
/// h! {
///     wrap = Compress::new();
///     "GET /" => || "tea ".repeat(1000),
/// }
/// ```
///
/// It packs text, JSON, XML and a few other types. It leaves alone what is small, packed already, a
/// range, an event stream, or marked `Cache-Control: no-transform`. A stream is not held back.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Compress {
    min_size: u64,
    level: u8,
}

impl Compress {
    /// Packs bodies of 1024 bytes or more, at level 6.
    pub const fn new() -> Self {
        Self { min_size: 1024, level: 6 }
    }

    /// The size of the smallest body that is packed. A stream of unknown size always is.
    pub const fn min_size(mut self, bytes: u64) -> Self {
        self.min_size = bytes;
        self
    }

    /// From 1, the fastest, to 9, the smallest. Another number counts as the nearest of these.
    pub const fn level(mut self, level: u8) -> Self {
        self.level = level;
        self
    }

    /// Whether a client that accepts gzip gets this response packed, or for a 206 the whole of it.
    fn suits(&self, response: &Response, is_head: bool) -> bool {
        let headers = &response.headers;
        let size = response.body.size().filter(|&size| size > 0 || !is_head);
        let is_small =
            size.or(headers.content_length()).is_some_and(|size| size < self.min_size.max(1));
        let media_type = headers.get("content-type");
        let fits = match response.status.as_u16() {
            204 | 205 => false,
            // These do not show the size of the whole, and a 304 seldom shows its type.
            206 | 304 => media_type.is_none_or(|kind| is_compressible(kind) || is_ranges(kind)),
            _ => !is_small && media_type.is_some_and(is_compressible),
        };
        // A digest is of the bytes as they are.
        let has_digest = ["content-digest", "repr-digest", "digest", "content-md5"]
            .iter()
            .any(|name| headers.bytes(name).is_some());
        fits && !has_digest && codings(headers).next().is_none() && !forbids_transform(headers)
    }

    fn pack(&self, response: &mut Response, is_head: bool) -> Result<(), Error> {
        let body = response.take_body();
        let headers = &mut response.headers;
        // A stream is still held to the length that its handler has promised.
        let body = sendable::settle_length(headers, body);
        response.body =
            if is_head { Body::default() } else { gzip::pack(body, self.level.clamp(1, 9))? };
        let tag = etag::packed(headers);
        // A range would be one of the plain bytes.
        for name in ["content-length", "accept-ranges", "etag"] {
            headers.remove(name);
        }
        headers.set("content-encoding", "gzip");
        if let Some(tag) = tag {
            headers.set("etag", tag);
        }
        Ok(())
    }
}

impl Default for Compress {
    fn default() -> Self {
        Self::new()
    }
}

impl Middleware for Compress {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response, Error> {
        let is_head = request.method() == "HEAD";
        let accepts = prefers_gzip(request.headers()) && !forbids_transform(request.headers());
        etag::restore(&mut request, "if-match");
        // A 304 must not tell a client that cannot unpack to use a packed copy.
        let is_read = is_head || request.method() == "GET";
        let cached = (accepts || !is_read).then(|| etag::restore(&mut request, "if-none-match"));

        let mut response = next.handle(request).await;
        if response.status == 304
            && let (Some(tags), Some(tag)) = (cached.flatten(), etag::packed(&response.headers))
            && etag::lists(&tags, &tag)
        {
            response.headers.set("etag", tag);
        }
        if self.suits(&response, is_head) {
            vary(&mut response.headers, "Accept-Encoding");
            let is_partial = response.status == 206 || response.header("content-range").is_some();
            if accepts && response.status != 304 && !is_partial {
                self.pack(&mut response, is_head)?;
            }
        }
        Ok(response)
    }
}

/// Whether `Accept-Encoding` allows gzip, and weighs it no less than `identity`.
fn prefers_gzip(headers: &Headers) -> bool {
    let gzip = weight(headers, "gzip");
    gzip > 0 && gzip >= weight(headers, "identity")
}

/// Whether a body of this type is known to shrink. Most other types are packed already.
fn is_compressible(content_type: &str) -> bool {
    let kind = content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    let Some((group, subtype)) = kind.split_once('/') else { return false };
    // The suffix of `image/svg+xml` names its format.
    match (group, subtype.rsplit('+').next().unwrap_or_default()) {
        // Some proxies hold a packed stream back, and each open one would need 300 KiB.
        ("text", "event-stream") => false,
        ("text", _) | (_, "json" | "xml" | "yaml" | "json-seq") => true,
        ("application", format) => matches!(
            format.trim_start_matches("x-"),
            "javascript"
                | "ecmascript"
                | "ndjson"
                | "jsonl"
                | "yaml"
                | "toml"
                | "sql"
                | "graphql"
                | "rtf"
                | "wasm"
                | "tar"
                | "www-form-urlencoded"
        ),
        ("font", "ttf" | "otf") | ("image", "bmp" | "x-icon" | "vnd.microsoft.icon") => true,
        _ => false,
    }
}

/// Whether this is the type of several ranges, which hides the type of the whole.
fn is_ranges(content_type: &str) -> bool {
    Parameterized::parse(content_type.as_bytes()).is("multipart/byteranges")
}
