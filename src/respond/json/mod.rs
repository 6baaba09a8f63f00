//! JSON on the way out.

mod finite;
mod style;

use alloc::string::String;

use serde::Serialize;

use crate::config;
use crate::error::Error;
use crate::lean::{concat, display};
use crate::message::{Request, Response};

pub(crate) const JSON: &str = "application/json; charset=utf-8";

/// Compact JSON, whatever the configuration says.
pub(crate) fn encode<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    serde_json::to_string(&finite::Finite(value)).map_err(unfit)
}

#[inline(never)]
fn unfit(error: serde_json::Error) -> Error {
    Error::internal(concat(&["the value cannot be written as JSON: ", &display(&error)]))
}

pub(crate) fn response<T: Serialize + ?Sized>(value: &T) -> Result<Response, Error> {
    from_text(encode(value))
}

#[inline(never)]
fn from_text(text: Result<String, Error>) -> Result<Response, Error> {
    let text = text?;
    let failed =
        |error: Error| Error::internal(concat(&["the JSON encoder failed: ", &error.describe()]));
    let text = rewrite(&text).transpose().map_err(failed)?.unwrap_or(text);
    Ok(Response::typed(JSON, text.into()))
}

/// What the configured encoder, if there is one, makes of `text`.
pub(super) fn rewrite(text: &str) -> Option<Result<String, Error>> {
    config::read(|config| config.json_encoder.clone()).map(|encode| encode(text))
}

impl Request {
    /// The same request with `value` as its JSON body.
    pub fn with_json<T: Serialize + ?Sized>(self, value: &T) -> Result<Self, Error> {
        Ok(self.with_body(encode(value)?).with_header("content-type", "application/json"))
    }
}
