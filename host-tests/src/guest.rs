//! From a crate to a component.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, OnceLock};

use serde_json::Value;
use wasmtime::component::Component;

use crate::engine::compile_once;

/// One profile for every guest, whatever its workspace, so that they share their dependencies.
/// `z` is the level at which rustc and then wasmtime are done soonest.
/// Overflow is checked because a component's `usize` has 32 bits, which no native test sees.
const PROFILE: [&str; 7] = [
    "inherits='release'",
    "opt-level='z'",
    "lto='off'",
    "codegen-units=16",
    "overflow-checks=true",
    "panic='abort'",
    "strip=true",
];

/// What [`Guest::optimised`] changes, to get the README's profile.
const OPTIMISED: [&str; 3] = ["opt-level=3", "lto=true", "codegen-units=1"];

/// The version of WASI that a guest is built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Wasi {
    /// WASI 0.2.
    P2,
    /// WASI 0.3, with the feature `mint-wasi/p3`.
    P3,
}

/// A crate to build as a component. Each is built and compiled once in a test run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guest {
    directory: PathBuf,
    example: Option<String>,
    features: Vec<String>,
    has_defaults: bool,
    is_optimised: bool,
}

#[derive(Default)]
struct Built {
    wasm: OnceLock<PathBuf>,
    component: OnceLock<Component>,
}

impl Guest {
    /// The app `guests/with-std/apps/<name>.rs`.
    pub fn app(name: &str, wasi: Wasi) -> Self {
        Self::example("with-std", name, wasi)
    }

    /// The app `guests/no-std/apps/<name>.rs`.
    pub fn no_std_app(name: &str, wasi: Wasi) -> Self {
        Self::example("no-std", name, wasi)
    }

    /// The `cdylib` in `directory`, which is absolute or starts from the project's root.
    pub fn package(directory: impl AsRef<Path>, wasi: Wasi) -> Self {
        let directory = root().join(directory);
        let guest = Self {
            directory,
            example: None,
            features: Vec::new(),
            has_defaults: true,
            is_optimised: false,
        };
        if wasi == Wasi::P3 { guest.feature("mint-wasi/p3") } else { guest }
    }

    fn example(package: &str, name: &str, wasi: Wasi) -> Self {
        let directory = Path::new("host-tests/guests").join(package);
        Self { example: Some(name.into()), ..Self::package(directory, wasi) }
    }

    /// Turns a cargo feature on.
    pub fn feature(mut self, name: &str) -> Self {
        self.features.push(name.into());
        self
    }

    /// Turns the package's default features off.
    pub fn no_default_features(self) -> Self {
        Self { has_defaults: false, ..self }
    }

    /// Builds it as users do for a release, which takes longer.
    pub fn optimised(self) -> Self {
        Self { is_optimised: true, ..self }
    }

    /// The component's file, which no other guest overwrites.
    pub fn wasm(&self) -> PathBuf {
        self.built().wasm.get_or_init(|| self.build()).clone()
    }

    /// The component, compiled for [`Host`](crate::Host).
    pub fn component(&self) -> Component {
        let compile = || {
            let wasm = self.wasm();
            let _lock = lock(&wasm.with_extension("lock"));
            compile_once(&wasm, &wasm.with_extension("cwasm")).expect("the guest is a component")
        };
        self.built().component.get_or_init(compile).clone()
    }

    /// The file of the compiled component, from which `serve` starts at once.
    pub fn precompiled(&self) -> PathBuf {
        self.component();
        self.wasm().with_extension("cwasm")
    }

    fn built(&self) -> Arc<Built> {
        static ALL: Mutex<BTreeMap<Guest, Arc<Built>>> = Mutex::new(BTreeMap::new());
        ALL.lock().unwrap().entry(self.clone()).or_default().clone()
    }

    fn build(&self) -> PathBuf {
        let target = root().join("target/guests");
        fs::create_dir_all(target.join("components")).unwrap();
        // Cargo puts all builds of a crate at one path, so none may start before this one is read.
        let _lock = lock(&target.join("build.lock"));
        let output = self.run_cargo(&target);
        let bytes = fs::read(&output).unwrap();

        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        let stem = output.file_stem().unwrap().display();
        let wasm = target.join(format!("components/{stem}-{:016x}.wasm", hasher.finish()));
        if !fs::read(&wasm).is_ok_and(|old| old == bytes) {
            let _lock = lock(&wasm.with_extension("lock"));
            // There is none at first.
            let _ = fs::remove_file(wasm.with_extension("cwasm"));
            fs::write(wasm.with_extension("new"), bytes).unwrap();
            fs::rename(wasm.with_extension("new"), &wasm).unwrap();
        }
        wasm
    }

    fn run_cargo(&self, target: &Path) -> PathBuf {
        let profile = PROFILE.iter().chain(OPTIMISED.iter().filter(|_| self.is_optimised));
        let output = Command::new(env!("CARGO"))
            .current_dir(&self.directory)
            .args(["build", "--target=wasm32-wasip2", "--profile=guest"])
            .args(profile.map(|setting| format!("--config=profile.guest.{setting}")))
            .arg("--message-format=json-render-diagnostics")
            .arg("--target-dir")
            .arg(target)
            .arg(self.example.as_ref().map_or("--lib".into(), |name| format!("--example={name}")))
            .args(self.features.iter().map(|name| format!("--features={name}")))
            .args((!self.has_defaults).then_some("--no-default-features"))
            // Cargo otherwise keeps one build of a cdylib, and rebuilds it for each WASI in turn.
            .env("__CARGO_DEFAULT_LIB_METADATA", "guest")
            .output()
            .unwrap_or_else(|error| panic!("cannot run cargo for {self:?}: {error}"));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{self:?} does not build:\n{errors}");
        String::from_utf8_lossy(&output.stdout)
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .flat_map(|message| message["filenames"].as_array().cloned().unwrap_or_default())
            .filter_map(|file| file.as_str().map(PathBuf::from))
            .rfind(|file| file.extension().is_some_and(|extension| extension == "wasm"))
            .unwrap_or_else(|| panic!("{self:?} is no cdylib"))
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Keeps other threads and other test binaries out until it is dropped.
fn lock(path: &Path) -> File {
    let file = File::create(path).unwrap();
    file.lock().unwrap();
    file
}
