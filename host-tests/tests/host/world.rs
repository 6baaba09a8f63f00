//! Built components, held against `wit/world.wit`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use host_tests::{Guest, Wasi, on_both};
use serde_json::Value;
use wit_component::DecodedWasm;
use wit_parser::{PackageId, Resolve, UnresolvedPackageGroup, WorldId, WorldItem};

on_both!(
    a_component_without_std_is_its_world_exactly,
    one_that_sleeps_and_fetches_is_the_calling_world_exactly,
    std_adds_no_more_than_its_world,
    one_that_only_sleeps_cannot_fetch,
    only_one_handler_is_exported,
);

/// The functions of each interface. A name has no patch version, since any serves for another.
type Interfaces = BTreeMap<String, BTreeSet<String>>;

#[derive(Debug, Default)]
struct World {
    imports: Interfaces,
    exports: Interfaces,
}

impl World {
    fn of(resolve: &Resolve, id: WorldId) -> Self {
        let interface = |item: &WorldItem| {
            let WorldItem::Interface { id, .. } = item else { panic!("{item:?} is no interface") };
            let name = resolve.id_of(*id).unwrap();
            let functions = resolve.interfaces[*id].functions.keys().cloned().collect();
            (name.rsplit_once('.').unwrap().0.to_owned(), functions)
        };
        let world = &resolve.worlds[id];
        Self {
            imports: world.imports.values().map(interface).collect(),
            exports: world.exports.values().map(interface).collect(),
        }
    }

    fn built(guest: &Guest) -> Self {
        match wit_component::decode(&std::fs::read(guest.wasm()).unwrap()).unwrap() {
            DecodedWasm::Component(resolve, id) => Self::of(&resolve, id),
            DecodedWasm::WitPackage(..) => panic!("{guest:?} is no component"),
        }
    }

    /// These worlds of `world.wit` together, with the interfaces whose types they use.
    fn declared(names: &[&str]) -> Self {
        let (resolve, package) = &*WIT;
        let mut all = Self::default();
        for name in names {
            let world = Self::of(resolve, resolve.packages[*package].worlds[*name]);
            all.imports.extend(world.imports);
            all.exports.extend(world.exports);
        }
        all
    }

    #[track_caller]
    fn assert_fits(&self, declared: &Self) {
        assert_eq!(self.exports, declared.exports);
        for (name, functions) in &self.imports {
            let offered = declared.imports.get(name);
            assert!(offered.is_some_and(|all| functions.is_subset(all)), "{name} is not declared");
        }
    }

    /// The interfaces that a function is imported from, and not just a type.
    fn called(&self) -> BTreeSet<&str> {
        let called = self.imports.iter().filter(|(_, functions)| !functions.is_empty());
        called.map(|(name, _)| name.as_str()).collect()
    }
}

static WIT: LazyLock<(Resolve, PackageId)> = LazyLock::new(|| {
    let parse = |file: &Path| {
        let text = std::fs::read_to_string(file).unwrap();
        UnresolvedPackageGroup::parse(file, &text).unwrap_or_else(|error| panic!("{error:?}"))
    };
    let files = wasi_folders().into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let wasi = files.map(|file| parse(&file.unwrap().path())).collect();
    let ours = parse(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../wit/world.wit"));
    let mut resolve = Resolve::new();
    let package = resolve.push_groups(ours, wasi).unwrap();
    (resolve, package)
});

/// The `.wit` files of the very bindings that the guests are built with.
fn wasi_folders() -> [PathBuf; 2] {
    let output = Command::new(env!("CARGO"))
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("guests"))
        .args(["metadata", "--format-version=1", "--all-features"])
        .arg("--filter-platform=wasm32-wasip2")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    ["wasip2", "wasip3"].map(|name| {
        let mut packages = metadata["packages"].as_array().unwrap().iter();
        let package = packages.find(|package| package["name"] == name).expect(name);
        Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("wit/deps")
    })
}

struct Names {
    world: &'static str,
    calling: &'static str,
    clock: &'static str,
    client: &'static str,
    handler: &'static str,
}

fn names(wasi: Wasi) -> Names {
    match wasi {
        Wasi::P2 => Names {
            world: "p2",
            calling: "p2-calling",
            clock: "wasi:clocks/monotonic-clock@0.2",
            client: "wasi:http/outgoing-handler@0.2",
            handler: "wasi:http/incoming-handler@0.2",
        },
        Wasi::P3 => Names {
            world: "p3",
            calling: "p3-calling",
            clock: "wasi:clocks/monotonic-clock@0.3",
            client: "wasi:http/client@0.3",
            handler: "wasi:http/handler@0.3",
        },
    }
}

fn a_component_without_std_is_its_world_exactly(wasi: Wasi) {
    let built = World::built(&Guest::no_std_app("bare_hello", wasi));
    built.assert_fits(&World::declared(&[names(wasi).world]));
    // A world has these for their types alone, so fitting it does not rule them out.
    assert!(!built.imports.contains_key(names(wasi).clock), "{:?}", built.imports.keys());
}

fn one_that_sleeps_and_fetches_is_the_calling_world_exactly(wasi: Wasi) {
    let built = World::built(&Guest::no_std_app("bare_api", wasi));
    built.assert_fits(&World::declared(&[names(wasi).calling]));
    assert!(built.called().is_superset(&[names(wasi).clock, names(wasi).client].into()));
}

fn std_adds_no_more_than_its_world(wasi: Wasi) {
    let built = World::built(&Guest::app("basics", wasi));
    built.assert_fits(&World::declared(&[names(wasi).world, "std"]));
    assert!(!built.called().contains(names(wasi).clock), "{:?}", built.imports);
    let calling = World::built(&Guest::app("calls", wasi));
    calling.assert_fits(&World::declared(&[names(wasi).calling, "std"]));
}

fn one_that_only_sleeps_cannot_fetch(wasi: Wasi) {
    let built = World::built(&Guest::app("wild", wasi));
    assert!(built.called().contains(names(wasi).clock));
    assert!(!built.imports.contains_key(names(wasi).client));
}

/// Spin refuses a component that has both.
fn only_one_handler_is_exported(wasi: Wasi) {
    for guest in [Guest::app("calls", wasi), Guest::no_std_app("bare_api", wasi)] {
        assert!(World::built(&guest).exports.keys().eq([names(wasi).handler]));
    }
}
