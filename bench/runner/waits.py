"""What a developer waits for: builds, and the host's compilation at a cold start."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from . import components as c
from .table import show


def _seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def _row(app: c.Component) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder)
        clean = _seconds(lambda: app.compile(target))
        app.source.touch()
        again = _seconds(lambda: app.compile(target))
        wasm = app.compile(target)
        command = [c.WASMTIME, "compile", "-Ccache=n", "-o", str(target / "app.cwasm"), str(wasm)]
        cold = median(_seconds(lambda: subprocess.run(command, check=True)) for _ in range(3))
        return [app.name, f"{wasm.stat().st_size:,}", f"{cold:.2f}", f"{clean:.0f}", f"{again:.1f}"]


def report() -> None:
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=c.BENCH, check=True)
    head = ["Component", "Bytes", "`wasmtime compile`", "Clean build", "Build after an edit"]
    show("Cold starts and builds, seconds", head, [_row(app) for app in (*c.APPS, c.ROUTES)])
