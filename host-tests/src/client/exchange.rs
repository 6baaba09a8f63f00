//! A reply, as it arrives.

use std::io::{self, BufRead, BufReader, ErrorKind};
use std::net::{Shutdown, TcpStream};

use super::Reply;

/// A request that is being answered. Dropping it is a client that leaves.
#[derive(Debug)]
pub struct Exchange {
    reader: BufReader<TcpStream>,
    to_head: bool,
    next: Next,
    reply: Reply,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Next {
    Head,
    Bytes(u64),
    ChunkSize,
    ChunkBytes(u64),
    ChunkEnd,
    UntilClose,
    Nothing,
}

impl Exchange {
    pub(super) fn new(stream: TcpStream, to_head: bool) -> Self {
        let reader = BufReader::with_capacity(256 << 10, stream);
        Self { reader, to_head, next: Next::Head, reply: Reply::default() }
    }

    /// Waits for the status and headers.
    #[track_caller]
    pub fn head(&mut self) -> &Reply {
        while self.next == Next::Head {
            self.advance().expect("a reply's head");
        }
        &self.reply
    }

    /// Waits for more of the body, which is then left out of [`reply`](Self::reply). `None` is its
    /// end, whole or cut.
    #[track_caller]
    pub fn piece(&mut self) -> Option<Vec<u8>> {
        self.try_piece().expect("more of the reply")
    }

    /// Waits for `text` as the next bytes of the body, and panics if others come.
    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        while self.reply.body.len() < text.len() && self.next != Next::Nothing {
            self.advance().expect("more of the reply");
        }
        assert!(self.reply.body.starts_with(text.as_bytes()), "no {text:?} in {:?}", self.reply);
        self.reply.body.drain(..text.len());
    }

    /// Reads all the rest.
    #[track_caller]
    pub fn reply(self) -> Reply {
        self.try_reply().expect("the rest of the reply")
    }

    pub(crate) fn try_piece(&mut self) -> io::Result<Option<Vec<u8>>> {
        while self.reply.body.is_empty() && self.next != Next::Nothing {
            self.advance()?;
        }
        Ok(Some(std::mem::take(&mut self.reply.body)).filter(|piece| !piece.is_empty()))
    }

    pub(crate) fn try_reply(mut self) -> io::Result<Reply> {
        while self.next != Next::Nothing {
            self.advance()?;
        }
        Ok(std::mem::take(&mut self.reply))
    }

    fn advance(&mut self) -> io::Result<()> {
        use ErrorKind::{ConnectionAborted, ConnectionReset, UnexpectedEof};
        self.next = match self.read_next() {
            Ok(next) => next,
            Err(error) if self.next == Next::UntilClose && error.kind() == UnexpectedEof => {
                Next::Nothing
            }
            Err(error)
                if matches!(error.kind(), UnexpectedEof | ConnectionReset | ConnectionAborted) =>
            {
                self.reply.cut = true;
                Next::Nothing
            }
            Err(error) => return Err(error),
        };
        Ok(())
    }

    fn read_next(&mut self) -> io::Result<Next> {
        Ok(match self.next {
            Next::Head => self.read_head()?,
            Next::Nothing | Next::Bytes(0) => Next::Nothing,
            Next::Bytes(left) => Next::Bytes(left - self.read_body(left)?),
            Next::ChunkSize => match httparse::parse_chunk_size(&self.read_line()?) {
                Ok(httparse::Status::Complete((_, 0))) => {
                    self.read_block().map(|_| Next::Nothing)?
                }
                Ok(httparse::Status::Complete((_, size))) => Next::ChunkBytes(size),
                _ => return Err(io::Error::other("a chunk has no size")),
            },
            Next::ChunkBytes(0) => Next::ChunkEnd,
            Next::ChunkBytes(left) => Next::ChunkBytes(left - self.read_body(left)?),
            Next::ChunkEnd => self.read_line().map(|_| Next::ChunkSize)?,
            Next::UntilClose => self.read_body(u64::MAX).map(|_| Next::UntilClose)?,
        })
    }

    fn read_head(&mut self) -> io::Result<Next> {
        let block = self.read_block()?;
        let lines = block.iter().filter(|&&byte| byte == b'\n').count();
        let mut headers = vec![httparse::EMPTY_HEADER; lines];
        let mut head = httparse::Response::new(&mut headers);
        head.parse(&block).map_err(io::Error::other)?;
        self.reply.status = head.code.unwrap_or_default();
        let owned = |header: &httparse::Header<'_>| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        self.reply.headers = head.headers.iter().map(owned).collect();

        Ok(if self.reply.status < 200 {
            Next::Head
        } else if self.to_head || matches!(self.reply.status, 204 | 304) {
            Next::Nothing
        } else if self.reply.header("transfer-encoding").is_some() {
            Next::ChunkSize
        } else if let Some(length) = self.reply.header("content-length") {
            Next::Bytes(length.parse().map_err(io::Error::other)?)
        } else {
            Next::UntilClose
        })
    }

    /// Lines up to and with an empty one.
    fn read_block(&mut self) -> io::Result<Vec<u8>> {
        let mut block = Vec::new();
        loop {
            let line = self.read_line()?;
            block.extend_from_slice(&line);
            if line == b"\r\n" {
                return Ok(block);
            }
        }
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.reader.read_until(b'\n', &mut line)?;
        if line.ends_with(b"\n") { Ok(line) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }

    fn read_body(&mut self, most: u64) -> io::Result<u64> {
        let arrived = self.reader.fill_buf()?;
        if arrived.is_empty() {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        let count = most.min(arrived.len() as u64);
        self.reply.body.extend_from_slice(&arrived[..count as usize]);
        self.reader.consume(count as usize);
        Ok(count)
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        // The upload has a handle of its own. This fails if the server has left first.
        let _ = self.reader.get_ref().shutdown(Shutdown::Both);
    }
}
