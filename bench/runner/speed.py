"""Server CPU time for each request under wasmtime, beside the rivals and the floors."""

from dataclasses import dataclass, replace
from statistics import median

from . import chart
from . import components as c
from . import work as w
from .heats import Cell, Heat, measure, ratio
from .server import serve
from .table import show


@dataclass(frozen=True)
class Goal:
    """The most that one cell may cost, as a share of the cheapest of `bases`."""

    ours: Cell
    bases: tuple[Cell, ...]
    limit: float | None
    # More cells to load in the same heat.
    beside: tuple[Cell, ...] = ()

    def cells(self) -> list[Cell]:
        return [self.ours, *self.bases, *self.beside]

    def row(self, heat: Heat) -> list[str]:
        base = min(self.bases, key=lambda cell: median(heat[cell]))
        (app, work), share = self.ours, ratio(heat[self.ours], heat[base])
        times = [f"{median(heat[cell]):.0f}" for cell in (self.ours, base)]
        return [work.name, app.name, base[0].name, *times, f"{share:.2f}", f"{self.limit or ''}"]


def _on(work: w.Work, *apps: c.Component) -> tuple[Cell, ...]:
    return tuple((app, work) for app in apps)


def _unchanged_file() -> w.Work:
    c.FILES.build()
    with serve(c.FILES) as server:
        condition = {"If-None-Match": server.check(w.FILE)["ETag"]}
    return replace(w.FILE, name="file, 304", reply=b"", status=304, more_headers=condition)


def _goals() -> list[Goal]:
    floor, floor_p3 = _on(w.HELLO, c.FLOOR), _on(w.HELLO, c.FLOOR_P3)
    p2_limits = zip(w.SMALL, (1.1, 1.1, 1.1, 1.2, 1.2), strict=True)
    p3_limits = zip(w.SMALL, (1.1, 1.1, 1.15, 1.4, 1.4), strict=True)
    unchecked = replace(w.CREATE, reply=w.HELLO.reply, status=200)
    return [
        *(Goal((c.MINT, work), floor, limit, _on(work, c.SPIN5, c.WSTD)) for work, limit in p2_limits),
        Goal((c.READS, unchecked), floor, None),
        Goal((c.MINT, w.BULK), _on(w.BULK, c.SPIN5, c.WSTD), 0.6),
        Goal((c.MINT, w.BLOB), _on(w.BLOB, c.SPIN5, c.WSTD), 1.0),
        Goal((c.GUARDED, w.GUARDED), _on(w.GUARDED, c.GUARDED_WSTD), 0.5),
        Goal((c.FILES, w.FILE), floor, None),
        Goal((c.FILES, _unchanged_file()), floor, 1.2),
        Goal((c.NO_RUNTIME, w.HELLO), floor, None),
        Goal((c.ROUTES, w.last_route(1000)), _on(w.PATH, c.MINT), 1.1),
        *(Goal((c.MINT_P3, work), floor_p3, limit, _on(work, c.SPIN7)) for work, limit in p3_limits),
        Goal((c.READS_P3, unchecked), floor_p3, None),
        Goal((c.MINT_P3, w.BULK), _on(w.BULK, c.SPIN7), 0.5),
        Goal((c.MINT_P3, w.BLOB), _on(w.BLOB, c.SPIN7), 1.0),
        Goal((c.GUARDED_P3, w.GUARDED), _on(w.GUARDED, c.GUARDED_SPIN7), 0.75),
    ]


def report(rounds: int) -> None:
    goals = _goals()
    heats = measure([goal.cells() for goal in goals], rounds)
    head = ["Work", "App", "Held against", "Our µs", "Its µs", "Ratio", "At most"]
    show("Server CPU under wasmtime", head, map(Goal.row, goals, heats))

    # A cell that stands in several heats is drawn from the first.
    times = {cell: median(spells) for heat in reversed(heats) for cell, spells in heat.items()}

    def panel(floor: c.Component, *apps: c.Component) -> chart.Panel:
        bars = {work.name: [(app.name, times[app, work]) for app in apps] for work in w.ALL}
        return chart.Panel(bars, times[floor, w.HELLO])

    panels = {
        "WASI 0.2": panel(c.FLOOR, c.MINT, c.SPIN5, c.WSTD),
        "WASI 0.3": panel(c.FLOOR_P3, c.MINT_P3, c.SPIN7),
    }
    (c.BENCH.parent / "docs" / "performance.svg").write_text(chart.draw(panels))
