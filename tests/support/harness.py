"""Runs the real program in a folder of its own."""

import json
import os
import signal
import socket
import subprocess
import tempfile
import time
import unittest
import urllib.error
import urllib.request
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("REGROUP", str(ROOT / "build/regroup"))
FIRST_RELEASE = ROOT / "build-1.0/build"
# Under these settings the threshold is just under 5.
THRESHOLD_OF_FIVE = {"team_size": 10, "start": "2020-01-01", "fault_growth": {"per_week": 0.31}}

os.environ["no_proxy"] = os.environ["NO_PROXY"] = "127.0.0.1,localhost"


def free_port() -> int:
    """A port that is free, as is the next one, below those that clients are given."""
    while True:
        port = 20000 + int.from_bytes(os.urandom(2), "big") % 10000
        with socket.socket() as first, socket.socket() as second:
            try:
                first.bind(("127.0.0.1", port))
                second.bind(("127.0.0.1", port + 1))
                return port
            except OSError:
                continue


def wait_until(condition: Callable[[], Any], seconds: float = 60) -> Any:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited {seconds} s in vain")
        time.sleep(0.02)
    return result


def fetch(url: str, body: Any = None, method: str | None = None,
          headers: dict[str, str] | None = None) -> tuple[int, str, Any]:
    data = None if body is None else json.dumps(body).encode()
    headers = {"Content-Type": "application/json", **(headers or {})}
    request = urllib.request.Request(url, data, headers, method=method)
    try:
        response = urllib.request.urlopen(request, timeout=60)
    except urllib.error.HTTPError as error:
        response = error
    with response:
        return response.status, response.read().decode(), response.headers


class Site:
    """A configuration, its database, and at most one daemon."""

    def __init__(self, program: str = PROGRAM) -> None:
        self.program = program
        self._folder = tempfile.TemporaryDirectory(prefix="regroup-")
        self.path = Path(self._folder.name)
        self.daemon: subprocess.Popen[bytes] | None = None

    def close(self) -> None:
        if self.daemon:
            self.stop(signal.SIGKILL)
        self._folder.cleanup()

    def configure(self, **settings: Any) -> None:
        settings = {"poll_interval": "0.1s", **settings}
        (self.path / "regroup.yaml").write_text(json.dumps(settings, ensure_ascii=False))

    def run(self, *words: str, wrapper: Sequence[str] = ()) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*wrapper, self.program, *words], cwd=self.path, capture_output=True,
                              text=True, timeout=900)

    def json(self, *words: str) -> Any:
        done = self.run(*words, "--json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def status(self, project: str = "app") -> Any:
        return self.json("status", project)

    def log(self) -> str:
        return (self.path / "log").read_text()

    def launch(self, **options: Any) -> None:
        with open(self.path / "log", "w") as log:
            self.daemon = subprocess.Popen([self.program, "run"], cwd=self.path, stdout=log,
                                           stderr=log, **options)

    def start(self, **options: Any) -> None:
        self.launch(**options)
        wait_until(lambda: "watches" in self.log() or self.daemon.poll() is not None)
        assert self.daemon.poll() is None, self.log()

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        daemon, self.daemon = self.daemon, None
        daemon.send_signal(how)
        return daemon.wait(60)


class SiteTest(unittest.TestCase):
    def setUp(self) -> None:
        self.site = Site()
        self.addCleanup(self.site.close)

    def tearDown(self) -> None:
        if self.site.daemon:  # A sanitizer's findings show in the exit status.
            self.assertEqual(self.site.stop(), 0, self.site.log())
