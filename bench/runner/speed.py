"""Server CPU time for each request, beside the rivals and the floors."""

import random
from collections import defaultdict
from contextlib import ExitStack
from statistics import median

from . import chart, components as c, work as w
from .server import serve
from .table import against, show

Cell = tuple[c.Component, str]

# On WASI 0.2 small work is held against the floor's hello, and large work against the best rival.
SMALL_LIMITS: dict[str, float] = {"hello": 1.15, "path": 1.25, "query": 1.25, "create": 1.4, "reject": 1.4}
LARGE_LIMIT: float = 0.85
P3_LIMITS: dict[str, float] = {**dict.fromkeys(SMALL_LIMITS, 0.75), "bulk": 0.85, "blob": 1.0}
ROUTES_LIMIT: float = 1.1


def measure(plan: list[tuple[c.Component, w.Work]], rounds: int) -> dict[Cell, float]:
    """The median of each cell. Rounds are short and shuffled, so a slow spell falls on all alike."""
    samples: dict[Cell, list[float]] = defaultdict(list)
    with ExitStack() as stack:
        servers = {}
        for component in dict.fromkeys(component for component, _ in plan):
            component.build()
            servers[component] = stack.enter_context(serve(component))
        for component, work in plan:
            servers[component].check(work)
        for _ in range(rounds):
            for component, work in random.sample(plan, len(plan)):
                samples[component, work.name].append(servers[component].microseconds(work, work.seconds))
    return {cell: median(times) for cell, times in samples.items()}


def report(rounds: int) -> None:
    plan = [(c.FLOOR_P3, w.HELLO), (c.FLOOR, w.HELLO)]
    for work in w.ALL:
        plan += [(c.ROUTES, w.last_route(1000))] if work.name == "path" else []
        plan += [(app, work) for app in c.APPS]
    times = measure(plan, rounds)
    names = [work.name for work in w.ALL]

    columns = [c.FLOOR, c.MINT, c.NO_RUNTIME, c.SPIN5, c.WSTD, c.FLOOR_P3, c.MINT_P3, c.SPIN7]
    show(
        "Server CPU, µs a request",
        ["Work", *(column.name for column in columns)],
        ([name, *(f"{times[column, name]:.0f}" if (column, name) in times else "" for column in columns)] for name in names),
    )

    rows: list[list[str]] = []
    for name in names:
        small = name in SMALL_LIMITS
        base = times[c.FLOOR, "hello"] if small else min(times[c.SPIN5, name], times[c.WSTD, name])
        rows.append([
            name,
            "floor's hello" if small else "best rival",
            against(times[c.MINT, name] / base, SMALL_LIMITS.get(name, LARGE_LIMIT)),
            f"{times[c.NO_RUNTIME, name] / base:.2f}",
            against(times[c.MINT_P3, name] / times[c.SPIN7, name], P3_LIMITS[name]),
        ])
    show("Ratios", ["Work", "0.2 is held against", "WASI 0.2", "without `runtime`", "WASI 0.3 ÷ axum-spin7"], rows)
    routes = times[c.ROUTES, "path"] / times[c.MINT, "path"]
    print(f"\nThe last of 1000 routes ÷ the last of 40: {against(routes, ROUTES_LIMIT)}")

    def panel(floor: c.Component, *entries: c.Component) -> chart.Panel:
        bars = {name: [(entry.name, times[entry, name]) for entry in entries] for name in names}
        return chart.Panel(bars, times[floor, "hello"])

    panels = {
        "WASI 0.2": panel(c.FLOOR, c.MINT, c.SPIN5, c.WSTD),
        "WASI 0.3": panel(c.FLOOR_P3, c.MINT_P3, c.SPIN7),
    }
    (c.BENCH.parent / "docs" / "performance.svg").write_text(chart.draw(panels))
