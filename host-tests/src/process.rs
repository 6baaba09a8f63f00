//! The `serve` binary as a process of its own, which a test can kill.

use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::{Guest, Log};

/// A host on a free loopback port. Dropping it kills it with SIGKILL, and waits until it is gone.
pub struct Process {
    child: Child,
    port: u16,
    log: Log,
}

impl Process {
    /// Serves `guest` with `folder` as its `/data`. `serve` is `env!("CARGO_BIN_EXE_serve")`, which
    /// only a test can name.
    pub fn serve(serve: &str, guest: &Guest, folder: &Path) -> Self {
        Self::start(Command::new(serve), guest, folder)
    }

    /// The same, where `command` ends in the `serve` binary and may set limits on it first.
    pub fn start(mut command: Command, guest: &Guest, folder: &Path) -> Self {
        command.arg("--addr=127.0.0.1:0").arg(format!("--dir={}::/data", folder.display()));
        command.arg("--allow-precompiled").arg(guest.precompiled());
        let mut child = command.stderr(Stdio::piped()).spawn().expect("the host starts");
        let log = Log::default();
        log.follow(child.stderr.take().unwrap());
        let mut process = Self { child, port: 0, log };

        const READY: &str = "Serving HTTP on http://127.0.0.1:";
        let text = process.log.wait_for(READY);
        let port = text.split_once(READY).and_then(|(_, rest)| rest.split('/').next());
        process.port = port.and_then(|port| port.parse().ok()).expect("the host names its port");
        process
    }

    /// The port that it listens on.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// What the host and the guest have printed to stderr.
    pub fn log(&self) -> &Log {
        &self.log
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).expect("the host ends");
    }
}
