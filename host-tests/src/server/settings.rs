//! What a host is started with.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;

use tokio::net::TcpListener;
use wasmtime::Result;
use wasmtime::component::{Component, Linker};
use wasmtime::error::Context;
use wasmtime_wasi::FsPerms;
use wasmtime_wasi_http::handler::ProxyPre;
use wasmtime_wasi_http::{p2, p3};

use super::instance::Instances;
use super::{Server, State, listen};
use crate::Log;

/// As `wasmtime serve` has it.
const P3_REUSE: usize = 128;

type Link = Box<dyn Fn(&mut Linker<State>) -> Result<()> + Send + Sync>;

/// The settings of a host. By default it is like `wasmtime serve -Scli` on a free loopback port: a
/// WASI 0.2 instance serves one request, and a 0.3 one serves 128, side by side.
pub struct Host {
    component: Component,
    address: SocketAddr,
    reuse: Option<usize>,
    proxy_only: bool,
    links: Vec<Link>,
    pub(super) memory_cap: usize,
    pub(super) handle_cap: Option<usize>,
    pub(super) directories: Vec<(PathBuf, String, FsPerms)>,
    pub(super) environment: Vec<(String, String)>,
    pub(super) prints: bool,
    pub(super) log: Log,
}

impl Host {
    /// A host for `component`, of either WASI version.
    pub fn new(component: Component) -> Self {
        Self {
            component,
            address: (Ipv4Addr::LOCALHOST, 0).into(),
            reuse: None,
            proxy_only: false,
            links: Vec::new(),
            memory_cap: usize::MAX,
            handle_cap: None,
            directories: Vec::new(),
            environment: Vec::new(),
            prints: false,
            log: Log::default(),
        }
    }

    /// Listens on this address.
    pub fn address(self, address: SocketAddr) -> Self {
        Self { address, ..self }
    }

    /// Gives each instance this many requests in a row, unless it traps.
    pub fn reuse(self, requests: usize) -> Self {
        Self { reuse: Some(requests.max(1)), ..self }
    }

    /// Gives every request to the same instance, unless it traps.
    pub fn one_instance(self) -> Self {
        self.reuse(usize::MAX)
    }

    /// Refuses to grow an instance's memory past this.
    pub fn memory_cap(self, bytes: usize) -> Self {
        Self { memory_cap: bytes, ..self }
    }

    /// Traps an instance that holds more of the host's resources, streams and tasks than this.
    pub fn handle_cap(self, handles: usize) -> Self {
        Self { handle_cap: Some(handles), ..self }
    }

    /// Links only what `wasmtime serve` does without `-Scli`.
    pub fn proxy_only(self) -> Self {
        Self { proxy_only: true, ..self }
    }

    /// Adds imports to the linker.
    pub fn link(
        mut self,
        add: impl Fn(&mut Linker<State>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.links.push(Box::new(add));
        self
    }

    /// Lets the guest read `directory` as `name`.
    pub fn preopen(mut self, directory: impl Into<PathBuf>, name: &str) -> Self {
        self.directories.push((directory.into(), name.into(), FsPerms::ReadOnly));
        self
    }

    /// Lets the guest read and write `directory` as `name`, as `--dir` does.
    pub fn dir(mut self, directory: impl Into<PathBuf>, name: &str) -> Self {
        self.directories.push((directory.into(), name.into(), FsPerms::ReadWrite));
        self
    }

    /// Sets one of the guest's environment variables.
    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.environment.push((name.into(), value.into()));
        self
    }

    /// Prints the log in place of keeping it.
    pub fn print_log(self) -> Self {
        Self { prints: true, ..self }
    }

    /// Starts serving, or panics.
    #[track_caller]
    pub fn start(self) -> Server {
        self.try_start().expect("the host starts")
    }

    /// Starts serving. This fails if an import is missing or the address is taken.
    pub fn try_start(self) -> Result<Server> {
        for (directory, ..) in &self.directories {
            std::fs::read_dir(directory)
                .with_context(|| format!("cannot open the folder {}", directory.display()))?;
        }
        let linked = self.linker()?.instantiate_pre(&self.component)?;
        let (pre, reuse) = match p3::bindings::ServicePre::new(linked.clone()) {
            Ok(pre) => (ProxyPre::P3(pre), P3_REUSE),
            Err(_) => {
                let pre = p2::bindings::ProxyPre::new(linked)
                    .context("the component exports no wasi:http handler")?;
                (ProxyPre::P2(pre), 1)
            }
        };
        let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().build()?;
        let listener = runtime
            .block_on(TcpListener::bind(self.address))
            .with_context(|| format!("cannot listen on {}", self.address))?;
        let address = listener.local_addr()?;
        let engine = self.component.engine().clone();
        let instances = Arc::new(Instances::new(engine, pre, self.reuse.unwrap_or(reuse), self));
        runtime.spawn(listen::accept(listener, instances.clone()));
        Ok(Server { address, instances, runtime: Some(runtime) })
    }

    fn linker(&self) -> Result<Linker<State>> {
        let mut linker = Linker::new(self.component.engine());
        if self.proxy_only {
            p2::add_to_linker_async(&mut linker)?;
            wasmtime_wasi::p3::clocks::add_to_linker(&mut linker)?;
            wasmtime_wasi::p3::random::add_to_linker(&mut linker)?;
        } else {
            wasmtime_wasi::p2::add_to_linker_async(&mut linker)?;
            wasmtime_wasi::p3::add_to_linker(&mut linker)?;
            p2::add_only_http_to_linker_async(&mut linker)?;
        }
        p3::add_to_linker(&mut linker)?;
        self.links.iter().try_for_each(|add| add(&mut linker))?;
        Ok(linker)
    }

    pub(super) fn report(&self, line: &str) {
        if self.prints { eprintln!("{line}") } else { self.log.line(line) }
    }
}
