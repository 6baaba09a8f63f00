"""Server CPU time for each request on workerd, beside a plain script, Hono and workers-rs."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from . import components as c
from . import work as w
from .heats import measure, ratio
from .table import show

EDGE: Path = c.BENCH.parent / "edge"
SCRIPTS: Path = c.BENCH / "scripts"
# V8 compiles what runs often, and collects garbage now and then.
WARM_UP_SECONDS: float = 2.5
SPELL_SECONDS: float = 0.25

CONFIG: str = """using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "app", worker = (
    modules = [{modules}],
    compatibilityDate = "2026-04-01",
    compatibilityFlags = ["enable_request_signal"],
  ))],
  sockets = [(name = "http", http = (), service = "app")],
);
"""


def _run(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


@dataclass(frozen=True)
class Worker:
    name: str
    # Writes the modules to a folder.
    write: Callable[[Path], object]
    # The main one comes first.
    modules: tuple[str, ...]

    @property
    def folder(self) -> Path:
        return c.TARGET / "workers" / self.name

    def build(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        self.write(self.folder)
        kinds = {name: "wasm" if name.endswith(".wasm") else "esModule" for name in self.modules}
        listed = ", ".join(f'(name = "{name}", {kind} = embed "{name}")' for name, kind in kinds.items())
        (self.folder / "config.capnp").write_text(CONFIG.format(modules=listed))

    def command(self, port: int) -> list[str]:
        # npm's own command is a script around the program, whose CPU time we want.
        program = _run(EDGE, "node", "--print", "require('workerd').default").strip()
        return [program, "serve", str(self.folder / "config.capnp"), f"--socket-addr=http=127.0.0.1:{port}"]


def _mint(folder: Path) -> None:
    c.MINT.build()
    _run(EDGE, "node", "dist/cli.js", c.MINT.wasm, folder)


def _script(name: str) -> Worker:
    def bundle(folder: Path) -> None:
        esbuild = EDGE / "node_modules" / ".bin" / "esbuild"
        flags = ["--bundle", "--format=esm", "--log-level=warning", f"--outfile={folder / 'worker.js'}"]
        _run(SCRIPTS, esbuild, f"{name}.ts", *flags)

    return Worker(name, bundle, ("worker.js",))


def _workers_rs(folder: Path) -> None:
    # Our component does not go through wasm-opt either.
    _run(c.BENCH / "rivals" / "workers-rs", "worker-build", "--release", "--no-opt", "--out-dir", folder)


MINT = Worker("mint", _mint, ("worker.js", "host.js", "core.wasm"))
PLAIN = _script("plain")
RIVALS = (_script("hono"), Worker("workers-rs", _workers_rs, ("index.js", "index_bg.wasm")))


def report(rounds: int) -> None:
    _run(EDGE, "./build")
    _run(SCRIPTS, "npm", "ci", "--ignore-scripts")
    others = (PLAIN, *RIVALS)
    heats = measure(
        [[(app, work) for app in (MINT, *others)] for work in w.ALL], rounds, WARM_UP_SECONDS, SPELL_SECONDS
    )
    rows = [
        [work.name]
        + [f"{median(heat[app, work]):.0f}" for app in (MINT, *others)]
        + [f"{ratio(heat[MINT, work], heat[app, work]):.2f}" for app in others]
        for work, heat in zip(w.ALL, heats, strict=True)
    ]
    head = ["Work", *(f"{app.name}, µs" for app in (MINT, *others)), *(f"mint ÷ {app.name}" for app in others)]
    show("Server CPU on workerd", head, rows)
