"""Measures mint-wasi beside its rivals. It needs Linux, cargo, wasmtime and wrk."""

import argparse
import shutil
from collections.abc import Callable

from . import memory, scaling, sizes, speed, waits
from .server import WASMTIME

TOOLS: dict[str, str] = {
    WASMTIME: "install it from wasmtime.dev, or name it in $WASMTIME",
    "wrk": "install your system's package of that name",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m runner", description=__doc__)
    parser.add_argument("--rounds", type=int, default=31, help="spells of load for each cell")
    parser.add_argument("--budgets", action="store_true", help="only check our sizes, as CI does")
    parser.add_argument("parts", nargs="*", help="any of size, speed, memory, scaling and waits")
    options = parser.parse_args()
    if options.budgets:
        return sizes.hold_budgets()

    parts: dict[str, Callable[[], None]] = {
        "size": sizes.report,
        "speed": lambda: speed.report(options.rounds),
        "memory": memory.report,
        "scaling": lambda: scaling.report(min(options.rounds, 5)),
        "waits": waits.report,
    }
    for name in set(options.parts) - set(parts):
        parser.error(f"there is no part called {name}")
    for tool, advice in TOOLS.items():
        if not shutil.which(tool):
            parser.error(f"{tool} is not on PATH: {advice}")
    for name in options.parts or parts:
        parts[name]()


main()
