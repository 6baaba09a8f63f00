//! Serves a wasi:http component, for machines that have no `wasmtime`.

use std::net::SocketAddr;
use std::process::ExitCode;

use host_tests::{Host, Server, compile};
use wasmtime::error::Context;
use wasmtime::{Result, bail};

const USAGE: &str = "usage: serve [--addr 127.0.0.1:8080] COMPONENT.wasm";

fn main() -> ExitCode {
    match start(std::env::args().skip(1)) {
        Ok(server) => {
            eprintln!("Serving HTTP on http://{}/", server.address());
            loop {
                std::thread::park();
            }
        }
        Err(error) => {
            eprintln!("serve: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn start(mut arguments: impl Iterator<Item = String>) -> Result<Server> {
    let (mut address, mut wasm) = (String::from("127.0.0.1:8080"), None);
    while let Some(argument) = arguments.next() {
        if argument == "--addr" {
            address = arguments.next().context("--addr needs an address")?;
        } else if let Some(value) = argument.strip_prefix("--addr=") {
            address = value.into();
        } else if argument.starts_with('-') || wasm.is_some() {
            bail!("unexpected argument `{argument}`\n{USAGE}");
        } else {
            wasm = Some(argument);
        }
    }
    let address = address
        .parse::<SocketAddr>()
        .with_context(|| format!("`{address}` is not like 127.0.0.1:8080"))?;
    let wasm = wasm.with_context(|| format!("no component is named\n{USAGE}"))?;
    Host::new(compile(wasm)?).address(address).print_log().try_start()
}
