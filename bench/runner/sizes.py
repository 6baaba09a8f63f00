"""The size of each component, and the budgets that CI holds ours to."""

from . import components as c
from .table import show

# The most that each may be: as a share of spin5, and in bytes, so that CI need not build spin5.
BUDGETS: dict[c.Component, tuple[float, int]] = {
    c.MINT: (0.25, 211_274),
    c.NO_STD: (0.22, 185_921),
    c.HELLO: (0.055, 46_480),
}


def report() -> None:
    listed = list(dict.fromkeys([*BUDGETS, *c.APPS, c.GUARDED, c.GUARDED_WSTD, c.FLOOR]))
    for component in listed:
        component.build()
    rows: list[list[str]] = []
    for component in listed:
        share = component.size() / c.SPIN5.size()
        limit = str(BUDGETS[component][0]) if component in BUDGETS else ""
        rows.append([component.name, f"{component.size():,}", f"{share:.3f}", limit])
    show("Size", ["Component", "Bytes", "Share of spin5", "At most"], rows)


def hold_budgets() -> None:
    for component, (_, budget) in BUDGETS.items():
        component.build()
        print(f"{component.name}: {component.size():,} bytes, of a budget of {budget:,}")
    if any(component.size() > budget for component, (_, budget) in BUDGETS.items()):
        raise SystemExit("a component is over its budget: docs/performance.md says what keeps it small")
