//! Reads the `Authorization` header, and refuses it.

use alloc::format;

use crate::error::HttpError;
use crate::message::Request;

fn lines(request: &Request) -> impl Iterator<Item = &[u8]> {
    let headers = request.headers().iter();
    headers.filter(|(name, _)| name.eq_ignore_ascii_case("authorization")).map(|(_, line)| line)
}

pub(super) fn is_absent(request: &Request) -> bool {
    lines(request).next().is_none()
}

/// The one word that follows `scheme`. An error never quotes the header, any part of which may be
/// a secret.
pub(super) fn credentials<'a>(request: &'a Request, scheme: &str) -> Result<&'a str, HttpError> {
    let wanted = |fault: &str| {
        unauthorized(scheme, "", &format!("{fault}; send `Authorization: {scheme} …`"))
    };
    let mut lines = lines(request);
    let line = lines.next().ok_or_else(|| wanted("the request has no credentials"))?;
    if lines.next().is_some() {
        return Err(wanted("the request has more than one Authorization header"));
    }
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    if !words.next().is_some_and(|word| word.eq_ignore_ascii_case(scheme.as_bytes())) {
        return Err(wanted("the Authorization header has another scheme"));
    }
    let word = words.next().filter(|word| word.iter().all(u8::is_ascii_graphic));
    match (word.and_then(|word| str::from_utf8(word).ok()), words.next()) {
        (Some(credentials), None) => Ok(credentials),
        _ => Err(invalid(scheme, "the credentials must be one word of ASCII, after the scheme")),
    }
}

/// A 401 for credentials that were sent and are not accepted.
pub(super) fn invalid(scheme: &str, message: &str) -> HttpError {
    unauthorized(scheme, r#", error="invalid_token""#, message)
}

/// `code` is RFC 6750's, and so is only for tokens. RFC 7617 has `Basic` name its charset.
fn unauthorized(scheme: &str, code: &str, message: &str) -> HttpError {
    let detail = if scheme == "Basic" { r#", charset="UTF-8""# } else { code };
    HttpError::new(401, "unauthorized")
        .message(message)
        .header("www-authenticate", format_args!(r#"{scheme} realm="api"{detail}"#))
}
