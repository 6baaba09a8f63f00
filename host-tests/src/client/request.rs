//! What is sent.

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::thread;

use super::{Exchange, Reply};
use crate::PATIENCE;

/// A request, on a connection of its own.
#[derive(Clone, Debug)]
pub struct Request {
    line: String,
    headers: Vec<String>,
    body: Option<Vec<u8>>,
    chunk_size: Option<usize>,
}

impl Request {
    /// `line` is the method and the target, such as `PUT /users/1`.
    pub fn new(line: &str) -> Self {
        Self { line: line.into(), headers: Vec::new(), body: None, chunk_size: None }
    }

    /// `GET target`.
    pub fn get(target: &str) -> Self {
        Self::new(&format!("GET {target}"))
    }

    /// `POST target`.
    pub fn post(target: &str) -> Self {
        Self::new(&format!("POST {target}"))
    }

    /// Adds a line such as `Accept: */*`. `Host` is `localhost` unless it is given.
    pub fn header(mut self, line: &str) -> Self {
        self.headers.push(line.into());
        self
    }

    /// Sends this body, with its `Content-Length` unless it is [chunked](Self::chunked).
    pub fn body(self, body: impl Into<Vec<u8>>) -> Self {
        Self { body: Some(body.into()), ..self }
    }

    /// Sends the body in chunks of `size` bytes.
    pub fn chunked(self, size: usize) -> Self {
        Self { chunk_size: Some(size), ..self }
    }

    /// Sends it to `port` on loopback and reads the whole reply, or panics.
    #[track_caller]
    pub fn send(&self, port: u16) -> Reply {
        self.try_send(port).expect(&self.line)
    }

    /// The same, for a server that may not be there.
    pub fn try_send(&self, port: u16) -> io::Result<Reply> {
        self.try_start(port)?.try_reply()
    }

    /// Sends it, and leaves the reply to be read piece by piece.
    #[track_caller]
    pub fn start(&self, port: u16) -> Exchange {
        self.try_start(port).expect(&self.line)
    }

    /// Sends the head alone, and leaves the body to the caller: `length` bytes, or else chunks.
    #[track_caller]
    pub fn upload(&self, port: u16, length: Option<u64>) -> (Upload, Exchange) {
        self.open(port, length, length.is_none()).expect(&self.line)
    }

    pub(crate) fn try_start(&self, port: u16) -> io::Result<Exchange> {
        let length = self.body.as_ref().map(|body| body.len() as u64);
        let (mut upload, exchange) = self.open(port, length, self.chunk_size.is_some())?;
        let body = self.body.clone().unwrap_or_default();
        let size = self.chunk_size.unwrap_or(usize::MAX);
        // A server may answer as it reads, or answer and close without reading, so this has its own
        // thread and its failure is no fault.
        thread::spawn(move || {
            body.chunks(size).try_for_each(|piece| upload.write(piece))?;
            upload.finish()
        });
        Ok(exchange)
    }

    fn open(
        &self,
        port: u16,
        length: Option<u64>,
        chunked: bool,
    ) -> io::Result<(Upload, Exchange)> {
        let mut lines = vec![format!("{} HTTP/1.1", self.line)];
        if !self.headers.iter().any(|line| line.to_ascii_lowercase().starts_with("host:")) {
            lines.push("Host: localhost".into());
        }
        lines.extend_from_slice(&self.headers);
        if chunked {
            lines.push("Transfer-Encoding: chunked".into());
        } else if let Some(length) = length {
            lines.push(format!("Content-Length: {length}"));
        }

        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all((lines.join("\r\n") + "\r\n\r\n").as_bytes())?;
        let exchange = Exchange::new(stream.try_clone()?, self.line.starts_with("HEAD "));
        Ok((Upload { stream, chunked }, exchange))
    }
}

/// The body of a request under way.
#[derive(Debug)]
pub struct Upload {
    stream: TcpStream,
    chunked: bool,
}

impl Upload {
    /// Sends more of it.
    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> io::Result<()> {
        let bytes = bytes.as_ref();
        if !self.chunked || bytes.is_empty() {
            return self.stream.write_all(bytes);
        }
        let size = format!("{:x}\r\n", bytes.len());
        self.stream.write_all(&[size.as_bytes(), bytes, b"\r\n"].concat())
    }

    /// Ends it properly.
    pub fn finish(mut self) -> io::Result<()> {
        if self.chunked { self.stream.write_all(b"0\r\n\r\n") } else { Ok(()) }
    }

    /// Stops where it is and says that no more will come, while the reply can still be read.
    pub fn cut(self) -> io::Result<()> {
        self.stream.shutdown(std::net::Shutdown::Write)
    }
}
