"""Spells of load on the apps that are compared, side by side."""

import random
from contextlib import ExitStack
from itertools import chain
from statistics import median

from .server import App, Server, serve
from .work import Work

Cell = tuple[App, Work]
# The microseconds of each cell of a heat, round by round.
Heat = dict[Cell, list[float]]


def measure(heats: list[list[Cell]], rounds: int, warm_up: float = 0, shortest: float = 0) -> list[Heat]:
    """The cells of a heat are loaded one right after the other, so a slow spell falls on all alike.

    Each cell is first loaded for `warm_up` seconds, and a spell lasts for at least `shortest`.
    """
    results: list[Heat] = [{cell: [] for cell in heat} for heat in heats]
    with ExitStack() as stack:
        servers: dict[App, Server] = {}
        for app, work in chain(*heats):
            if app not in servers:
                app.build()
                servers[app] = stack.enter_context(serve(app))
            servers[app].check(work)
            if warm_up:
                servers[app].microseconds(work, warm_up)
        for heat in results * rounds:
            for app, work in random.sample(list(heat), len(heat)):
                heat[app, work].append(servers[app].microseconds(work, max(work.seconds, shortest)))
    return results


def ratio(ours: list[float], theirs: list[float]) -> float:
    """The median of the ratios within each round."""
    return median(one / other for one, other in zip(ours, theirs, strict=True))
