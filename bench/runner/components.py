"""The components that are measured, and how each is built."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

BENCH: Path = Path(__file__).resolve().parent.parent
TARGET: Path = BENCH / "target"
WASMTIME: str = os.environ.get("WASMTIME", "wasmtime")


@dataclass(frozen=True)
class Component:
    name: str
    package: str
    flags: tuple[str, ...] = ()
    host_flags: tuple[str, ...] = ()
    workspace: Path = BENCH

    @property
    def wasm(self) -> Path:
        return TARGET / "components" / f"{self.name}.wasm"

    @property
    def source(self) -> Path:
        ours = BENCH / self.package
        return (ours if ours.exists() else BENCH / "rivals" / self.package) / "src" / "lib.rs"

    def compile(self, target: Path) -> Path:
        """Runs cargo on this package alone, so that features don't mix."""
        command = ["cargo", "build", "--quiet", "--locked", "--release", "--target=wasm32-wasip2"]
        command += [f"--target-dir={target}", "--package", self.package, *self.flags]
        subprocess.run(command, cwd=self.workspace, check=True)
        return target / "wasm32-wasip2" / "release" / f"{self.package.replace('-', '_')}.wasm"

    def build(self) -> None:
        self.wasm.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(self.compile(TARGET), self.wasm)

    def command(self, port: int) -> list[str]:
        return [WASMTIME, "serve", "-Scli", "-Sp3", *self.host_flags, f"--addr=127.0.0.1:{port}", str(self.wasm)]

    def size(self) -> int:
        return self.wasm.stat().st_size


FLOOR = Component("floor", "floor")
SPIN5 = Component("spin5", "spin5")
WSTD = Component("axum-wstd", "axum-wstd")
FLOOR_P3 = Component("floor-p3", "floor-p3")
SPIN7 = Component("axum-spin7", "axum-spin7")
READS = Component("floor-reads", "floor", ("--features=reads",))
READS_P3 = Component("floor-reads-p3", "floor-p3", ("--features=reads",))

MINT = Component("mint", "mint")
MINT_P3 = Component("mint-p3", "mint", ("--features=p3",))
NO_RUNTIME = Component("mint-no-runtime", "mint", ("--no-default-features", "--features=std"))
NO_STD = Component("mint-no-std", "mint", ("--no-default-features", "--features=runtime"))
HELLO = Component("mint-hello", "mint-hello")
ROUTES = Component("mint-1000-routes", "mint-routes")
SCALING = Component("mint-scaling", "mint-scaling")
SCALING_P3 = Component("mint-scaling-p3", "mint-scaling", ("--features=p3",))
FILES = Component("mint-files", "mint-files")
STORE = Component("mint-store", "mint-store")
CONDUIT = Component("conduit", "conduit", workspace=BENCH.parent)

GUARDED = Component("mint-guarded", "mint-guarded")
GUARDED_P3 = Component("mint-guarded-p3", "mint-guarded", ("--features=p3",))
GUARDED_WSTD = Component("axum-wstd-guarded", "axum-wstd", ("--features=guarded",))
GUARDED_SPIN7 = Component("axum-spin7-guarded", "axum-spin7", ("--features=guarded",))

# Those that serve the whole app.
APPS: tuple[Component, ...] = (MINT, NO_RUNTIME, SPIN5, WSTD, MINT_P3, SPIN7)
