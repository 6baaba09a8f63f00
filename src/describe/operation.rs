use alloc::string::String;
use alloc::vec::Vec;

use super::parameter::{Location, Parameter};
use super::response::{Response, Status};
use super::schema::Schema;
use super::security::{Carrier, Security};
use crate::wire::StatusCode;

/// One method of one route, as its arguments, its return type and its middleware describe it.
///
/// What two of them say of the same status or parameter is merged. Every operation already has a
/// `default` response for errors, so a 500 needs no mention.
///
/// ```
/// use mint_wasi::describe::{Operation, Schema};
///
/// fn describe_operation(operation: &mut Operation) {
///     operation.header("If-None-Match", Schema::string());
///     operation.response(200).body("text/csv", Schema::string()).header("ETag", Schema::string());
///     operation.response(304);
///     operation.error(410).description("The report has expired.");
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Operation {
    method: &'static str,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) parameters: Vec<Parameter>,
    /// Each schema of the request's body is under its media type.
    pub(crate) bodies: Vec<(String, Schema)>,
    pub(crate) needs_body: bool,
    /// Each scheme comes with whether a request must use it.
    pub(crate) security: Vec<(Security, bool)>,
    pub(crate) responses: Vec<Response>,
    /// Whether any status may come with any body.
    pub(crate) is_open: bool,
}

/// An argument whose type is read from one part of the request.
#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub(crate) source: Source,
    pub(crate) schema: Schema,
    pub(crate) optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Path,
    Pairs(Location),
    Json,
    Form,
}

impl Operation {
    pub(crate) fn new(method: &'static str) -> Self {
        Self {
            method,
            arguments: Vec::new(),
            parameters: Vec::new(),
            bodies: Vec::new(),
            needs_body: false,
            security: Vec::new(),
            responses: Vec::new(),
            is_open: false,
        }
    }

    /// The method, such as `GET`. A route that names none is described once for each usual one.
    pub fn method(&self) -> &str {
        self.method
    }

    /// Adds a response that is sent as it is written. It has no body until it is given one.
    pub fn response(&mut self, status: impl Into<StatusCode>) -> &mut Response {
        self.responses.push_mut(Response::new(Status::Exact(status.into()), false))
    }

    /// Adds an error that goes through the error pipeline, which gives it its body.
    pub fn error(&mut self, status: impl Into<StatusCode>) -> &mut Response {
        self.responses.push_mut(Response::new(Status::Exact(status.into()), true))
    }

    /// Says that the response may have any status and any body.
    pub fn any_response(&mut self) {
        self.is_open = true;
        self.responses
            .push_mut(Response::new(Status::AnySuccess, false))
            .body("*/*", Schema::any());
    }

    /// Adds a header of the request. `Authorization` is listed as a security scheme instead.
    pub fn header(&mut self, name: &str, schema: Schema) -> &mut Parameter {
        self.parameters.push_mut(Parameter::new(Location::Header, name, schema))
    }

    /// Adds a query parameter.
    pub fn query(&mut self, name: &str, schema: Schema) -> &mut Parameter {
        self.parameters.push_mut(Parameter::new(Location::Query, name, schema))
    }

    /// Adds a cookie of the request.
    pub fn cookie(&mut self, name: &str, schema: Schema) -> &mut Parameter {
        self.parameters.push_mut(Parameter::new(Location::Cookie, name, schema))
    }

    /// Says that the request must have a body, and adds a media type that it may be in.
    pub fn body(&mut self, media_type: &str, schema: Schema) {
        self.bodies.push((media_type.into(), schema));
        self.needs_body = true;
    }

    /// Says that the request must have these credentials, and adds the 401 for one that lacks them.
    pub fn security(&mut self, security: Security) {
        let refusal = self.error(StatusCode::UNAUTHORIZED);
        if let Carrier::Authorization(_) = security.carrier {
            refusal.header("WWW-Authenticate", Schema::string());
        }
        self.security.push((security, true));
    }

    /// Adds what `describe` says, with none of its input required.
    pub(crate) fn optional(&mut self, describe: impl FnOnce(&mut Self)) {
        let mut part = self.part(describe);
        part.arguments.iter_mut().for_each(|argument| argument.optional = true);
        part.parameters.iter_mut().for_each(|parameter| parameter.required = false);
        part.security.iter_mut().for_each(|(_, required)| *required = false);
        part.needs_body = false;
        self.merge(part);
    }

    /// What `describe` says by itself, to be changed and then [merged](Self::merge).
    pub(crate) fn part(&self, describe: impl FnOnce(&mut Self)) -> Self {
        let mut part = Self::new(self.method);
        describe(&mut part);
        part
    }

    pub(crate) fn merge(&mut self, part: Self) {
        self.arguments.extend(part.arguments);
        self.parameters.extend(part.parameters);
        self.bodies.extend(part.bodies);
        self.needs_body |= part.needs_body;
        self.security.extend(part.security);
        self.responses.extend(part.responses);
        self.is_open |= part.is_open;
    }
}
