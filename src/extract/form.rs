use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use super::body::{media_type, preload, take_plain, unsupported};
use crate::config;
use crate::decode::pairs::{self, Decoded, Pair, Source};
use crate::decode::{Charset, multipart, urlencoded};
use crate::error::Error;
use crate::message::Request;

const MULTIPART: &str = "multipart/form-data";

/// A urlencoded or multipart body, and then the query, read by the rules of [`Query`](crate::Query).
///
/// A [`FilePart`](crate::FilePart) field is a file. It fails with `validation_failed`,
/// `invalid_form` if the body cannot be read, or a 415 for any other media type.
///
/// ```
/// use mint_wasi::Form;
///
/// #[derive(serde::Deserialize)]
/// struct Login { username: String, remember_me: bool }
///
/// fn login(Form(login): Form<Login>) -> String {
///     format!("{} stays signed in: {}", login.username, login.remember_me)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Form<T>(pub T);

super::wrapper::extractor!(Form, Pairs, read);

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    preload(request);
    let bytes = take_plain(request, Request::take_body_to_read)?.bytes().await?;
    let pairs = parse(&bytes, request)?;
    let decode =
        if media_type(request).is(MULTIPART) { pairs::decode } else { pairs::decode_selected };
    Ok(decode(&pairs, Source::Form))
}

fn parse<'a>(bytes: &'a [u8], request: &'a Request) -> Result<Vec<Pair<'a>>, Error> {
    let media_type = media_type(request);
    let unlabelled = media_type.is("") && !config::read(|config| config.strict_content_types);
    let mut pairs = if bytes.is_empty() {
        Vec::new()
    } else if media_type.is(MULTIPART) {
        multipart::parse(bytes, media_type)?
    } else if media_type.is("application/x-www-form-urlencoded") || unlabelled {
        urlencoded::parse_form(bytes, Charset::declared(media_type)?)?
    } else {
        return Err(unsupported(
            request,
            "send application/x-www-form-urlencoded or multipart/form-data",
        ));
    };
    let in_body = pairs.len();
    urlencoded::parse(request.query().as_bytes(), Source::Form, &mut pairs)?;
    pairs.iter_mut().skip(in_body).for_each(|pair| pair.fallback = true);
    Ok(pairs)
}
