use alloc::string::String;
use core::fmt;

use crate::lean::{decimal, split};

/// An HTTP status. Returned from a handler, it is a reply with no body.
///
/// Any number can be held; one outside 200–599 becomes a logged 500 when it is sent.
///
/// ```
/// use mint_wasi::StatusCode;
///
/// fn delete_user() -> StatusCode {
///     StatusCode::NO_CONTENT
/// }
/// assert_eq!(delete_user(), 204);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatusCode(u16);

macro_rules! statuses {
    ($($code:literal $name:ident $text:literal,)*) => {
        impl StatusCode {
            $(
                #[doc = concat!($code, " ", $text)]
                pub const $name: Self = Self($code);
            )*
        }

        /// One string is half the size of a `match`.
        const TEXTS: &str = concat!($($code, " ", $text, "\n",)*);
    };
}

statuses! {
    200 OK "OK",
    201 CREATED "Created",
    202 ACCEPTED "Accepted",
    203 NON_AUTHORITATIVE_INFORMATION "Non-Authoritative Information",
    204 NO_CONTENT "No Content",
    205 RESET_CONTENT "Reset Content",
    206 PARTIAL_CONTENT "Partial Content",
    300 MULTIPLE_CHOICES "Multiple Choices",
    301 MOVED_PERMANENTLY "Moved Permanently",
    302 FOUND "Found",
    303 SEE_OTHER "See Other",
    304 NOT_MODIFIED "Not Modified",
    307 TEMPORARY_REDIRECT "Temporary Redirect",
    308 PERMANENT_REDIRECT "Permanent Redirect",
    400 BAD_REQUEST "Bad Request",
    401 UNAUTHORIZED "Unauthorized",
    402 PAYMENT_REQUIRED "Payment Required",
    403 FORBIDDEN "Forbidden",
    404 NOT_FOUND "Not Found",
    405 METHOD_NOT_ALLOWED "Method Not Allowed",
    406 NOT_ACCEPTABLE "Not Acceptable",
    407 PROXY_AUTHENTICATION_REQUIRED "Proxy Authentication Required",
    408 REQUEST_TIMEOUT "Request Timeout",
    409 CONFLICT "Conflict",
    410 GONE "Gone",
    411 LENGTH_REQUIRED "Length Required",
    412 PRECONDITION_FAILED "Precondition Failed",
    413 PAYLOAD_TOO_LARGE "Payload Too Large",
    414 URI_TOO_LONG "URI Too Long",
    415 UNSUPPORTED_MEDIA_TYPE "Unsupported Media Type",
    416 RANGE_NOT_SATISFIABLE "Range Not Satisfiable",
    417 EXPECTATION_FAILED "Expectation Failed",
    418 IM_A_TEAPOT "I'm a teapot",
    421 MISDIRECTED_REQUEST "Misdirected Request",
    422 UNPROCESSABLE_ENTITY "Unprocessable Entity",
    423 LOCKED "Locked",
    424 FAILED_DEPENDENCY "Failed Dependency",
    425 TOO_EARLY "Too Early",
    426 UPGRADE_REQUIRED "Upgrade Required",
    428 PRECONDITION_REQUIRED "Precondition Required",
    429 TOO_MANY_REQUESTS "Too Many Requests",
    431 REQUEST_HEADER_FIELDS_TOO_LARGE "Request Header Fields Too Large",
    451 UNAVAILABLE_FOR_LEGAL_REASONS "Unavailable For Legal Reasons",
    500 INTERNAL_SERVER_ERROR "Internal Server Error",
    501 NOT_IMPLEMENTED "Not Implemented",
    502 BAD_GATEWAY "Bad Gateway",
    503 SERVICE_UNAVAILABLE "Service Unavailable",
    504 GATEWAY_TIMEOUT "Gateway Timeout",
    505 HTTP_VERSION_NOT_SUPPORTED "HTTP Version Not Supported",
    506 VARIANT_ALSO_NEGOTIATES "Variant Also Negotiates",
    507 INSUFFICIENT_STORAGE "Insufficient Storage",
    508 LOOP_DETECTED "Loop Detected",
    510 NOT_EXTENDED "Not Extended",
    511 NETWORK_AUTHENTICATION_REQUIRED "Network Authentication Required",
}

impl StatusCode {
    /// The status as a number.
    pub const fn as_u16(self) -> u16 {
        self.0
    }

    /// Whether the status is in 200–299.
    pub const fn is_success(self) -> bool {
        matches!(self.0, 200..300)
    }

    pub(crate) fn digits(self) -> String {
        decimal(self.0.into())
    }

    pub(crate) fn text(self) -> &'static str {
        let (digits, mut lines) = (self.digits(), TEXTS);
        while let (line, Some(rest)) = split(lines, b'\n') {
            match split(line, b' ') {
                (code, Some(text)) if code == digits => return text,
                _ => lines = rest,
            }
        }
        match self.0 {
            400..500 => "Client Error",
            500..600 => "Server Error",
            _ => "Error",
        }
    }

    /// The tag of an error that has none of its own.
    pub(crate) fn tag(self) -> String {
        let text = match self.0 {
            408 => "timeout",
            500 => "internal error",
            _ => self.text(),
        };
        let mut tag = String::new();
        for byte in text.bytes().filter(|&byte| byte != b'\'') {
            tag.push(if byte.is_ascii_alphabetic() {
                byte.to_ascii_lowercase().into()
            } else {
                '_'
            });
        }
        tag
    }
}

impl From<u16> for StatusCode {
    fn from(code: u16) -> Self {
        Self(code)
    }
}

#[cfg(feature = "http")]
impl From<http::StatusCode> for StatusCode {
    fn from(status: http::StatusCode) -> Self {
        Self(status.as_u16())
    }
}

impl PartialEq<u16> for StatusCode {
    fn eq(&self, code: &u16) -> bool {
        self.0 == *code
    }
}

impl fmt::Display for StatusCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
