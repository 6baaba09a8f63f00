//! What `Json` and `Form` ask of a body before they read it.

use alloc::format;
use alloc::vec::Vec;

use crate::error::{Error, ExtractError, shorten_bytes};
use crate::message::Request;
use crate::wire::parameters::Parameterized;

pub(super) fn media_type(request: &Request) -> Parameterized<'_> {
    Parameterized::parse(request.headers().bytes("content-type").unwrap_or_default())
}

/// A 415 that names what was sent and what is wanted.
pub(super) fn unsupported(request: &Request, wanted: &str) -> Error {
    let message = match media_type(request).kind {
        b"" => format!("the request has no Content-Type; {wanted}"),
        sent => format!("the Content-Type {} is not supported; {wanted}", shorten_bytes(sent)),
    };
    ExtractError::new("unsupported_media_type", message).into()
}

pub(super) async fn collect(request: &mut Request) -> Result<Vec<u8>, Error> {
    refuse_encoded(request)?;
    request.take_body().bytes().await
}

fn refuse_encoded(request: &Request) -> Result<(), ExtractError> {
    let lines =
        request.headers().iter().filter(|(name, _)| name.eq_ignore_ascii_case("content-encoding"));
    let mut encodings =
        lines.flat_map(|(_, line)| line.split(|&byte| byte == b',')).map(<[u8]>::trim_ascii);
    match encodings.find(|name| !name.is_empty() && !name.eq_ignore_ascii_case(b"identity")) {
        Some(name) => {
            let message = format!(
                "the Content-Encoding {} is not supported; send the body as it is",
                shorten_bytes(name)
            );
            Err(ExtractError::new("unsupported_media_type", message))
        }
        None => Ok(()),
    }
}
