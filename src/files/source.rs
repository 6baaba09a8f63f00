//! The bytes behind a `Content`, and the bodies that are cut from them.

#[cfg(feature = "std")]
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
#[cfg(feature = "std")]
use std::io::{self, Read, Seek, SeekFrom};

use super::ranges::content_range;
use crate::error::Error;
use crate::host::random_u64;
use crate::message::{Body, Origin};

/// The most bytes that one chunk of a reply holds in memory.
const CHUNK: u64 = 64 << 10;

pub(super) enum Source {
    Body(Body),
    #[cfg(feature = "std")]
    Reader(Box<dyn Seekable>),
}

/// A reader behind a pointer, so that only an app which has one carries the code of `std::io`.
#[cfg(feature = "std")]
pub(super) trait Seekable {
    fn size(&mut self) -> Result<u64, Error>;
    fn read_range(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error>;
}

#[cfg(feature = "std")]
impl<R: Read + Seek> Seekable for R {
    fn size(&mut self) -> Result<u64, Error> {
        self.seek(SeekFrom::End(0)).map_err(unreadable)
    }

    fn read_range(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        let mut bytes = alloc::vec![0; (range.end - range.start) as usize];
        self.seek(SeekFrom::Start(range.start)).map_err(unreadable)?;
        self.read_exact(&mut bytes).map_err(unreadable)?;
        Ok(bytes)
    }
}

/// The fault is the server's, whatever status its words would suggest.
#[cfg(feature = "std")]
pub(super) fn unreadable(error: io::Error) -> Error {
    Error::internal(match error.kind() {
        io::ErrorKind::UnexpectedEof => "the content became shorter while it was sent".into(),
        _ => format!("the content cannot be read: {error}"),
    })
}

enum Piece {
    Text(String),
    Bytes(Range<u64>),
}

impl Source {
    /// How many bytes there are, or `None` for a stream, of which no range can be had.
    pub(super) fn size(&mut self) -> Result<Option<u64>, Error> {
        match self {
            Self::Body(body) => Ok(body.whole().map(|bytes| bytes.len() as u64)),
            #[cfg(feature = "std")]
            Self::Reader(reader) => reader.size().map(Some),
        }
    }

    /// All the bytes. Those in memory are not copied.
    pub(super) fn whole(self, size: Option<u64>) -> Body {
        match (self, size) {
            (Self::Body(body), _) => body,
            #[cfg(feature = "std")]
            (reader, size) => reader.range(0..size.unwrap_or(0)),
        }
    }

    pub(super) fn range(self, range: Range<u64>) -> Body {
        self.stream([Piece::Bytes(range)].into())
    }

    /// A `multipart/byteranges` body, with its own media type first.
    pub(super) fn ranges(
        self,
        ranges: Vec<Range<u64>>,
        size: u64,
        media_type: &str,
    ) -> (String, Body) {
        // Whoever wrote the content cannot have put a random boundary into it.
        let boundary = format!("byteranges-{:016x}", random_u64());
        let mut pieces = VecDeque::new();
        for range in ranges {
            let before = if pieces.is_empty() { "" } else { "\r\n" };
            let place = content_range(&range, size);
            pieces.push_back(Piece::Text(format!(
                "{before}--{boundary}\r\nContent-Type: {media_type}\r\nContent-Range: {place}\r\n\r\n"
            )));
            pieces.push_back(Piece::Bytes(range));
        }
        pieces.push_back(Piece::Text(format!("\r\n--{boundary}--\r\n")));
        (format!("multipart/byteranges; boundary={boundary}"), self.stream(pieces))
    }

    fn stream(mut self, mut pieces: VecDeque<Piece>) -> Body {
        let length = pieces.iter().fold(0_u64, |sum, piece| {
            sum.saturating_add(match piece {
                Piece::Text(text) => text.len() as u64,
                Piece::Bytes(range) => range.end - range.start,
            })
        });
        let body = Body::from_fn(async move || match pieces.pop_front() {
            None => Ok(None),
            Some(Piece::Text(text)) => Ok(Some(text.into_bytes())),
            Some(Piece::Bytes(range)) => {
                let end = range.end.min(range.start.saturating_add(CHUNK));
                if end < range.end {
                    pieces.push_front(Piece::Bytes(end..range.end));
                }
                self.read(range.start..end).map(Some)
            }
        });
        body.declared(Origin::App, Some(length))
    }

    fn read(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        match self {
            Self::Body(body) => {
                // The range was cut to the size of these bytes, so its ends fit a `usize`.
                let bytes = body.whole().unwrap_or_default();
                Ok(bytes.get(range.start as usize..range.end as usize).unwrap_or_default().into())
            }
            #[cfg(feature = "std")]
            Self::Reader(reader) => reader.read_range(range),
        }
    }
}
