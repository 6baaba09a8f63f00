//! The host's side of one instance.

use std::sync::{Arc, Mutex};

use wasmtime::component::ResourceTable;
use wasmtime::{Engine, ResourceLimiter, Result, Store};
use wasmtime_wasi::{WasiCtx, WasiCtxView, WasiView};
use wasmtime_wasi_http::{WasiHttpCtx, WasiHttpCtxView, WasiHttpView};

use super::Host;

/// What the instances of one server have used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// How many were made.
    pub instances: usize,
    /// How often one ran `memory.grow`.
    pub grows: usize,
    /// The size of the largest memory, in bytes.
    pub peak_memory: usize,
}

/// The data of an instance's store.
pub struct State {
    /// For the resources of [added imports](Host::link) too.
    pub table: ResourceTable,
    wasi: WasiCtx,
    http: WasiHttpCtx,
    memory_cap: usize,
    usage: Arc<Mutex<Usage>>,
}

pub(super) fn store(
    engine: &Engine,
    host: &Host,
    usage: Arc<Mutex<Usage>>,
) -> Result<Store<State>> {
    let mut wasi = WasiCtx::builder();
    wasi.envs(&host.environment);
    if host.prints {
        wasi.inherit_stdout().inherit_stderr();
    } else {
        wasi.stdout(host.log.0.clone()).stderr(host.log.0.clone());
    }
    for (directory, name, access) in &host.directories {
        wasi.preopened_dir(directory, name, *access)?;
    }
    usage.lock().unwrap().instances += 1;
    let state = State {
        table: ResourceTable::new(),
        wasi: wasi.build(),
        http: WasiHttpCtx::new(),
        memory_cap: host.memory_cap,
        usage,
    };
    let mut store = Store::new(engine, state);
    store.limiter(|state| state);
    if let Some(cap) = host.handle_cap {
        store.data_mut().table.set_max_capacity(cap);
        store.concurrent_resource_table().expect("async is on").set_max_capacity(cap);
    }
    Ok(store)
}

impl WasiView for State {
    fn ctx(&mut self) -> WasiCtxView<'_> {
        WasiCtxView { ctx: &mut self.wasi, table: &mut self.table }
    }
}

impl WasiHttpView for State {
    fn http(&mut self) -> WasiHttpCtxView<'_> {
        WasiHttpCtxView { ctx: &mut self.http, table: &mut self.table, hooks: Default::default() }
    }
}

impl ResourceLimiter for State {
    fn memory_growing(&mut self, size: usize, wanted: usize, _: Option<usize>) -> Result<bool> {
        let mut usage = self.usage.lock().unwrap();
        // A memory's creation comes here too, as growth from nothing.
        usage.grows += usize::from(size > 0);
        let fits = wanted <= self.memory_cap;
        if fits {
            usage.peak_memory = usage.peak_memory.max(wanted);
        }
        Ok(fits)
    }

    fn table_growing(&mut self, _: usize, _: usize, _: Option<usize>) -> Result<bool> {
        Ok(true)
    }
}
