//! Serves a wasi:http component, for machines that have no `wasmtime`.

use std::net::SocketAddr;
use std::process::ExitCode;

use host_tests::{Host, Server, compile, load_precompiled};
use wasmtime::error::Context;
use wasmtime::{Result, bail};

const USAGE: &str =
    "usage: serve [--addr 127.0.0.1:8080] [--dir FOLDER::/data] [--env NAME=VALUE] COMPONENT.wasm";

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
    let mut is_precompiled = false;
    let (mut directories, mut variables) = (Vec::new(), Vec::new());
    while let Some(argument) = arguments.next() {
        let (flag, attached) = match argument.split_once('=') {
            Some((flag, value)) => (flag, Some(value.to_string())),
            None => (&*argument, None),
        };
        let value = |what| {
            attached.or_else(|| arguments.next()).with_context(|| format!("{flag} needs {what}"))
        };
        match flag {
            "--addr" => address = value("an address")?,
            "--dir" => directories.push(value("a folder")?),
            "--env" => variables.push(value("a variable")?),
            "--allow-precompiled" => is_precompiled = true,
            _ if argument.starts_with('-') || wasm.is_some() => {
                bail!("unexpected argument `{argument}`\n{USAGE}");
            }
            _ => wasm = Some(argument),
        }
    }
    let address = address
        .parse::<SocketAddr>()
        .with_context(|| format!("`{address}` is not like 127.0.0.1:8080"))?;
    let wasm = wasm.with_context(|| format!("no component is named\n{USAGE}"))?;
    #[allow(unsafe_code)]
    // SAFETY: with this flag, as with wasmtime's own, the user vouches for the file.
    let component = if is_precompiled { unsafe { load_precompiled(wasm) } } else { compile(wasm) };
    let mut host = Host::new(component?).address(address).print_log();
    for directory in &directories {
        let (outside, inside) = directory.split_once("::").unwrap_or((directory, directory));
        host = host.dir(outside, inside);
    }
    for variable in &variables {
        // As in wasmtime, a name alone passes on this process's own variable, if it has one.
        if let Some((name, value)) = variable.split_once('=') {
            host = host.env(name, value);
        } else if let Ok(value) = std::env::var(variable) {
            host = host.env(variable, &value);
        }
    }
    host.try_start()
}
