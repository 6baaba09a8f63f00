use serde::de::DeserializeOwned;

use crate::decode::cookies;
use crate::decode::pairs::{self, Decoded, Source};
use crate::error::Error;
use crate::message::Request;

/// The cookies, read into a struct by the rules of [`Query`](crate::Query).
///
/// Names keep their case, quotes are removed and percent escapes are decoded. Of a repeated
/// cookie, a single value takes the first. It fails with `cookie_conversion_error`, or
/// `validation_failed` for a missing one.
///
/// ```
/// use mint_wasi::Cookie;
///
/// #[derive(serde::Deserialize)]
/// struct Preferences { theme: Option<String> }
///
/// fn theme(Cookie(preferences): Cookie<Preferences>) -> String {
///     preferences.theme.unwrap_or("light".into())
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Cookie<T>(pub T);

super::wrapper::extractor!(Cookie, Pairs, read);

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    Ok(pairs::decode(&cookies::parse(request.headers())?, Source::Cookie))
}
