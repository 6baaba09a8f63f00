//! The app under a host, and the service that it calls.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};

use host_tests::{Exchange, Guest, Host, PATIENCE, Reply, Request, Server, Wasi};

use crate::upstream::Upstream;

/// The features that most tests use.
pub const FULL: &[&str] = &["std", "runtime", "compression"];
/// With libc's allocator, and no gzip.
pub const PLAIN: &[&str] = &["std"];
pub const NO_STD: &[&str] = &["runtime"];

pub const MEMORY_CAP: usize = 32 << 20;

pub fn guest(wasi: Wasi, features: &[&str]) -> Guest {
    let guest = Guest::package("host-tests/guests/protocol", wasi);
    features.iter().fold(guest, |guest, name| guest.feature(name))
}

pub fn host(wasi: Wasi, features: &[&str]) -> Host {
    Host::new(guest(wasi, features).component()).memory_cap(MEMORY_CAP)
}

pub struct Scene {
    pub server: Server,
    pub upstream: Upstream,
}

impl Scene {
    pub fn new(wasi: Wasi) -> Self {
        Self::on(host(wasi, FULL))
    }

    /// Its one instance shows a trap that a new one would hide.
    pub fn on(host: Host) -> Self {
        Self { server: host.one_instance().start(), upstream: Upstream::listen() }
    }

    pub fn port(&self) -> u16 {
        self.server.port()
    }

    pub fn request(&self, line: &str) -> Request {
        Request::new(line).header(&format!("X-Url: {}", self.upstream.url("")))
    }

    pub fn start(&self, line: &str) -> Exchange {
        self.request(line).start(self.port())
    }

    /// The reply is a 502, and the newest line of the log says why.
    #[track_caller]
    pub fn assert_bad_gateway(&self, reply: &Reply, why: &str) {
        assert_eq!(reply.status, 502, "{reply:?}");
        let log = self.server.log().text();
        assert!(log.lines().last().is_some_and(|line| line.contains(why)), "no {why:?} in {log}");
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.server.get("/page").ok(), "hello");
            assert_eq!(self.server.usage().instances, 1, "{}", self.server.log().text());
        }
    }
}

/// A client that sees the bytes as they are on the wire.
pub struct RawClient {
    stream: TcpStream,
    seen: String,
}

impl Scene {
    /// Sends `head`, which is a request line and any header lines.
    pub fn connect(&self, head: &str) -> RawClient {
        let stream = TcpStream::connect(self.server.address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let mut client = RawClient { stream, seen: String::new() };
        client.send(&format!("{head}\r\nHost: localhost\r\n\r\n"));
        client
    }
}

impl RawClient {
    pub fn send(&mut self, text: &str) {
        self.stream.write_all(text.as_bytes()).unwrap();
    }

    /// Reads until `text` has come, and gives all that has.
    #[track_caller]
    pub fn read_until(&mut self, text: &str) -> &str {
        while !self.seen.contains(text) {
            let mut byte = [0];
            self.stream.read_exact(&mut byte).expect(&self.seen);
            self.seen.push(byte[0].into());
        }
        &self.seen
    }

    /// Leaves, and waits until the host has noticed.
    pub fn leave(mut self) {
        self.stream.shutdown(Shutdown::Write).unwrap();
        io::copy(&mut self.stream, &mut io::sink()).unwrap();
        // The host closes the connection an instant before it drops the reply.
        std::thread::sleep(std::time::Duration::from_millis(300));
    }
}
