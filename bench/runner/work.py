"""The requests that the app gets, and what must come back."""

import base64
import hmac
import json
import time
from dataclasses import dataclass, field, replace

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
    more_headers: dict[str, str] = field(default_factory=dict)
    # The names of headers that must come back.
    reply_headers: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        return "GET" if self.body is None else "POST"

    @property
    def seconds(self) -> float:
        """One spell of load: long enough that the requests which its end cuts off count for little."""
        size = max(len(self.body or b""), len(self.reply) if isinstance(self.reply, bytes) else 0)
        return 0.05 if size < 1000 else 0.35

    def headers(self) -> dict[str, str]:
        return BROWSER | self.more_headers | ({} if self.body is None else {"Content-Type": self.content_type})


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
QUERY = Work("query", "/search?page=2&limit=10&q=a+b", {"page": 2, "limit": 10, "q": "a b"})
CREATE = Work("create", "/users", {"id": 3, **_USER}, as_json(_USER), 201)
REJECT = Work("reject", "/users", None, as_json({"name": "A", "email": "no"}), 400)
SMALL: tuple[Work, ...] = (HELLO, PATH, QUERY, CREATE, REJECT)
ALL: tuple[Work, ...] = (*SMALL, BULK, BLOB)

FILE = Work("file", "/static/app.js", b";" * 100_000, reply_headers=("ETag",))


def _token(claims: object) -> str:
    def encode(part: bytes) -> str:
        return base64.urlsafe_b64encode(part).decode().rstrip("=")

    signed = f"{encode(as_json({'alg': 'HS256', 'typ': 'JWT'}))}.{encode(as_json(claims))}"
    return f"{signed}.{encode(hmac.digest(b'a key for the benchmark and nothing else', signed.encode(), 'sha256'))}"


GUARDED = replace(
    CREATE,
    name="guarded",
    more_headers={
        "Origin": "https://app.example",
        "Authorization": f"Bearer {_token({'id': 3, 'exp': int(time.time()) + 86_400})}",
    },
    reply_headers=("Access-Control-Allow-Origin", "X-Request-Id"),
)
