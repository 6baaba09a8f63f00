//! Whether the document allows a response (feature `openapi-check`).

mod route;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Value, json};

use super::components::Components;
use super::outputs;
use crate::describe::walk::{Route, Walk};
use crate::message::{Handler, Request, Response};
use crate::wire::StatusCode;
use crate::wire::parameters::Parameterized;

/// The routes of a table, to check its responses against.
pub(crate) struct Checker(Vec<Route>);

impl Checker {
    pub(crate) fn new(table: &impl Handler) -> Self {
        let mut walk = Walk::new();
        table.describe(&mut walk);
        Self(walk.routes)
    }

    /// Why the document does not allow `response` as the reply to `request`. A request for which
    /// it lists no operation may get any reply.
    pub(crate) async fn fault(&self, request: &Request, response: &mut Response) -> Option<String> {
        let (route, operation) = route::operation(&self.0, request)?;
        if route::is_routers_redirect(request, response) {
            return None;
        }
        // The error format is read now, as a test may configure it after it has made its client.
        let mut components = Components::new();
        let mut part = json!({ "responses": outputs::responses(operation, &mut components) });
        components.finish(&mut part);

        let verdict = match listed_as(&part["responses"], response.status, operation.is_open) {
            Ok(listed) => check_content(listed, &part["components"], request, response).await,
            Err(why) => Err(why),
        };
        let (why, method, path) = (verdict.err()?, operation.method(), route.path());
        Some(format!(
            "the OpenAPI document does not allow this response to `{method} {path}`: {why}"
        ))
    }
}

/// The one of `responses` that covers `status`.
fn listed_as(responses: &Value, status: StatusCode, is_open: bool) -> Result<&Value, String> {
    let class = format!("{}XX", status.as_u16() / 100);
    let own = responses.get(format!("{status}")).or(responses.get(class));
    // `default` stands for errors, but not for one that the error handler has said it replaces.
    let is_error = status.as_u16() >= 400 && !outputs::is_replaced(status);
    own.or((is_error || is_open).then(|| &responses["default"])).ok_or_else(|| {
        format!("the status {status} is not listed; the responses are {}", keys(responses))
    })
}

async fn check_content(
    listed: &Value,
    components: &Value,
    request: &Request,
    response: &mut Response,
) -> Result<(), String> {
    let (status, content) = (response.status, &listed["content"]);
    if matches!(status.as_u16(), 204 | 205 | 304) {
        return Ok(());
    }
    if content.is_null() {
        let is_empty = response.body.size() == Some(0);
        return if is_empty { Ok(()) } else { Err(format!("a {status} is listed with no body")) };
    }
    let sent = String::from(response.header("content-type").unwrap_or_default());
    let media_type = Parameterized::parse(sent.as_bytes());
    let ranges = content.as_object().into_iter().flatten();
    let fitting: Vec<_> = ranges.filter(|(range, _)| covers(range, media_type.kind)).collect();
    if fitting.is_empty() {
        let sent = if sent.is_empty() { "absent" } else { &sent };
        return Err(format!("its content type is {sent}, but a {status} has {}", keys(content)));
    }
    let schemas: Option<Vec<&Value>> = fitting.iter().map(|(_, body)| body.get("schema")).collect();
    let is_readable = request.method() != "HEAD" && response.header("content-encoding").is_none();
    let Some(schemas) = schemas.filter(|_| is_readable && media_type.is_json()) else {
        return Ok(());
    };
    let body = serde_json::from_slice(&whole_body(response).await?);
    validate(&body.map_err(|error| format!("its body is not JSON: {error}"))?, &schemas, components)
}

/// Whether `range`, such as `text/plain`, `text/*` or `*/*`, takes in the media type `kind`.
fn covers(range: &str, kind: &[u8]) -> bool {
    match Parameterized::parse(range.as_bytes()).kind {
        b"*/*" => true,
        [group @ .., b'*'] => {
            kind.get(..group.len()).is_some_and(|own| own.eq_ignore_ascii_case(group))
        }
        exact => exact.eq_ignore_ascii_case(kind),
    }
}

/// Reads the body to its end, and leaves it in the response for the test to read too.
async fn whole_body(response: &mut Response) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let aborted = |error| format!("its body was aborted: {error:?}");
    while let Some(chunk) = response.body.chunk().await.map_err(aborted)? {
        bytes.extend(chunk);
    }
    response.body = bytes.clone().into();
    Ok(bytes)
}

fn validate(body: &Value, schemas: &[&Value], components: &Value) -> Result<(), String> {
    const URL: &str = "urn:response";
    let (mut compiler, mut compiled) = (boon::Compiler::new(), boon::Schemas::new());
    let keyword = if schemas.len() == 1 { "allOf" } else { "anyOf" };
    let invalid = |error| format!("its schema is not valid: {error:#}");
    let resource = json!({ keyword: schemas, "components": components });
    compiler.add_resource(URL, resource).map_err(invalid)?;
    let schema = compiler.compile(URL, &mut compiled).map_err(invalid)?;
    compiled.validate(body, schema).map_err(|error| {
        let mut lines = String::from("its body does not fit the schema");
        add_causes(&error, &mut lines);
        lines
    })
}

/// The innermost causes name the place in the body. The others only name parts of the schema.
fn add_causes(error: &boon::ValidationError<'_, '_>, lines: &mut String) {
    if error.causes.is_empty() {
        *lines += &format!("\n  at `{}`: {}", error.instance_location, error.kind);
    }
    error.causes.iter().for_each(|cause| add_causes(cause, lines));
}

fn keys(object: &Value) -> String {
    let keys = object.as_object().into_iter().flatten().map(|(key, _)| key.as_str());
    keys.collect::<Vec<_>>().join(", ")
}
