"""What ten times the stored records cost a request that needs only a few of them."""

import sqlite3
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median

from . import components as c
from .heats import measure, ratio
from .server import serve
from .table import show
from .work import Work

COUNTS: tuple[int, int] = (1000, 10_000)
SPELL_SECONDS: float = 0.5

READ = Work("`Store`: read", "/counts/7", 7)
UPDATE = Work("`Store`: update", "/counts/8", None, b"")
ARTICLES = Work("Conduit: 20 articles", "/api/articles", None)
TAGGED = Work("Conduit: 20 with a tag", "/api/articles?tag=tag3", None)


def _with_data(app: c.Component, folder: Path) -> c.Component:
    folder.mkdir()
    app.build()
    return replace(app, host_flags=(f"--dir={folder}::/data", f"--env=JWT_SECRET={'0' * 64}"))


def _store(folder: Path, count: int) -> c.Component:
    app = _with_data(c.STORE, folder)
    with serve(app) as server:
        for start in range(0, count, 500):
            server.check(Work("fill", f"/fill/{start}/{start + 500}", start + 500, b""))
    return app


def _conduit(folder: Path, count: int) -> c.Component:
    app = _with_data(c.CONDUIT, folder)
    with serve(app) as server:
        server.check(Work("migrate", "/api/articles", {"articles": [], "articlesCount": 0}))
    with closing(sqlite3.connect(folder / "sql" / "v1" / "default.db")) as database, database:
        database.execute("INSERT INTO users (username, email, password_hash) VALUES ('ann', 'ann@example.com', '')")
        for number in range(1, count + 1):
            database.execute(
                "INSERT INTO articles (author, slug_words, title, description, body) VALUES (1, 'tea', 'Tea', '', ?)",
                ["Tea. " * 200],
            )
            database.execute("INSERT INTO taggings VALUES (?, ?)", [f"tag{number % 10}", number])
    return app


def report(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as root:
        stores = [_store(Path(root, f"store-{count}"), count) for count in COUNTS]
        conduits = [_conduit(Path(root, f"conduit-{count}"), count) for count in COUNTS]
        apps = {READ: stores, UPDATE: stores, ARTICLES: conduits, TAGGED: conduits}
        heats = measure([[(app, work) for app in apps[work]] for work in apps], rounds, shortest=SPELL_SECONDS)
    rows: list[list[str]] = []
    for work, heat in zip(apps, heats, strict=True):
        few, many = heat.values()
        rows.append([work.name, f"{median(few):.0f}", f"{median(many):.0f}", f"{ratio(many, few):.2f}"])
    show("Ten times the records", ["Work", *(f"µs at {count:,}" for count in COUNTS), "Ratio"], rows)
