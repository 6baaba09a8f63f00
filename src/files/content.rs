use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
#[cfg(feature = "std")]
use std::time::{SystemTime, UNIX_EPOCH};

use serde::Serialize;

use super::conditions::{self, Validators};
use super::source::Source;
use super::{disposition, etag, media_type, ranges};
use crate::describe::{Operation, Schema};
use crate::error::Error;
use crate::message::{Body, Request, Response};
use crate::respond::{Responder, json};
use crate::wire::{Headers, StatusCode, date};

/// A reply that answers ranges and conditional requests. This is Go's `http.ServeContent`.
///
/// To a `GET` or a `HEAD` it gives 200, 206, 304, 412 or 416, as the request's headers call for. To
/// any other method it gives 200, as the handler has already done its work: a write checks its
/// [`Preconditions`](crate::Preconditions) first.
///
/// ```
/// use mint_wasi::Content;
///
/// fn report() -> Content {
///     Content::new("month,cups\nMay,31\n").download("tea.csv").etag("2026-05")
/// }
/// ```
#[must_use]
pub struct Content {
    pub(super) source: Result<Source, Error>,
    pub(super) validators: Validators,
    pub(super) media_type: Option<Cow<'static, str>>,
    /// The `Content-Encoding` of bytes that were compressed beforehand.
    pub(super) coding: Option<&'static str>,
    disposition: Option<String>,
}

impl Content {
    /// Text or bytes. A [`Body`] that is a stream answers conditions too, but is always sent whole.
    pub fn new(bytes: impl Into<Body>) -> Self {
        Self::of(Ok(Source::Body(bytes.into())))
    }

    /// `value` as JSON, with a hash of that text as its ETag. The order of a `HashMap` differs from
    /// one instance to the next, and its tag with it: use a `BTreeMap`, or set an [`etag`](Self::etag).
    pub fn json<T: Serialize + ?Sized>(value: &T) -> Self {
        let body = json::response(value).map(|mut response| response.take_body());
        let etag = body.as_ref().ok().and_then(Body::whole).map(etag::from_bytes);
        let mut content = Self::of(body.map(Source::Body));
        content.validators.etag = etag.map(Cow::Owned);
        content.media_type = Some(json::JSON.into());
        content
    }

    /// All that `reader` holds, from its start. Only what is sent is read, as the client takes it.
    #[cfg(feature = "std")]
    pub fn from_reader(reader: impl std::io::Read + std::io::Seek + 'static) -> Self {
        Self::of(Ok(Source::Reader(alloc::boxed::Box::new(reader))))
    }

    /// An open file, with its date, and an ETag made of its date and size.
    #[cfg(feature = "std")]
    pub fn from_file(file: std::fs::File) -> Self {
        let metadata = match file.metadata() {
            Ok(metadata) if metadata.is_file() => metadata,
            Ok(_) => return Self::of(Err(Error::internal("the content is not a regular file"))),
            Err(error) => return Self::of(Err(super::source::unreadable(error))),
        };
        let content = Self::from_reader(file);
        let time = metadata.modified().unwrap_or(UNIX_EPOCH);
        let age = time.duration_since(UNIX_EPOCH).unwrap_or_default();
        // Reproducible builds date every file at second 0 or 1, which tells no versions apart.
        if age.as_secs() <= 1 {
            return content;
        }
        let (seconds, nanos, size) = (age.as_secs(), age.subsec_nanos(), metadata.len());
        // HTTP forbids a `Last-Modified` in the future.
        content
            .modified(time.min(SystemTime::now()))
            .etag(format_args!("{seconds:x}.{nanos:x}-{size:x}"))
    }

    fn of(source: Result<Source, Error>) -> Self {
        let validators = Validators::default();
        Self { source, validators, media_type: None, coding: None, disposition: None }
    }

    /// Takes the `Content-Type` from this name's extension, unless there is one already. The name
    /// itself is not sent. With no type the content is `application/octet-stream`.
    pub fn name(mut self, name: impl AsRef<str>) -> Self {
        self.media_type = self.media_type.or_else(|| media_type::of(name.as_ref()).map(Cow::from));
        self
    }

    /// As [`name`](Self::name), and has a browser save the content under that name, without its
    /// folders. Any text is safe here.
    pub fn download(mut self, name: impl AsRef<str>) -> Self {
        self.disposition = Some(disposition::attachment(name.as_ref()));
        self.name(name)
    }

    /// Sets the `Content-Type`.
    pub fn content_type(mut self, media_type: impl Into<String>) -> Self {
        self.media_type = Some(media_type.into().into());
        self
    }

    /// Sets the `ETag`. One in quotes, as `"v1"` or `W/"v1"`, is sent as it is. Anything else, such
    /// as a version number, is put in quotes.
    pub fn etag(mut self, tag: impl fmt::Display) -> Self {
        self.validators.etag = Some(etag::from_text(tag.to_string()).into());
        self
    }

    /// Sets `Last-Modified`, to the second. A time that is not after 1970 began counts as unknown.
    #[cfg(feature = "std")]
    pub fn modified(self, time: SystemTime) -> Self {
        self.modified_unix(time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs())
    }

    /// Sets `Last-Modified` from the seconds since 1970, which needs no `std`. 0 counts as unknown.
    pub fn modified_unix(mut self, seconds: u64) -> Self {
        self.validators.modified = (seconds > 0).then_some(seconds.min(date::LATEST));
        self
    }
}

impl Responder for Content {
    fn respond(self, request: &Request) -> Result<Response, Error> {
        let Self { source, validators, media_type, coding, disposition } = self;
        let mut source = source?;
        let unconditional = Headers::default();
        let asked = match request.method() {
            "GET" | "HEAD" => request.headers(),
            _ => &unconditional,
        };
        conditions::expect_unchanged(asked, Some(&validators))?;
        if conditions::is_fresh(asked, &validators) {
            return Ok(not_modified(validators));
        }

        let size = source.size()?;
        let mut ranges = match (asked.get("range"), size) {
            (Some(header), Some(size)) if conditions::allows_range(asked, &validators) => {
                ranges::select(header, size)?
            }
            _ => Vec::new(),
        };
        // A client would take `Content-Encoding` to describe the multipart body as a whole.
        if coding.is_some() && ranges.len() > 1 {
            ranges.clear();
        }
        let media_type = media_type.as_deref().unwrap_or(media_type::UNKNOWN);
        let mut response = with_ranges(source, ranges, size, media_type)?;

        let modified = validators.modified.map(date::format);
        for (name, value) in [
            ("etag", validators.etag.as_deref()),
            ("last-modified", modified.as_deref()),
            // Without this, the reply to a `HEAD` of empty content would leave its length open.
            ("content-length", (size == Some(0)).then_some("0")),
            ("accept-ranges", size.map(|_| "bytes")),
            ("content-encoding", coding),
            ("content-disposition", disposition.as_deref()),
            ("x-content-type-options", Some("nosniff")),
        ] {
            if let Some(value) = value {
                response.headers.append(name, value);
            }
        }
        Ok(response)
    }

    fn describe_operation(operation: &mut Operation) {
        let describe_content = |operation: &mut Operation, status: u16| {
            (operation.response(status).body("*/*", Schema::any()))
                .header("ETag", Schema::string())
                .header("Last-Modified", Schema::string());
        };
        describe_content(operation, 200);
        if !matches!(operation.method(), "GET" | "HEAD") {
            return;
        }
        for name in
            conditions::OF_WRITES.into_iter().chain(["If-Modified-Since", "If-Range", "Range"])
        {
            operation.header(name, Schema::string());
        }
        describe_content(operation, 206);
        operation.response(206).header("Content-Range", Schema::string());
        operation.response(304).header("ETag", Schema::string());
        operation.error(412);
        operation.error(416).header("Content-Range", Schema::string());
    }
}

/// A 304 has only the header by which a cache finds its copy.
fn not_modified(validators: Validators) -> Response {
    let mut response = Response::new(()).with_status(StatusCode::NOT_MODIFIED);
    match (validators.etag, validators.modified) {
        (Some(etag), _) => response.headers.append_text("etag", etag.into()),
        (None, Some(time)) => response.headers.append_text("last-modified", date::format(time)),
        (None, None) => {}
    }
    response
}

/// The status, the body and its type, for no range, one or several.
fn with_ranges(
    source: Source,
    ranges: Vec<Range<u64>>,
    size: Option<u64>,
    media_type: &str,
) -> Result<Response, Error> {
    // With several ranges the type goes into the body, where no check of the headers would see it.
    if media_type.contains(|character: char| character.is_ascii_control() && character != '\t') {
        return Err(Error::internal("the header `content-type` holds a control character"));
    }
    let partial = |body| Response::new(body).with_status(StatusCode::PARTIAL_CONTENT);
    Ok(match (&ranges[..], size) {
        ([range], Some(size)) => partial(source.range(range.clone()))
            .with_header("content-type", media_type)
            .with_header("content-range", ranges::content_range(range, size)),
        ([_, _, ..], Some(size)) => {
            let (multipart, body) = source.ranges(ranges, size, media_type);
            partial(body).with_header("content-type", multipart)
        }
        _ => Response::new(source.whole(size)).with_header("content-type", media_type),
    })
}

impl fmt::Debug for Content {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Content");
        fields
            .field("content_type", &self.media_type)
            .field("etag", &self.validators.etag)
            .field("modified", &self.validators.modified)
            .finish_non_exhaustive()
    }
}
