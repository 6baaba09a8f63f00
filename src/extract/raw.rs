//! The arguments that give raw access.

use super::Extractor;
use crate::error::Error;
use crate::message::{Body, Request};
use crate::respond::ResponseWriter;

impl Extractor for Request {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(request.share())
    }
}

impl Extractor for Body {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(request.take_body())
    }

    /// Only reading tells whether a body of unknown length is empty.
    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        let mut body = request.take_body();
        let (origin, size) = (body.origin, body.size());
        let mut first = body.chunk().await?;
        let given = first.is_some();
        let whole =
            Self::from_fn(
                async move || if first.is_some() { Ok(first.take()) } else { body.chunk().await },
            );
        Ok(given.then(|| whole.declared(origin, size)))
    }
}

impl Extractor for ResponseWriter {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Self::open(request)
    }
}

/// The whole request, with its body collected under the configured limit.
#[cfg(feature = "http")]
impl Extractor for http::Request<alloc::vec::Vec<u8>> {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let head = crate::message::http::request_head(request)?;
        let bytes = request.take_body().bytes().await?;
        Ok(head.map(|()| bytes))
    }
}
