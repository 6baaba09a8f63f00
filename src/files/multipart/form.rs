use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::fmt;
use core::future::poll_fn;

use super::part::{Head, Part};
use super::reader::Reader;
use super::scanner::Scanner;
use crate::decode::Charset;
use crate::describe::{Operation, Schema};
use crate::error::Error;
use crate::extract::Extractor;
use crate::extract::body::{media_type, take_plain, unsupported};
use crate::message::{Body, Origin, Request};

/// A `multipart/form-data` body, part by part as it arrives, so that a file need not fit in memory.
///
/// It takes the request's body, with no cap unless it is given a [`max_size`](Self::max_size). It
/// reads what [`Form`](crate::Form) reads, and fails as that does: with `invalid_form`, or a 415 for
/// any other media type.
///
/// ```
/// use mint_wasi::{Error, Multipart};
///
/// async fn weigh(mut form: Multipart) -> Result<Vec<(String, usize)>, Error> {
///     let mut sizes = Vec::new();
///     while let Some(mut part) = form.next_part().await? {
///         let mut size = 0;
///         while let Some(chunk) = part.chunk().await? {
///             size += chunk.len();
///         }
///         sizes.push((part.name().to_owned(), size));
///     }
///     Ok(sizes)
/// }
/// ```
///
/// No other argument can take the body too:
///
/// ```compile_fail,E0277
/// mint_wasi::h! { "POST /" => |_: mint_wasi::Multipart, _: mint_wasi::Body| () }
/// ```
pub struct Multipart {
    shared: Rc<Shared>,
    charset: Charset,
}

/// What the form and the body of its current part both use.
struct Shared {
    reader: RefCell<Reader>,
    /// Counts the calls of `next_part`, so that the body of an earlier part can tell that it is.
    turn: Cell<u64>,
}

impl Multipart {
    /// Refuses, with 413, a body of more than this many bytes in all; 0 is no limit. By default
    /// there is none, but a gzip body may unpack only to [the configured cap](crate::Config::max_body_size).
    #[must_use]
    pub fn max_size(self, bytes: u64) -> Self {
        self.shared.reader.borrow_mut().max_size = bytes;
        self
    }

    /// The next part, or `None` after the last. A file input that was left empty is no part.
    pub async fn next_part(&mut self) -> Result<Option<Part<'_>>, Error> {
        let Shared { reader, turn } = &*self.shared;
        turn.set(turn.get() + 1);
        while let Some(start) = poll_fn(|context| reader.borrow_mut().poll_start(context)).await? {
            if let Some((head, first)) = Head::parse(&start, self.charset)? {
                return Ok(Some(Part::new(head, self.content(first))));
            }
        }
        Ok(None)
    }

    /// The content of the current part, of which `first` has been read already.
    fn content(&self, first: Vec<u8>) -> Body {
        let (shared, turn, mut first) = (self.shared.clone(), self.shared.turn.get(), Some(first));
        let body = Body::from_fn(async move || {
            if first.is_some() {
                return Ok(first.take());
            }
            poll_fn(|context| {
                if shared.turn.get() != turn {
                    let late = "a part of `Multipart` was read after the next one was asked for";
                    return Err(Error::internal(late)).into();
                }
                shared.reader.borrow_mut().poll_content(context)
            })
            .await
        });
        body.declared(Origin::Client, None)
    }
}

impl Extractor for Multipart {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let media_type = media_type(request);
        if !media_type.is("multipart/form-data") {
            return Err(unsupported(request, "send multipart/form-data"));
        }
        let scanner = Scanner::new(&media_type.get("boundary").unwrap_or_default())?;
        let charset = Charset::declared(media_type)?.unwrap_or(Charset::Utf8);
        let reader = RefCell::new(Reader::new(take_plain(request, Request::take_body)?, scanner));
        Ok(Self { shared: Rc::new(Shared { reader, turn: Cell::new(0) }), charset })
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        let Some(body) = Body::extract_optional(request).await? else { return Ok(None) };
        request.set_body(body);
        Self::extract(request).await.map(Some)
    }

    fn describe_operation(operation: &mut Operation) {
        operation.body("multipart/form-data", Schema::new(serde_json::json!({"type": "object"})));
        for status in [400, 413, 415] {
            operation.error(status);
        }
    }
}

impl fmt::Debug for Multipart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Multipart").finish_non_exhaustive()
    }
}
