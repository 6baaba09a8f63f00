//! The service that a guest fetches from. The test plays it step by step, on loopback.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use host_tests::PATIENCE;

pub struct Upstream(TcpListener);

impl Upstream {
    pub fn listen() -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        // A blocking `accept` has no timeout.
        listener.set_nonblocking(true).unwrap();
        Self(listener)
    }

    pub fn authority(&self) -> String {
        self.0.local_addr().unwrap().to_string()
    }

    pub fn url(&self, target: &str) -> String {
        format!("http://{}{target}", self.authority())
    }

    pub fn was_called(&self) -> bool {
        self.0.accept().is_ok()
    }

    /// Waits for a connection.
    #[track_caller]
    pub fn connection(&self) -> TcpStream {
        let began = Instant::now();
        loop {
            match self.0.accept() {
                Ok((stream, _)) => {
                    stream.set_nonblocking(false).unwrap();
                    stream.set_nodelay(true).unwrap();
                    stream.set_read_timeout(Some(PATIENCE)).unwrap();
                    stream.set_write_timeout(Some(PATIENCE)).unwrap();
                    return stream;
                }
                Err(error) => assert!(began.elapsed() < PATIENCE, "no fetch came: {error}"),
            }
            thread::sleep(Duration::from_millis(2));
        }
    }

    /// Waits for a request's head.
    #[track_caller]
    pub fn accept(&self) -> Peer {
        let mut stream = BufReader::new(self.connection());
        let mut head =
            stream.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let line = head.next().expect("a request line").replace(" HTTP/1.1", "");
        let mut peer = Peer { line, headers: head.collect(), stream, left: None };
        if peer.header("transfer-encoding").is_none() {
            peer.left = Some(peer.header("content-length").map_or(0, |size| size.parse().unwrap()));
        }
        peer
    }
}

/// One request that has come. Dropping it closes the connection.
pub struct Peer {
    /// The method and the target.
    pub line: String,
    headers: Vec<String>,
    stream: BufReader<TcpStream>,
    /// What is left of a body that is not chunked.
    left: Option<usize>,
}

impl Peer {
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.headers.iter().filter_map(|line| line.split_once(": "));
        headers.find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// More of the body; it is empty at the end, and an error if the body is cut.
    pub fn piece(&mut self) -> io::Result<Vec<u8>> {
        let size = match self.left {
            Some(left) => left.min(64 << 10),
            None => usize::from_str_radix(&self.line()?, 16).map_err(io::Error::other)?,
        };
        let mut piece = vec![0; size];
        self.stream.read_exact(&mut piece)?;
        match &mut self.left {
            Some(left) => *left -= size,
            None => assert_eq!(self.line()?, ""),
        }
        Ok(piece)
    }

    pub fn body(&mut self) -> io::Result<Vec<u8>> {
        let mut body = Vec::new();
        loop {
            match self.piece()? {
                piece if piece.is_empty() => return Ok(body),
                piece => body.extend_from_slice(&piece),
            }
        }
    }

    /// Sends a status line and header lines.
    pub fn head(&mut self, status: &str, headers: &[&str]) {
        let headers: String = headers.iter().map(|line| format!("{line}\r\n")).collect();
        self.send(format!("HTTP/1.1 {status}\r\n{headers}\r\n")).unwrap();
    }

    pub fn chunked_head(&mut self) {
        self.head("200 OK", &["Transfer-Encoding: chunked"]);
    }

    /// Sends a chunk; an empty one is the end.
    pub fn chunk(&mut self, text: &str) -> io::Result<()> {
        self.send(format!("{:x}\r\n{text}\r\n", text.len()))
    }

    /// Sends a whole response.
    pub fn answer(&mut self, status: &str, body: &str) {
        self.head(status, &[&format!("Content-Length: {}", body.len())]);
        self.send(body).unwrap();
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> io::Result<()> {
        self.stream.get_mut().write_all(bytes.as_ref())
    }

    /// Waits for the other side to close the connection, and says whether it did.
    pub fn is_left(&mut self) -> bool {
        match io::copy(&mut self.stream, &mut io::sink()) {
            Ok(_) => true,
            Err(error) => error.kind() == ErrorKind::ConnectionReset,
        }
    }

    fn line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        self.stream.read_line(&mut line)?;
        Ok(line.strip_suffix("\r\n").ok_or(ErrorKind::UnexpectedEof)?.into())
    }
}
