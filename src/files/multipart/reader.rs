//! Reads a multipart body as a head, its content, the next head, and so on.

use alloc::format;
use alloc::vec::Vec;
use core::mem::take;
use core::task::{Context, Poll, ready};

use super::scanner::{Scanner, Token};
use crate::decode::multipart::{MAX_PARTS, invalid};
use crate::error::{Error, ExtractError};
use crate::message::Body;

/// The most bytes of one part's headers.
const MAX_HEAD: usize = 16 << 10;

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// In a part's content, or in the text before the first part.
    Content,
    Head,
    Closed,
}

pub(super) struct Reader {
    body: Body,
    scanner: Scanner,
    position: Position,
    start: Start,
    parts: usize,
    received: u64,
    /// The most bytes of the whole body; 0 is no limit.
    pub(super) max_size: u64,
}

impl Reader {
    pub(super) fn new(body: Body, scanner: Scanner) -> Self {
        let (position, start) = (Position::Content, Start::default());
        // A body that is being unpacked has a cap, as a small upload could otherwise fill a disk.
        let max_size = body.limit.unwrap_or(0) as u64;
        Self { body, scanner, position, start, parts: 0, received: 0, max_size }
    }

    /// More of the current part, or `None` at its end.
    pub(super) fn poll_content(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Result<Option<Vec<u8>>, Error>> {
        if self.position != Position::Content {
            return Poll::Ready(Ok(None));
        }
        self.poll_data(context)
    }

    /// Skips to the next part, and gives its head with the first of its content. Only a part with
    /// no content comes with none. After the last part this gives `None`.
    pub(super) fn poll_start(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Result<Option<Vec<u8>>, Error>> {
        while ready!(self.poll_content(context))?.is_some() {}
        if self.position == Position::Closed {
            return Poll::Ready(Ok(None));
        }
        if self.parts == MAX_PARTS {
            let message = format!("the form has more parts than the limit of {MAX_PARTS}");
            return Poll::Ready(Err(invalid(message).into()));
        }
        loop {
            if self.start.reaches_content()? {
                self.position = Position::Content;
                break;
            }
            match ready!(self.poll_data(context))? {
                Some(data) => self.start.bytes.extend_from_slice(&data),
                None => break,
            }
        }
        self.parts += 1;
        Poll::Ready(Ok(Some(take(&mut self.start).bytes)))
    }

    /// The next bytes, or `None` at a boundary.
    fn poll_data(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Vec<u8>>, Error>> {
        self.position = loop {
            self.check_size()?;
            match self.scanner.next()? {
                Some(Token::Data(data)) => return Poll::Ready(Ok(Some(data))),
                Some(Token::Boundary) => break Position::Head,
                Some(Token::Close) => break Position::Closed,
                None => {
                    let chunk = ready!(self.body.poll_chunk(context))?;
                    self.received += chunk.as_ref().map_or(0, Vec::len) as u64;
                    self.scanner.feed(chunk);
                }
            }
        };
        Poll::Ready(Ok(None))
    }

    /// A declared length counts at once, so that an upload which is too large is refused unread.
    fn check_size(&self) -> Result<(), ExtractError> {
        let (size, limit) =
            (self.received.saturating_add(self.body.size().unwrap_or(0)), self.max_size);
        if limit > 0 && size > limit {
            let message = format!("the body is larger than the limit of {limit} bytes");
            return Err(ExtractError::new("body_too_large", message));
        }
        Ok(())
    }
}

/// The start of a part, as far as it has come.
#[derive(Default)]
struct Start {
    bytes: Vec<u8>,
    /// How many of the bytes are known to belong to the head.
    checked: usize,
    /// Whether those end in the blank line.
    is_whole: bool,
}

impl Start {
    /// Whether the head is all here, and some content after it.
    fn reaches_content(&mut self) -> Result<bool, ExtractError> {
        while !self.is_whole && self.checked < self.bytes.len() {
            if self.checked == MAX_HEAD {
                return Err(invalid(format!(
                    "the headers of a part are larger than the limit of {MAX_HEAD} bytes"
                )));
            }
            self.checked += 1;
            self.is_whole = matches!(
                self.bytes[..self.checked],
                [b'\n'] | [b'\r', b'\n'] | [.., b'\n', b'\n'] | [.., b'\n', b'\r', b'\n']
            );
        }
        Ok(self.is_whole && self.checked < self.bytes.len())
    }
}
