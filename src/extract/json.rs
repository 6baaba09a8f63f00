use alloc::borrow::Cow;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::body::{media_type, preload, take_plain, unsupported};
use crate::config;
use crate::decode::json;
use crate::decode::pairs::Decoded;
use crate::error::{Error, ExtractError};
use crate::lean::{display, same};
use crate::message::{Body, Request, Response};
use crate::respond::{self, Responder};
use crate::wire::parameters::trim;

/// The body, read as JSON. As a return value it forces JSON, even for a string.
///
/// Any content type is taken, unless a browser says that another site sent it. Byte-order marks,
/// UTF-16 and a declared charset are honoured. It fails with `empty_body`, `json_decode_error`, or
/// `validation_failed` for a missing field.
///
/// ```
/// use mint_wasi::Json;
///
/// #[derive(serde::Deserialize)]
/// struct NewUser { name: String }
///
/// fn create(Json(user): Json<NewUser>) -> String {
///     format!("welcome, {}", user.name)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Json<T>(pub T);

super::wrapper::extractor!(Json, Json, read);

impl<T: Serialize> Responder for Json<T> {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        respond::json::response(&self.0)
    }
}

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    let bytes = body(request)?.bytes().await?;
    decode(&bytes, request)
}

#[inline(never)]
fn body(request: &mut Request) -> Result<Body, Error> {
    preload(request);
    // A declared content type is checked before the body is read. `text` checks it too, but not for
    // a blank body, so an empty form from another site would pass for an absent body.
    if !media_type(request).kind.is_empty() {
        check_type(request)?;
    }
    take_plain(request, Request::take_body_to_read)
}

fn decode<T: DeserializeOwned>(bytes: &[u8], request: &Request) -> Result<Decoded<T>, Error> {
    let text = text(bytes, request)?;
    let value = match &text {
        Some(text) => json::parse(text),
        None => Err(ExtractError::saying("empty_body", &["the body is empty; send JSON"])),
    };
    Ok(Decoded::new(value.map_err(Error::extraction), text.is_none()))
}

/// The JSON text, unless the body is blank.
#[inline(never)]
fn text<'a>(bytes: &'a [u8], request: &Request) -> Result<Option<Cow<'a, str>>, Error> {
    let text = json::text(bytes, media_type(request))?;
    if trim(text.as_bytes()).is_empty() {
        return Ok(None);
    }
    check_type(request)?;
    Ok(Some(match config::read(|config| config.json_decoder.clone()) {
        Some(decode) => decode(&text)
            .map_err(|error| ExtractError::saying(json::DECODE_ERROR, &[&display(&error)]))?
            .into(),
        None => text,
    }))
}

#[inline(never)]
fn check_type(request: &Request) -> Result<(), Error> {
    // A page on any site can post a form here, with the user's cookies and JSON for its text. Only
    // a JSON content type makes the browser ask first.
    let cross_site =
        || request.header("sec-fetch-site").is_some_and(|site| same(site, "cross-site"));
    if media_type(request).is_json()
        || !(config::read(|config| config.strict_content_types) || cross_site())
    {
        return Ok(());
    }
    Err(unsupported(request, "send application/json"))
}
