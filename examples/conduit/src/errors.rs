//! The shape that Conduit gives to every error, and the errors that several routes share.

use std::collections::BTreeMap;

use mint_wasi::sql::SqlError;
use mint_wasi::{Failure, HttpError, Request, Response};
use schemars::JsonSchema;
use serde::Serialize;

/// Why an article or a comment cannot be changed.
#[derive(Debug, thiserror::Error, HttpError)]
pub enum EditError {
    #[error("not found")]
    #[http(status = 404)]
    NotFound,
    #[error("only its author may do that")]
    #[http(status = 403)]
    NotTheAuthor,
    #[error(transparent)]
    #[http(transparent)]
    Sql(#[from] SqlError),
}

#[derive(Serialize, JsonSchema)]
pub struct Errors {
    /// What is wrong with each field. An error that is about no field comes under `body`.
    errors: BTreeMap<String, Vec<String>>,
}

pub fn respond(failure: &Failure, _request: &Request) -> Response {
    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for error in failure.fields() {
        // Front ends know `user.email` as `email`.
        let field = error.field().split_once('.').map_or(error.field(), |(_, inner)| inner);
        errors.entry(field.into()).or_default().push(error.complaint().into());
    }
    if errors.is_empty() {
        let message = if failure.message().is_empty() { failure.tag() } else { failure.message() };
        errors.insert("body".into(), vec![message.into()]);
    }
    let status = if failure.status() == 400 { 422.into() } else { failure.status() };
    Response::new(serde_json::json!(Errors { errors }).to_string())
        .with_status(status)
        .with_header("Content-Type", "application/json; charset=utf-8")
}
