"""What ten times the input costs, and what awkward input costs beside plain input of its size."""

from collections.abc import Callable

from . import components as c
from .heats import measure, ratio
from .memory import peak_kib
from .shapes import SHAPES
from .table import show
from .work import FORM, Work, as_json


def _form(name: str, target: str, pairs: list[str], reply: int) -> Work:
    return Work(name, target, reply, "&".join(pairs).encode(), content_type=FORM)


def _keys(count: int) -> Work:
    return _form(f"{count} keys", "/keys", [f"key{n}={n}" for n in range(count)], count)


def _list(count: int) -> Work:
    return _form(f"{count} list items", "/list", [f"items.{n}.sku=s{n}" for n in range(count)], count)


def _nested(depth: int) -> Work:
    pairs = [f"{'next.' * depth}leaves={n}" for n in range(1000)]
    return _form(f"{depth} levels of names", "/nested", pairs, depth + 1000)


def _path(count: int) -> Work:
    return Work(f"{count} path segments", "/path" + "/abc" * count, 4 * count - 1)


def _parts(count: int) -> Work:
    part = '--b\r\nContent-Disposition: form-data; name="files"; filename="a.txt"\r\n\r\n' + "x" * 1000 + "\r\n"
    body = (part * count + "--b--\r\n").encode()
    return Work(f"{count} parts", "/parts", count, body, content_type="multipart/form-data; boundary=b")


def _items(count: int) -> Work:
    return Work(f"{count} JSON items", "/json", count, as_json([{"sku": "a"}] * count))


def _errors(count: int) -> Work:
    return Work(f"{count} broken rules", "/json", None, as_json([{"sku": ""}] * count), 400)


# Each kind of input, and the smaller of its two sizes.
KINDS: dict[Callable[[int], Work], int] = {
    _keys: 1000, _list: 1000, _nested: 12, _path: 1500, _parts: 100, _items: 10_000, _errors: 10_000,
}


def report(rounds: int) -> None:
    _report_growth(rounds)
    report_shapes(rounds)


def report_shapes(rounds: int) -> None:
    both = (c.SCALING, c.SCALING_P3)
    heats = measure([[(app, work) for app in both for work in pair] for pair in SHAPES], rounds)
    rows = [
        [awkward.name, f"{len(awkward.body or b''):,}"]
        + [f"{ratio(heat[app, awkward], heat[app, plain]):.1f} ×" for app in both]
        for (awkward, plain), heat in zip(SHAPES, heats)
    ]
    show("Awkward input, beside plain input of its size", ["Input", "Bytes", "CPU, 0.2", "CPU, 0.3"], rows)


def _report_growth(rounds: int) -> None:
    both = (c.SCALING, c.SCALING_P3)
    pairs = [(make(size), make(10 * size)) for make, size in KINDS.items()]
    heats = measure([[(app, work) for app in both for work in pair] for pair in pairs], rounds)
    rows: list[list[str]] = []
    for (small, large), heat in zip(pairs, heats):
        row = [f"{small.name.split()[0]} → {large.name}"]
        for app in both:
            row.append(f"{ratio(heat[app, large], heat[app, small]):.1f} ×")
            row.append(f"{peak_kib(app, small):,} → {peak_kib(app, large):,}")
        rows.append(row)
    show("Ten times the input", ["Input", "CPU, 0.2", "Peak KiB, 0.2", "CPU, 0.3", "Peak KiB, 0.3"], rows)
