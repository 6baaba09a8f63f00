use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use crate::decode::pairs::{self, Decoded, Pair, Source};
use crate::error::Error;
use crate::message::Request;

/// The wildcards of the pattern, decoded.
///
/// A single value or a tuple is taken **by position**: the first such argument gets the first
/// wildcard, whatever the two are called. A struct is filled by name. It fails with
/// `invalid_path_parameter`.
///
/// ```
/// use mint_wasi::{Path, h};
///
/// h! { "GET /users/{user}/posts/{slug}" => post }
///
/// fn post(Path(user): Path<u32>, Path(slug): Path<String>) -> String {
///     format!("{slug} by user {user}")
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Path<T>(pub T);

super::wrapper::extractor!(Path, Pairs, read);

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    let decoded = pairs::decode(&wildcards(request), Source::Path { taken: request.place.taken });
    request.place.taken = decoded.taken;
    Ok(decoded)
}

fn wildcards(request: &Request) -> Vec<Pair<'_>> {
    let wildcards = request.place.wildcards.iter();
    wildcards
        .map(|wildcard| Pair::new(wildcard.name.as_bytes().into(), wildcard.value(request.path())))
        .collect()
}
