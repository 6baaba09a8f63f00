use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;

#[cfg(feature = "openapi")]
use super::error_format::ErrorFormat;
use crate::describe::Schema;
use crate::error::{Error, Failure, FieldError};
use crate::message::{Request, Response};
use crate::wire::StatusCode;

type Hook<F> = Option<Rc<F>>;
type Rewrite = dyn Fn(&str) -> Result<String, Error>;
type ErrorHandler = dyn Fn(&Failure, &Request) -> Response;
type Validator = dyn Fn(&dyn Any) -> Vec<FieldError>;
type Logger = dyn Fn(&str);

/// The settings of an app. Give them as `config = …;` in the table, or to [`initialize`](crate::initialize).
///
/// A setting that an app does not use adds nothing to its component.
///
/// ```
/// use mint_wasi::{Config, h};
///
/// h! {
///     config = Config::new().max_body_size(1 << 20).status_inference(false);
///     "GET /" => || "hi",
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Config {
    pub(crate) max_body_size: usize,
    pub(crate) validation: bool,
    pub(crate) status_inference: bool,
    pub(crate) strict_content_types: bool,
    pub(crate) pairs_decoder: PairsDecoder,
    pub(crate) json_encoder: Hook<Rewrite>,
    pub(crate) json_decoder: Hook<Rewrite>,
    pub(crate) logger: Hook<Logger>,
    pub(crate) error_handler: Hook<ErrorHandler>,
    #[cfg(feature = "openapi")]
    pub(crate) error_format: ErrorFormat,
    pub(crate) problem_details: bool,
    pub(crate) validator: Hook<Validator>,
    /// The name and the SQL of each.
    #[cfg(feature = "sql-api")]
    pub(crate) migrations: &'static [(&'static str, &'static str)],
}

/// What reads a query or a urlencoded form into a struct.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PairsDecoder {
    /// Ours, which takes what browsers send.
    #[default]
    Mint,
    /// The `serde_urlencoded` crate, as axum uses it: no lists, no nesting, and no blank numbers.
    /// It needs the feature of the same name.
    #[cfg(feature = "serde_urlencoded")]
    SerdeUrlencoded,
}

impl Config {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            max_body_size: 5 << 20,
            validation: true,
            status_inference: true,
            strict_content_types: false,
            pairs_decoder: PairsDecoder::Mint,
            json_encoder: None,
            json_decoder: None,
            logger: None,
            error_handler: None,
            #[cfg(feature = "openapi")]
            error_format: ErrorFormat::UNSTATED,
            problem_details: false,
            validator: None,
            #[cfg(feature = "sql-api")]
            migrations: &[],
        }
    }

    /// The most bytes of a body that are collected in memory; 0 is no limit. The default is 5 MiB.
    pub fn max_body_size(mut self, bytes: usize) -> Self {
        self.max_body_size = bytes;
        self
    }

    /// Whether arguments are checked against their rules. The default is `true`.
    /// A [`Valid`](crate::Valid) argument always is.
    pub fn validation(mut self, on: bool) -> Self {
        self.validation = on;
        self
    }

    /// Whether the words of a plain error pick its status. The default is `true`; without it, every
    /// such error is a 500.
    pub fn status_inference(mut self, on: bool) -> Self {
        self.status_inference = on;
        self
    }

    /// Whether `Json` and `Form` refuse, with 415, a body that is not declared as theirs. The
    /// default is `false`, so that `curl -d` works.
    pub fn strict_content_types(mut self, on: bool) -> Self {
        self.strict_content_types = on;
        self
    }

    /// What reads queries and urlencoded forms.
    pub fn pairs_decoder(mut self, decoder: PairsDecoder) -> Self {
        self.pairs_decoder = decoder;
        self
    }

    /// Rewrites every JSON reply, errors included. `encode` gets compact JSON and gives the text
    /// to send. Encoders add up, in the order that they are given.
    ///
    /// ```
    /// mint_wasi::Config::new().json_encoder(|json| Ok(format!("{json}\n")));
    /// ```
    pub fn json_encoder(
        mut self,
        encode: impl Fn(&str) -> Result<String, Error> + 'static,
    ) -> Self {
        self.json_encoder = Some(match self.json_encoder {
            Some(earlier) => Rc::new(move |json| encode(&earlier(json)?)),
            None => Rc::new(encode),
        });
        self
    }

    /// Rewrites the text of a `Json` argument before it is read. `decode` gives standard JSON, so it
    /// can let in a dialect, such as one with comments. Its error is a `json_decode_error`.
    pub fn json_decoder(
        mut self,
        decode: impl Fn(&str) -> Result<String, Error> + 'static,
    ) -> Self {
        self.json_decoder = Some(Rc::new(decode));
        self
    }

    /// Where log lines go, in place of standard error. A line has no line break.
    pub fn logger(mut self, log: impl Fn(&str) + 'static) -> Self {
        self.logger = Some(Rc::new(log));
        self
    }

    /// Writes the reply to every error, in place of the JSON envelope. A 5xx is still logged, and
    /// the headers of an `HttpError` are still added.
    ///
    /// ```
    /// use mint_wasi::{Config, Response};
    ///
    /// Config::new().error_handler(|failure, _request| {
    ///     Response::new(format!("{}: {}", failure.tag(), failure.message()))
    ///         .with_status(failure.status())
    ///         .with_header("Content-Type", "text/plain; charset=utf-8")
    /// });
    /// ```
    pub fn error_handler(
        mut self,
        handle: impl Fn(&Failure, &Request) -> Response + 'static,
    ) -> Self {
        self.error_handler = Some(Rc::new(handle));
        self.problem_details = false;
        self
    }

    /// Tells the OpenAPI document of a body that the [error handler](Self::error_handler) sends.
    /// Without one, the document allows any.
    #[cfg_attr(not(feature = "openapi"), allow(unused_mut, unused_variables))]
    pub fn error_schema(mut self, media_type: &str, schema: Schema) -> Self {
        #[cfg(feature = "openapi")]
        self.error_format.bodies.push((media_type.into(), schema));
        self
    }

    /// Tells the OpenAPI document that the [error handler](Self::error_handler) answers a failure
    /// of this `status` with one of `sent`, as in `error_statuses(400, [422])`.
    #[cfg_attr(not(feature = "openapi"), allow(unused_mut, unused_variables))]
    pub fn error_statuses(
        mut self,
        status: impl Into<StatusCode>,
        sent: impl IntoIterator<Item: Into<StatusCode>>,
    ) -> Self {
        #[cfg(feature = "openapi")]
        self.error_format
            .statuses
            .push((status.into(), sent.into_iter().map(Into::into).collect()));
        self
    }

    #[cfg(any(feature = "openapi", not(target_family = "wasm")))]
    pub(crate) fn has_own_error_handler(&self) -> bool {
        self.error_handler.is_some() && !self.problem_details
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

impl core::fmt::Debug for Config {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter
            .debug_struct("Config")
            .field("max_body_size", &self.max_body_size)
            .field("validation", &self.validation)
            .field("status_inference", &self.status_inference)
            .field("strict_content_types", &self.strict_content_types)
            .field("pairs_decoder", &self.pairs_decoder)
            .field("problem_details", &self.problem_details)
            .finish_non_exhaustive()
    }
}
