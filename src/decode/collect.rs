//! A whole body in memory, under a cap.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::{Context, Poll, ready};

use serde::de::DeserializeOwned;

use super::coding::unless_packed;
use super::{Charset, json};
use crate::config;
use crate::error::{Error, ExtractError};
use crate::lean::{concat, decimal};
use crate::message::{Body, Origin, Response};
use crate::wire::parameters::Parameterized;

/// A declared length is only a claim, so no more than this is set aside on its word.
const MAX_RESERVED: u64 = 8 << 20;

impl Body {
    /// Sets the cap of [`bytes`](Self::bytes) in place of [the configured one](crate::Config::max_body_size);
    /// 0 is no limit.
    #[must_use]
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.limit = Some(bytes);
        self
    }

    /// Collects the whole body. Past the cap, that is a 413 for a request's and a 502 for a fetched one.
    pub async fn bytes(mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        poll_fn(|context| self.poll_collect(&mut bytes, context)).await.map(|()| bytes)
    }

    #[inline(never)]
    fn poll_collect(
        &mut self,
        bytes: &mut Vec<u8>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Error>> {
        loop {
            self.within_limit(self.size().unwrap_or(0).saturating_add(bytes.len() as u64))?;
            let Some(chunk) = ready!(self.poll_chunk(context))? else { return Poll::Ready(Ok(())) };
            self.within_limit((bytes.len() + chunk.len()) as u64)?;
            let to_come = self.size().unwrap_or(0).min(MAX_RESERVED) as usize;
            if bytes.is_empty() {
                *bytes = chunk;
                bytes.try_reserve_exact(to_come)
            } else {
                bytes.try_reserve(chunk.len()).map(|()| bytes.extend_from_slice(&chunk))
            }
            .map_err(|_| self.origin.blame("body_too_large", "the body does not fit in memory"))?;
        }
    }

    #[inline(never)]
    fn within_limit(&self, size: u64) -> Result<(), Error> {
        // What the app made itself needs no cap unless it asks for one.
        let configured = || {
            if self.origin == Origin::App { 0 } else { config::read(|config| config.max_body_size) }
        };
        let limit = self.limit.unwrap_or_else(configured);
        if limit > 0 && size > limit as u64 {
            return Err(self.origin.blame(
                "body_too_large",
                &concat(&[
                    "the body is larger than the limit of ",
                    &decimal(limit as u64),
                    " bytes",
                ]),
            ));
        }
        Ok(())
    }
}

impl Response {
    /// Collects the body, as [`Body::bytes`] does. With the feature `compression`, a fetched one is
    /// unpacked from gzip, here and in [`text`](Self::text) and [`json`](Self::json).
    pub async fn bytes(self) -> Result<Vec<u8>, Error> {
        self.unpacked().body.bytes().await
    }

    /// Collects the body as text, in the charset that it declares.
    pub async fn text(self) -> Result<String, Error> {
        self.read(|bytes, media_type| {
            let declared = Charset::declared(media_type)?.unwrap_or(Charset::Utf8);
            let (charset, bytes) = Charset::marked(bytes)?.unwrap_or((declared, bytes));
            let text = charset
                .decode(bytes)
                .map_err(|fault| ExtractError::saying("invalid_body", &["the body ", &fault]))?;
            Ok(text.into_owned())
        })
        .await
    }

    /// Collects the body and reads it as JSON. For a fetched response, a failure is a 502.
    pub async fn json<T: DeserializeOwned>(self) -> Result<T, Error> {
        self.read(|bytes, media_type| json::parse(&json::text(bytes, media_type)?)).await
    }

    async fn read<T>(
        self,
        decode: impl FnOnce(&[u8], Parameterized<'_>) -> Result<T, ExtractError>,
    ) -> Result<T, Error> {
        let Self { status, headers, body } = self.unpacked();
        let origin = body.origin;
        let media_type = Parameterized::parse(headers.bytes("content-type").unwrap_or_default());
        let bytes = body.bytes().await?;
        unless_packed(decode(&bytes, media_type), &bytes, &headers).map_err(|error| {
            origin.blame(
                error.kind(),
                &concat(&["a response with status ", &status.digits(), ": ", &error.to_string()]),
            )
        })
    }
}
