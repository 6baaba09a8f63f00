//! Finds the boundaries in a multipart body that comes in chunks, by the rules of `decode::multipart`.
//!
//! Between two chunks it keeps only what may be the start of a boundary's line. The two limits here
//! bound that, so the time is linear in the input however small the chunks are.

use alloc::format;
use alloc::vec::Vec;

use memchr::memmem::Finder;

use crate::decode::multipart::invalid;
use crate::error::ExtractError;

/// RFC 2046 allows 70 characters.
const MAX_BOUNDARY: usize = 256;
/// The blanks between a boundary and the end of its line.
const MAX_PADDING: usize = 256;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub(super) enum Token {
    /// Bytes between two boundaries, or before the first. There is at least one.
    Data(Vec<u8>),
    /// A boundary that a part follows.
    Boundary,
    /// The closing boundary.
    Close,
}

/// What follows text that looks like a boundary.
enum Rest {
    /// The end of its line, after so many bytes.
    LineEnd { length: usize, closes: bool },
    /// Other text, so it was content after all.
    Content,
    /// Too little to tell.
    Unknown,
}

pub(super) struct Scanner {
    /// A line feed, two dashes and the boundary.
    delimiter: Vec<u8>,
    buffer: Vec<u8>,
    /// The bytes of the buffer before this have been handed out.
    given: usize,
    /// No boundary starts before this.
    searched: usize,
    /// Whether lines end in CRLF. The first boundary shows it.
    crlf: Option<bool>,
    has_begun: bool,
    has_ended: bool,
}

impl Scanner {
    pub(super) fn new(boundary: &[u8]) -> Result<Self, ExtractError> {
        if boundary.is_empty() {
            return Err(invalid(
                "Content-Type has no boundary; let the client set that header itself",
            ));
        }
        if boundary.len() > MAX_BOUNDARY {
            return Err(invalid(format!(
                "the boundary is longer than the limit of {MAX_BOUNDARY} bytes"
            )));
        }
        Ok(Self {
            delimiter: [b"\n--", boundary].concat(),
            // With this line feed, a boundary at the very start is found like any other.
            buffer: b"\n".into(),
            given: 0,
            searched: 0,
            crlf: None,
            has_begun: false,
            has_ended: false,
        })
    }

    /// Takes the next chunk, or `None` at the end of the body.
    pub(super) fn feed(&mut self, chunk: Option<Vec<u8>>) {
        // The byte before a line feed shows whether that is part of a CRLF.
        let spent = self.given.min(self.searched.saturating_sub(1));
        self.buffer.drain(..spent);
        self.given -= spent;
        self.searched -= spent;
        match chunk {
            Some(chunk) => self.buffer.extend_from_slice(&chunk),
            None => self.has_ended = true,
        }
    }

    /// The next token, or `None` if that takes another chunk.
    pub(super) fn next(&mut self) -> Result<Option<Token>, ExtractError> {
        if !self.has_begun {
            match (&self.buffer[1..], self.has_ended) {
                // As for `Form`, an empty body is a form with no fields.
                ([], true) => return Ok(Some(Token::Close)),
                (start, false) if start.len() < BYTE_ORDER_MARK.len() => return Ok(None),
                (start, _) if start.starts_with(BYTE_ORDER_MARK) => {
                    self.buffer.drain(1..=BYTE_ORDER_MARK.len());
                }
                _ => {}
            }
            self.has_begun = true;
        }

        let line = self.search()?;
        let end = self.searched.saturating_sub(usize::from(self.crlf == Some(true)));
        if self.given < end {
            let data = self.buffer[self.given..end].to_vec();
            self.given = end;
            return Ok(Some(Token::Data(data)));
        }
        match (line, self.crlf) {
            (Some((end, closes)), _) => {
                self.crlf.get_or_insert(self.buffer[..end].ends_with(b"\r\n"));
                // After an empty part, the line feed that ends this line also starts the next boundary.
                (self.given, self.searched) = (end, end - 1);
                Ok(Some(if closes { Token::Close } else { Token::Boundary }))
            }
            (None, _) if !self.has_ended => Ok(None),
            (None, Some(_)) => {
                Err(invalid("the form ends before its closing boundary: it was cut short"))
            }
            (None, None) => {
                Err(invalid("the body does not hold the boundary that Content-Type names"))
            }
        }
    }

    /// Moves `searched` to the next place where a boundary may start. If one surely does, this gives
    /// where its line ends and whether it closes the form.
    fn search(&mut self) -> Result<Option<(usize, bool)>, ExtractError> {
        let (finder, width) = (Finder::new(&self.delimiter), self.delimiter.len());
        while let Some(offset) = finder.find(&self.buffer[self.searched..]) {
            self.searched += offset;
            let after = self.searched + width;
            if self.crlf != Some(true) || self.buffer[..self.searched].ends_with(b"\r") {
                match self.rest(&self.buffer[after..])? {
                    Rest::LineEnd { length, closes } => return Ok(Some((after + length, closes))),
                    Rest::Unknown => return Ok(None),
                    Rest::Content => {}
                }
            }
            self.searched = after;
        }
        self.searched = self.searched.max(self.buffer.len().saturating_sub(width - 1));
        Ok(None)
    }

    fn rest(&self, text: &[u8]) -> Result<Rest, ExtractError> {
        let closes = text.starts_with(b"--");
        let dashes = if closes { 2 } else { 0 };
        let blanks = text[dashes..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r'));
        let padding = blanks.count();
        if padding > MAX_PADDING {
            return Err(invalid(format!(
                "a boundary is followed by more blanks than the limit of {MAX_PADDING}"
            )));
        }
        let length = dashes + padding;
        Ok(match &text[length..] {
            [b'\n', ..] => Rest::LineEnd { length: length + 1, closes },
            [] if self.has_ended && closes => Rest::LineEnd { length, closes },
            [] | [b'-'] if !self.has_ended => Rest::Unknown,
            _ => Rest::Content,
        })
    }
}
