//! From a component's file to machine code.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use wasmtime::component::Component;
use wasmtime::error::Context;
use wasmtime::{Config, Engine, OptLevel, Result};

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut config = Config::new();
    config.wasm_component_model_async(true);
    // rustc has optimised the guests, and the tests spend longer compiling them than running them.
    config.cranelift_opt_level(OptLevel::None);
    Engine::new(&config).expect("wasmtime supports this machine")
});

/// Compiles the component in the file `wasm`.
pub fn compile(wasm: impl AsRef<Path>) -> Result<Component> {
    let wasm = wasm.as_ref();
    let bytes = fs::read(wasm).with_context(|| format!("cannot read {}", wasm.display()))?;
    Component::new(&ENGINE, bytes).with_context(|| format!("cannot compile {}", wasm.display()))
}

/// Loads the machine code that [`Guest::precompiled`](crate::Guest::precompiled) names.
///
/// # Safety
/// The file is run as it is, so it must be one that wasmtime has written.
#[allow(unsafe_code)]
pub unsafe fn load_precompiled(file: impl AsRef<Path>) -> Result<Component> {
    let file = file.as_ref();
    let code = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    // SAFETY: the caller vouches for the file.
    unsafe { Component::deserialize(&ENGINE, code) }
}

/// As [`compile`], by way of the file `cache`. The caller removes that whenever `wasm` changes.
#[allow(unsafe_code)]
pub(crate) fn compile_once(wasm: &Path, cache: &Path) -> Result<Component> {
    // SAFETY: only `serialize` below writes this file, whole, and wasmtime refuses one that is from
    // another version or configuration.
    let cached = fs::read(cache).map(|code| unsafe { Component::deserialize(&ENGINE, code) });
    if let Ok(Ok(component)) = cached {
        return Ok(component);
    }
    let component = compile(wasm)?;
    let partial = cache.with_extension("partial");
    fs::write(&partial, component.serialize()?)?;
    fs::rename(partial, cache)?;
    Ok(component)
}
