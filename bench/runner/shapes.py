"""Inputs that make a reader work hard, each beside a plain input of about its size."""

from .work import FORM, Work, as_json

Shape = tuple[Work, Work]


def _form(name: str, target: str, text: str, reply: int | None) -> Work:
    return Work(name, target, reply, text.encode(), 200 if reply is not None else 400, content_type=FORM)


def _lines(count: int, end: str = "") -> str:
    return "&".join(f"items.{n}.name=x" for n in range(count)) + end


def _rows(count: int, last: dict[str, object]) -> dict[str, object]:
    return {"kind": "Listed", "rows": [{"name": "x", "from": "10.0.0.1"}] * (count - 1) + [last]}


def _json(name: str, target: str, awkward: object, plain: object, reply: int) -> Shape:
    return Work(name, target, None, as_json(awkward), 400), Work(f"plain: {name}", target, reply, as_json(plain))


def _beside_lines(name: str, target: str, text: str, reply: int | None) -> Shape:
    count = max(1, len(text) // len("items.1000.name=x&"))
    return _form(name, target, text, reply), _form(f"plain: {name}", target, _lines(count), count)


def _deep(levels: int, names: int) -> Shape:
    text = "&".join([f"{'next.' * levels}leaves=1"] * names)
    count = len(text) // len("leaves=1&")
    name = f"names {levels} levels deep, {names} of them"
    plain = _form(f"plain: {name}", "/nested", "&".join(["leaves=1"] * count), count)
    return _form(name, "/nested", text, levels + names), plain


def _dotted(name: str, pairs: str) -> Shape:
    text = "&".join(pairs.format(n=n) for n in range(500))
    count = len(text) // len("key100=text&")
    plain = _form(f"plain: {name}", "/search", "&".join(f"key{n}=text" for n in range(count)), count)
    return _form(name, "/search", f"{text}&limit=1&desc=on", text.count("=")), plain


LONG: str = "a" * 80_000
GOOD: dict[str, object] = {"name": "x"}
LATE_BLANKS: str = "".join(f"&items.{3996 + n}.{field}=" for n, field in enumerate("ijkl"))
UNKNOWN: str = "&".join(f"k{n}.a.a.a.a.a.a" for n in range(200))
TYPED: str = "".join(f"&items.0.{field}=1" for field in "abcdijkl")

SHAPES: list[Shape] = [
    _json("an error that quotes its input", "/link", {"url": LONG}, {"url": f"a:{LONG}"}, len(LONG) + 2),
    _json("a long unknown name beside `flatten`", "/strict", {"sku": "a", LONG: 1}, {"sku": LONG}, len(LONG)),
    _json("a field missing in 100 rows", "/rows", {"rows": [{"nome": "x"}] * 100}, {"rows": [GOOD] * 100}, 100),
    _json("a field missing in the last row", "/rows", _rows(2500, {}), _rows(2500, GOOD), 2500),
    _json("the last row bad, under a `tag`", "/event", _rows(2500, GOOD | {"from": "x"}), _rows(2500, GOOD), 2500),
    _json("the same with 20 rows", "/event", _rows(20, GOOD | {"from": "x"}), _rows(20, GOOD), 20),
    _beside_lines("index 9999", "/wide", "items.9999.name=x", 1),
    (_form("index 9999 of `Option`s", "/slots", "slots.9999=1", 10_000), _form("slot 0", "/slots", "slots.0=1", 1)),
    _deep(100, 1),
    _deep(100, 100),
    _beside_lines("blanks in the last rows", "/wide", _lines(4000, LATE_BLANKS), 4000),
    _beside_lines("the same under `flatten`", "/flat", _lines(4000, LATE_BLANKS), 4000),
    _beside_lines("100 bad rows", "/wide", "&".join(f"items.{n}.a=maybe" for n in range(100)), None),
    _beside_lines("those under `flatten`", "/flat", "&".join(f"items.{n}.a=maybe" for n in range(100)), None),
    _beside_lines("one row of numbers and flags under `flatten`", "/flat", _lines(1, TYPED), 1),
    _beside_lines("a map of structs under `flatten`", "/shelf", "&".join(f"by.k{n}.limit=1" for n in range(1000)), 1000),
    _dotted("names with dots in a flattened map", "k{n}.x=1"),
    _dotted("those mixed with plain names", "k{n}.x=1&j{n}=1"),
    _beside_lines("unknown names 7 levels deep under `flatten`", "/shelf", f"{UNKNOWN}&by.k.limit=1", 1),
]
