//! The page of `docs = "…";`, which is Swagger UI (feature `docs`).
//!
//! Its files are served from its own path, as `?file=…`. So it takes one route, and its links hold
//! under any mount or proxy.

use alloc::format;
use alloc::string::String;

use crate::decode::coding::weight;
use crate::describe::walk::Listing;
use crate::error::Error;
use crate::message::{Request, Response};
use crate::respond::escape_html;

const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

/// A file of Swagger UI, as its archive holds it.
struct Packed {
    name: &'static str,
    media_type: &'static str,
    /// A gzip stream whose header has the least size.
    gzip: &'static [u8],
}

static PACKED: [Packed; 2] = [
    Packed {
        name: "ui.css",
        media_type: "text/css; charset=utf-8",
        gzip: mint_wasi_macros::swagger_ui!("swagger-ui.css"),
    },
    Packed {
        name: "ui.js",
        media_type: JAVASCRIPT,
        gzip: mint_wasi_macros::swagger_ui!("swagger-ui-bundle.js"),
    },
];

/// `document_url` is relative to the page. If it is empty, the page serves `document` itself.
pub(super) fn respond(
    request: &Request,
    listing: &Listing,
    document_url: &str,
    document: impl FnOnce() -> Result<Response, Error>,
) -> Result<Response, Error> {
    let file = request.query().split('&').find_map(|pair| pair.strip_prefix("file="));
    let response = match file {
        None if document_url.is_empty() => html(listing, "?file=openapi.json"),
        None => html(listing, document_url),
        Some("openapi.json") => document()?,
        Some("start.js") => Response::typed(JAVASCRIPT, include_str!("start.js").into()),
        Some(name) => {
            let packed = PACKED.iter().find(|packed| packed.name == name);
            packed.ok_or_else(|| Error::own(404, String::new()))?.respond(request)?
        }
    };
    Ok(response.with_header("x-content-type-options", "nosniff"))
}

fn html(listing: &Listing, document_url: &str) -> Response {
    let [style, script] = PACKED.each_ref().map(Packed::url);
    let page = format!(
        include_str!("page.html"),
        title = escape_html(listing.title.unwrap_or("API")),
        document = escape_html(document_url),
        style = style,
        script = script,
    );
    // People paste tokens into this page, so it runs no other script, and no other page may frame it.
    Response::typed("text/html; charset=utf-8", page.into())
        .with_header("content-security-policy", "script-src 'self'; frame-ancestors 'self'")
}

impl Packed {
    /// The URL ends in the file's checksum, so that a browser can keep the file for good.
    fn url(&self) -> String {
        let checksum = self.trailer().iter().take(4).map(|byte| format!("{byte:02x}"));
        format!("?file={}&amp;v={}", self.name, checksum.collect::<String>())
    }

    /// The checksum and then the size, with which a gzip stream ends.
    fn trailer(&self) -> &'static [u8] {
        &self.gzip[self.gzip.len() - 8..]
    }

    fn respond(&self, request: &Request) -> Result<Response, Error> {
        let response = if weight(request.headers(), "gzip") > 0 {
            Response::typed(self.media_type, self.gzip.into())
                .with_header("content-encoding", "gzip")
        } else {
            let bytes =
                miniz_oxide::inflate::decompress_to_vec(&self.gzip[10..self.gzip.len() - 8]);
            let bytes = bytes.map_err(|_| Error::internal("a file of Swagger UI is damaged"))?;
            Response::typed(self.media_type, bytes.into())
        };
        Ok(response
            .with_header("vary", "Accept-Encoding")
            .with_header("cache-control", "max-age=31536000, immutable"))
    }
}
