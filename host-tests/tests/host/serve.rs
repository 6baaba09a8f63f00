//! The `serve` binary.

use std::process::{Child, Command, Stdio};

use host_tests::{Guest, Log, Request, Wasi, on_both};

on_both!(it_serves_a_component_and_prints_its_log);

fn serve() -> Command {
    Command::new(env!("CARGO_BIN_EXE_serve"))
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).expect("`serve` ends");
    }
}

fn it_serves_a_component_and_prints_its_log(wasi: Wasi) {
    let wasm = Guest::no_std_app("bare_api", wasi).wasm();
    let child = serve().args(["--addr", "127.0.0.1:0"]).arg(wasm).stderr(Stdio::piped()).spawn();
    let mut running = Running(child.unwrap());
    let log = Log::default();
    log.follow(running.0.stderr.take().unwrap());

    let line = log.wait_for("Serving HTTP on http://127.0.0.1:");
    let port = line.rsplit(':').next().unwrap().trim_end_matches(['/', '\n']).parse().unwrap();
    assert_eq!(Request::get("/fail").send(port).status, 500);
    log.wait_for("mint: 5xx GET /fail");
}

#[test]
fn a_mistake_is_named() {
    for (arguments, message) in [
        (&[][..], "no component is named"),
        (&["--port", "1"], "unexpected argument `--port`"),
        (&["--addr"], "--addr needs an address"),
        (&["--addr=8080", "app.wasm"], "`8080` is not like 127.0.0.1:8080"),
        (&["missing.wasm"], "cannot read missing.wasm"),
        (&["Cargo.toml"], "cannot compile Cargo.toml"),
    ] {
        let output = serve().args(arguments).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && errors.contains(message), "{arguments:?}: {errors}");
    }
}
