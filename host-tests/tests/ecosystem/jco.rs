//! `jco serve`, a host that shares no HTTP code with wasmtime.

use std::process::Command;

use host_tests::{Cases, Guest, Wasi};
use tempfile::TempDir;

use crate::daemon::Daemon;
use crate::tool;

/// jco keeps one instance for all of them. It gives no body unless `body()` is called before the
/// response is handed over, and it exits if the outparam is set to an error.
#[test]
fn basics_cases_pass() {
    let Some(jco) = tool::find("jco") else { return };
    let (wasm, transpiled) = (Guest::app("basics", Wasi::P2).wasm(), TempDir::new().unwrap());
    let server = Daemon::start(|port| {
        let mut serve = Command::new(jco);
        serve.arg("serve").arg(wasm).args(["--host", "127.0.0.1", "--port", &port.to_string()]);
        serve.arg("--jco-dir").arg(transpiled.path());
        serve
    });
    Cases::of("basics").play(server.port, Some(&server.log));
}
