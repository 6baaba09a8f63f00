"""Measures mint-wasi beside its rivals. It needs Linux, cargo, wasmtime and wrk; docs/performance.md has more."""

import argparse
import shutil
from collections.abc import Callable

from . import data, memory, scaling, sizes, speed, waits, workerd
from .components import WASMTIME

TOOLS: dict[str, str] = {
    WASMTIME: "install it from wasmtime.dev, or name it in $WASMTIME",
    "wrk": "install your system's package of that name",
}
WORKERD_TOOLS: dict[str, str] = {
    "npm": "install Node.js, or leave out the part workerd",
    "worker-build": "run `cargo install worker-build`, or leave out the part workerd",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m runner", description=__doc__)
    parser.add_argument("--rounds", type=int, default=31, help="spells of load for each cell")
    parser.add_argument("--budgets", action="store_true", help="only check our sizes, as CI does")
    parser.add_argument("parts", nargs="*", help="any of size, speed, workerd, memory, scaling, data and waits")
    options = parser.parse_args()
    if options.budgets:
        return sizes.hold_budgets()

    parts: dict[str, Callable[[], None]] = {
        "size": sizes.report,
        "speed": lambda: speed.report(options.rounds),
        "workerd": lambda: workerd.report(min(options.rounds, 21)),
        "memory": memory.report,
        "scaling": lambda: scaling.report(min(options.rounds, 5)),
        "data": lambda: data.report(min(options.rounds, 5)),
        "waits": waits.report,
    }
    for name in set(options.parts) - set(parts):
        parser.error(f"there is no part called {name}")
    chosen: list[str] = options.parts or list(parts)
    for tool, advice in (TOOLS | (WORKERD_TOOLS if "workerd" in chosen else {})).items():
        if not shutil.which(tool):
            parser.error(f"{tool} is not on PATH: {advice}")
    for name in chosen:
        parts[name]()


main()
