use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use crate::decode::pairs::{self, Decoded, Pair, Source};
use crate::error::Error;
use crate::message::Request;

/// The headers, read into a struct by the rules of [`Query`](crate::Query).
///
/// Names match in any case, and `_` in a field's name matches `-`. Of a repeated header, a single
/// value takes the first. It fails with `header_conversion_error`, or `validation_failed` for a
/// missing one.
///
/// ```
/// use mint_wasi::Header;
///
/// #[derive(serde::Deserialize)]
/// struct Tracing { x_request_id: Option<u64> }
///
/// fn trace(Header(tracing): Header<Tracing>) -> String {
///     format!("{:?}", tracing.x_request_id)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Header<T>(pub T);

super::wrapper::extractor!(Header, Header, read);

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    Ok(pairs::decode(&headers(request), Source::Header))
}

fn headers(request: &Request) -> Vec<Pair<'_>> {
    let headers = request.headers().iter();
    let mut pairs: Vec<_> = headers
        .map(|(name, value)| Pair::new(name.as_bytes().to_ascii_lowercase().into(), value.into()))
        .collect();
    // Hosts take this one out of the headers.
    if let (None, Some(authority)) = (request.header("host"), request.authority()) {
        pairs.push(Pair::new(b"host".into(), authority.as_bytes().into()));
    }
    pairs
}
