"""The requests that the app gets, and what must come back."""

import json
from dataclasses import dataclass

FORM: str = "application/x-www-form-urlencoded"

# What a browser sends with each request, which some libraries copy whether or not it is read.
BROWSER: dict[str, str] = {
    "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0",
    "Accept": "application/json, text/plain, */*",
    "Accept-Language": "en-US,en;q=0.5",
    "Accept-Encoding": "identity",
    "Referer": "http://localhost/app",
    "Cookie": "session_id=0123456789abcdef; theme=dark",
    "Sec-Fetch-Mode": "cors",
    "Sec-Fetch-Site": "same-origin",
}


@dataclass(frozen=True, eq=False)
class Work:
    name: str
    target: str
    # Bytes, a JSON value, or None where only the status counts.
    reply: object
    body: bytes | None = None
    status: int = 200
    content_type: str = "application/json"

    @property
    def method(self) -> str:
        return "GET" if self.body is None else "POST"

    @property
    def seconds(self) -> float:
        """One spell of load: long enough that the requests which its end cuts off count for little."""
        size = max(len(self.body or b""), len(self.reply) if isinstance(self.reply, bytes) else 0)
        return 0.05 if size < 1000 else 0.35

    def headers(self) -> dict[str, str]:
        return BROWSER if self.body is None else {**BROWSER, "Content-Type": self.content_type}


def as_json(value: object) -> bytes:
    return json.dumps(value).encode()


_USER: dict[str, str] = {"name": "Alice", "email": "alice@example.com"}
_USERS: list[dict[str, object]] = [
    {"id": number, "name": f"User {number}", "email": f"user{number}@example.com"}
    for number in range(2000)
]


def last_route(count: int) -> Work:
    return Work("path", f"/r{count - 1}/7", {"id": 7, **_USER})


HELLO = Work("hello", "/hello", b"Hello, world!")
NOWHERE = Work("nowhere", "/nowhere", None, status=404)
PATH = last_route(40)
BULK = Work("bulk", "/bulk", _USERS, as_json(_USERS))
BLOB = Work("blob", "/blob/1024", b"x" * 2**20)
ALL: tuple[Work, ...] = (
    HELLO,
    PATH,
    Work("query", "/search?page=2&limit=10&q=a+b", {"page": 2, "limit": 10, "q": "a b"}),
    Work("create", "/users", {"id": 3, **_USER}, as_json(_USER), 201),
    Work("reject", "/users", None, as_json({"name": "A", "email": "no"}), 400),
    BULK,
    BLOB,
)
