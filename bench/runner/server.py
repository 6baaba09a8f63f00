"""An app under its host, on loopback, and what a request costs that process."""

import http.client
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median_low
from typing import Protocol

from .work import Work

# In a spell with fewer, the requests that its end cuts off would count for too much.
FEWEST_REQUESTS: int = 24


class App(Protocol):
    @property
    def name(self) -> str: ...

    def build(self) -> None: ...

    def command(self, port: int) -> list[str]:
        """The host's command line."""


@dataclass(frozen=True)
class Server:
    name: str
    pid: int
    port: int

    def check(self, work: Work) -> http.client.HTTPMessage:
        """Sends one request and gives the reply's headers, or stops the benchmark if the reply is wrong."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(work.method, work.target, work.body, work.headers())
        response = connection.getresponse()
        body = response.read()
        connection.close()
        if response.status != work.status or not (
            work.reply is None
            or work.reply == (body if isinstance(work.reply, bytes) else json.loads(body))
        ):
            raise SystemExit(f"{self.name}, {work.name}: {response.status} {body[:200]!r}")
        missing = [name for name in work.reply_headers if name not in response.headers]
        if missing:
            raise SystemExit(f"{self.name}, {work.name}: the reply lacks {missing}")
        return response.headers

    def microseconds(self, work: Work, seconds: float) -> float:
        """The server's CPU time for one request, under load from wrk."""
        with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
            lines = [f"wrk.method = '{work.method}'"]
            lines += [f"wrk.headers['{name}'] = '{value}'" for name, value in work.headers().items()]
            if work.body is not None:
                # JSON's escapes for ASCII are Lua's too.
                lines.append(f"wrk.body = {json.dumps(work.body.decode('ascii'))}")
            script.write("\n".join(lines))
            script.flush()
            command = ["wrk", "-t1", "-c8", "-d60s", "--timeout=30s", "-s", script.name]
            command.append(f"http://127.0.0.1:{self.port}{work.target}")
            before = self._cpu_seconds()
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as load:
                # wrk counts only whole seconds, but reports when it is interrupted.
                time.sleep(seconds)
                load.send_signal(signal.SIGINT)
                report = load.communicate()[0]
        served = re.search(r"(\d+) requests in", report)
        if not served or "Socket errors" in report or ("Non-2xx" in report) != (work.status >= 400):
            raise SystemExit(f"{self.name}, {work.name}: errors under load\n{report}")
        if int(served[1]) < FEWEST_REQUESTS:
            return self.microseconds(work, 2 * seconds)
        return (self._cpu_seconds() - before) * 1e6 / int(served[1])

    def peak_kib(self, work: Work) -> int:
        """How far one request takes the process's resident memory above where it stood."""
        Path(f"/proc/{self.pid}/clear_refs").write_text("5")
        before = self._status_kib("VmRSS")
        self.check(work)
        return self._status_kib("VmHWM") - before

    def page_faults(self, work: Work) -> int:
        """What one request takes as a rule."""
        counts: list[int] = []
        for _ in range(40):
            self.check(work)
            counts.append(int(Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[7]))
        return median_low(later - earlier for earlier, later in pairwise(counts[20:]))

    def _cpu_seconds(self) -> float:
        # Linux's id for the CPU clock of another process, which /proc gives only in hundredths.
        return time.clock_gettime(~self.pid << 3 | 2)

    def _status_kib(self, key: str) -> int:
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(key))


@contextmanager
def serve(app: App) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port: int = spare.getsockname()[1]
    command = app.command(port)
    # With this set, the host walks its stack for each error that it makes and handles itself.
    environment = {name: value for name, value in os.environ.items() if name != "RUST_BACKTRACE"}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, env=environment, stdout=quiet, stderr=quiet) as process:
        try:
            while not _is_listening(port):
                if process.poll() is not None:
                    raise SystemExit(f"this failed: {' '.join(command)}")
                time.sleep(0.05)
            yield Server(app.name, process.pid, port)
        finally:
            process.kill()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
