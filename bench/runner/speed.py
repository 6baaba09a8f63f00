"""Server CPU time for each request, beside the rivals and the floors."""

import random
from contextlib import ExitStack
from itertools import chain
from statistics import median

from . import chart, components as c, work as w
from .server import Server, serve
from .table import against, show

Cell = tuple[c.Component, w.Work]
# The microseconds of each cell of a heat, round by round.
Heat = dict[Cell, list[float]]

# On WASI 0.2 small work is held against the floor's hello, and large work against the best rival.
SMALL_LIMITS: dict[str, float] = {"hello": 1.15, "path": 1.25, "query": 1.25, "create": 1.4, "reject": 1.4}
LARGE_LIMIT: float = 0.85
P3_LIMITS: dict[str, float] = {**dict.fromkeys(SMALL_LIMITS, 0.75), "bulk": 0.85, "blob": 1.0}
ROUTES_LIMIT: float = 1.1


def measure(heats: list[list[Cell]], rounds: int) -> list[Heat]:
    """The cells of a heat are loaded one right after the other, so a slow spell falls on all alike."""
    results: list[Heat] = [{cell: [] for cell in heat} for heat in heats]
    with ExitStack() as stack:
        servers: dict[c.Component, Server] = {}
        for component, work in chain(*heats):
            if component not in servers:
                component.build()
                servers[component] = stack.enter_context(serve(component))
            servers[component].check(work)
        for heat in results * rounds:
            for component, work in random.sample(list(heat), len(heat)):
                heat[component, work].append(servers[component].microseconds(work, work.seconds))
    return results


def ratio(ours: list[float], theirs: list[float]) -> float:
    """The median of the ratios within each round."""
    return median(one / other for one, other in zip(ours, theirs))


def report(rounds: int) -> None:
    floor, floor_p3, many_routes = (c.FLOOR, w.HELLO), (c.FLOOR_P3, w.HELLO), (c.ROUTES, w.last_route(1000))
    on_p2: list[list[Cell]] = [
        [(app, work) for app in (c.MINT, c.NO_RUNTIME, c.SPIN5, c.WSTD)]
        + [floor] * (work.name in SMALL_LIMITS)
        + [many_routes] * (work == w.PATH)
        for work in w.ALL
    ]
    on_p3: list[list[Cell]] = [[(c.MINT_P3, work), (c.SPIN7, work)] + [floor_p3] * (work == w.HELLO) for work in w.ALL]
    results = measure(on_p2 + on_p3, rounds)
    heats = {work: results[at] | results[len(w.ALL) + at] for at, work in enumerate(w.ALL)}
    times = {(app, work.name): median(heat[app, sent]) for work, heat in heats.items() for app, sent in heat}
    names = [work.name for work in w.ALL]

    columns = [c.FLOOR, c.MINT, c.NO_RUNTIME, c.SPIN5, c.WSTD, c.FLOOR_P3, c.MINT_P3, c.SPIN7]
    show(
        "Server CPU, µs a request",
        ["Work", *(column.name for column in columns)],
        ([name, *(f"{times[column, name]:.0f}" if (column, name) in times else "" for column in columns)] for name in names),
    )

    rows: list[list[str]] = []
    for work, heat in heats.items():
        rival = min((c.SPIN5, work), (c.WSTD, work), key=lambda cell: median(heat[cell]))
        base = floor if floor in heat else rival
        rows.append([
            work.name,
            "floor's hello" if base == floor else base[0].name,
            against(ratio(heat[c.MINT, work], heat[base]), SMALL_LIMITS.get(work.name, LARGE_LIMIT)),
            f"{ratio(heat[c.NO_RUNTIME, work], heat[base]):.2f}",
            against(ratio(heat[c.MINT_P3, work], heat[c.SPIN7, work]), P3_LIMITS[work.name]),
        ])
    show("Ratios", ["Work", "0.2 is held against", "WASI 0.2", "without `runtime`", "WASI 0.3 ÷ axum-spin7"], rows)
    routes = ratio(heats[w.PATH][many_routes], heats[w.PATH][c.MINT, w.PATH])
    print(f"\nThe last of 1000 routes ÷ the last of 40: {against(routes, ROUTES_LIMIT)}")

    def panel(floor: c.Component, *entries: c.Component) -> chart.Panel:
        bars = {name: [(entry.name, times[entry, name]) for entry in entries] for name in names}
        return chart.Panel(bars, times[floor, "hello"])

    panels = {
        "WASI 0.2": panel(c.FLOOR, c.MINT, c.SPIN5, c.WSTD),
        "WASI 0.3": panel(c.FLOOR_P3, c.MINT_P3, c.SPIN7),
    }
    (c.BENCH.parent / "docs" / "performance.svg").write_text(chart.draw(panels))
