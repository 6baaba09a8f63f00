//! A guest that workerd serves.

use std::fs;
use std::io::Write;
use std::net::{Ipv4Addr, TcpStream};
use std::process::Command;

use host_tests::{Guest, Log, Reply, Request, Wasi};
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::net::TcpSocket;

use crate::daemon::Daemon;
use crate::package::Package;
use crate::tool::run;

/// `guests/workers`.
pub fn own_guest() -> Guest {
    Guest::package("host-tests/guests/workers", Wasi::P2)
}

#[derive(Default)]
pub struct Setup<'a> {
    /// For the command.
    pub flags: &'a [&'a str],
    /// Miniflare's options, for vars and bindings.
    pub options: Option<Value>,
    /// A main module in place of the one that the command writes.
    pub main: Option<&'a str>,
}

pub struct Worker {
    daemon: Daemon,
    _folder: TempDir,
}

impl Worker {
    /// Gives `None` if the test is skipped.
    pub fn start(guest: &Guest) -> Option<Self> {
        Self::start_with(guest, Setup::default())
    }

    pub fn start_with(guest: &Guest, setup: Setup<'_>) -> Option<Self> {
        let (package, folder) = (Package::find()?, TempDir::new().unwrap());
        run(package.command(&guest.wasm(), folder.path()).args(setup.flags));
        if let Some(main) = setup.main {
            fs::write(folder.path().join("worker.js"), main).unwrap();
        }
        let daemon = Daemon::start(|port| {
            let mut serve = Command::new("node");
            serve.arg(package.path("test/serve.js")).arg(folder.path()).arg(port.to_string());
            serve.arg(setup.options.unwrap_or(json!({})).to_string());
            // Miniflare is killed, and so cannot remove the data that it keeps in this folder.
            serve.env("TMPDIR", folder.path());
            serve
        });
        Some(Self { daemon, _folder: folder })
    }

    pub fn port(&self) -> u16 {
        self.daemon.port
    }

    pub fn log(&self) -> &Log {
        &self.daemon.log
    }

    pub fn get(&self, target: &str) -> Reply {
        Request::get(target).send(self.port())
    }

    pub fn post(&self, target: &str, body: Value) -> Reply {
        Request::post(target).body(body.to_string()).send(self.port())
    }

    /// Sends a `GET`. Dropping the socket resets the connection: workerd takes a plain
    /// close for a client that has no more to send, and notices nothing until it writes.
    pub fn leaving_client(&self, target: &str, header: &str) -> TcpSocket {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port())).unwrap();
        write!(stream, "GET {target} HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n").unwrap();
        let socket = TcpSocket::from_std_stream(stream);
        socket.set_zero_linger().unwrap();
        socket
    }

    /// The client gets a 500 that tells it nothing, and the log gets `why`.
    #[track_caller]
    pub fn assert_failed(&self, reply: &Reply, why: &str) {
        assert_eq!(reply.status, 500, "{reply:?}");
        assert_eq!(reply.json(), json!({"code": 500, "error": "internal_error"}));
        self.log().wait_for(why);
    }
}
