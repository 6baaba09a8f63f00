"""The memory that one request takes."""

from . import components as c, work as w
from .server import serve
from .table import show


def peak_kib(component: c.Component, work: w.Work) -> int:
    """On a new server each time: one that has served before would reuse what it had touched."""
    with serve(component) as server:
        # The host's own first steps are not the request's.
        server.check(w.NOWHERE)
        return server.peak_kib(work)


def report() -> None:
    rows: list[list[str]] = []
    for app in c.APPS:
        app.build()
        rows.append([app.name, *(f"{peak_kib(app, work):,}" for work in (w.HELLO, w.BULK, w.BLOB))])
    show("Peak memory, KiB", ["Component", "hello", "bulk", "blob"], rows)

    rows = []
    for app in (c.FLOOR, c.MINT, c.NO_RUNTIME, c.SPIN5, c.WSTD):
        app.build()
        with serve(app) as server:
            counts = (server.page_faults(work) if app != c.FLOOR or work == w.HELLO else "" for work in w.ALL)
            rows.append([app.name, *map(str, counts)])
    show("Page faults a request, WASI 0.2", ["Component", *(work.name for work in w.ALL)], rows)
