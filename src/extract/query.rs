use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use crate::decode::pairs::{self, Decoded, Source};
use crate::decode::urlencoded;
use crate::error::Error;
use crate::message::Request;

/// The query string, read into a struct, a map or a `Vec<(String, String)>`.
///
/// An absent or blank `Option` is `None`, an absent list is empty, and an absent `bool` is false.
/// A repeated key is a list, and `a.b` reaches a nested struct. It fails with `validation_failed`,
/// or `invalid_query` if the text cannot be read.
///
/// ```
/// use mint_wasi::Query;
///
/// #[derive(serde::Deserialize)]
/// struct Filter { page: Option<u32>, tags: Vec<String> }
///
/// fn search(Query(filter): Query<Filter>) -> String {
///     format!("page {} of {:?}", filter.page.unwrap_or(1), filter.tags)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Query<T>(pub T);

super::wrapper::extractor!(Query, Pairs, read);

async fn read<T: DeserializeOwned>(request: &mut Request) -> Result<Decoded<T>, Error> {
    let mut pairs = Vec::new();
    urlencoded::parse(request.query().as_bytes(), Source::Query, &mut pairs)?;
    Ok(pairs::decode_selected(&pairs, Source::Query))
}
