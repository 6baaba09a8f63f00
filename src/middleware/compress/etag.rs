//! The entity tags of packed responses.
//!
//! Packed bytes are another representation, so they need another tag: `"v1"` becomes `"v1--gzip"`.
//! A weak tag would do for caches, but a client could never use it in `If-Match`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::message::Request;
use crate::wire::Headers;

/// The end of a packed response's tag. Servers and file names use `-gzip` for tags of their own.
const PACKED_END: &str = "--gzip\"";

/// The tag that a response with these headers has when it is packed. One that is not quoted, against
/// the rules, gives none.
pub(super) fn packed(headers: &Headers) -> Option<String> {
    Some(format!("{}{PACKED_END}", headers.get("etag")?.trim_end().strip_suffix('"')?))
}

/// Gives the tags in the request's header `name` back the form that the app knows. If there were
/// any to change, the result is the header as it was sent.
pub(super) fn restore(request: &mut Request, name: &str) -> Option<String> {
    let sent = request.headers().get_all(name).collect::<Vec<_>>().join(", ");
    sent.contains(PACKED_END).then(|| {
        request.headers_mut().set(name, sent.replace(PACKED_END, "\""));
        sent
    })
}

/// Whether the list `tags` holds `tag`, weak or strong.
pub(super) fn lists(tags: &str, tag: &str) -> bool {
    tags.contains(tag.trim_start_matches("W/"))
}
