//! Between our types and those of `wasi:http/types`, which 0.2 and 0.3 spell alike.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

#[cfg(not(feature = "p3"))]
use wasi::http::types::{ErrorCode, Fields, Method, OutgoingRequest, RequestOptions, Scheme};
#[cfg(feature = "p3")]
use wasip3::http::types::{
    ErrorCode, Fields, Method, Request as OutgoingRequest, RequestOptions, Scheme,
};

use crate::error::Error;
use crate::lean::{concat, same};
use crate::message::Request;
use crate::wire::{Headers, OUTSIDE_HEADERS, percent};

macro_rules! methods {
    ($($variant:ident $name:literal)*) => {
        pub(super) fn method_name(method: Method) -> Cow<'static, str> {
            match method {
                $(Method::$variant => $name.into(),)*
                Method::Other(name) => other_method(name, &[$($name),*]).into(),
            }
        }

        fn method(request: &Request) -> Method {
            match request.method() {
                $($name => Method::$variant,)*
                name => Method::Other(name.into()),
            }
        }
    };
}

methods!(Get "GET" Head "HEAD" Post "POST" Put "PUT" Delete "DELETE" Connect "CONNECT" Options "OPTIONS" Trace "TRACE" Patch "PATCH");

/// jco passes a method such as `PURGE` on in lower case. No host does that to a standard one, so
/// `get` stays what the client made it.
fn other_method(mut name: String, standard: &[&str]) -> String {
    if !standard.iter().any(|other| same(&name, other)) {
        name.make_ascii_uppercase();
    }
    name
}

pub(super) fn fields(headers: &Headers) -> Fields {
    let refused = match Fields::from_list(headers.entries()) {
        Ok(fields) => return fields,
        Err(_) if OUTSIDE_HEADERS.is_marked() => headers,
        Err(_) => panic!("the host refused a standard header"),
    };
    // A host may forbid more than the headers we know of, and one refusal fails the whole list.
    let fields = Fields::new();
    for (name, value) in refused.iter() {
        if fields.append(name, value).is_err() {
            super::stderr(&concat(&["mint: warning: the host refused the header `", name, "`"]));
        }
    }
    fields
}

/// The visible characters that RFC 3986 allows in neither a path nor a query.
const NOT_IN_A_URI: &str = r#""<>[\]^`{|}"#;

/// Gives `outgoing` the method and the URL of `request`.
pub(super) fn address(outgoing: &OutgoingRequest, request: &Request) -> Result<(), Error> {
    let refused = |part| move |()| Error::own(502, format!("fetch: the host refused {part}"));
    let scheme = if request.scheme() == Some("http") { Scheme::Http } else { Scheme::Https };
    outgoing.set_method(&method(request)).map_err(refused("the method"))?;
    outgoing.set_scheme(Some(&scheme)).map_err(refused("the URL's scheme"))?;
    outgoing.set_authority(request.authority()).map_err(refused("the URL's host or port"))?;
    // Browsers send some of those characters as they are, and a proxy should too where it can.
    let set_target = |target: &str| outgoing.set_path_with_query(Some(target));
    set_target(request.target())
        .or_else(|()| set_target(&percent::encode(request.target(), NOT_IN_A_URI)))
        .map_err(refused("the URL's path and query, which may be too long"))
}

/// Puts the host's timeouts out of the way, since `fetch` keeps its own. wasmtime's are otherwise
/// 600 seconds.
pub(super) fn options() -> RequestOptions {
    // A JavaScript host's timer overflows at 24.8 days.
    let longest = Some(nanoseconds(core::time::Duration::from_secs(24 * 86_400)));
    let options = RequestOptions::new();
    // A host that does not let one be set keeps its own.
    let _ = options.set_connect_timeout(longest);
    let _ = options.set_first_byte_timeout(longest);
    let _ = options.set_between_bytes_timeout(longest);
    options
}

pub(super) fn fetch_error(code: ErrorCode) -> Error {
    use ErrorCode::*;
    let timed_out = matches!(
        code,
        DnsTimeout
            | ConnectionTimeout
            | ConnectionReadTimeout
            | ConnectionWriteTimeout
            | HttpResponseTimeout
    );
    let hint = if matches!(code, HttpRequestDenied) {
        " (on Spin, see `allowed_outbound_hosts`)"
    } else {
        ""
    };
    Error::own(if timed_out { 504 } else { 502 }, format!("fetch: {code:?}{hint}"))
}

/// Whether a response has no body, whatever its `Content-Length` says.
pub(super) fn has_no_body(to_head: bool, status: u16) -> bool {
    to_head || matches!(status, 204 | 304)
}

/// Capped at a century, which no host's clock overflows with.
pub(super) fn nanoseconds(duration: core::time::Duration) -> u64 {
    duration.as_nanos().min(100 * 365 * 86_400 * 1_000_000_000) as u64
}
