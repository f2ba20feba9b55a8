"""Starts the real servers of this folder on loopback."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from tests.support.harness import free_port


class Service:
    def __init__(self, name: str, test: type[unittest.TestCase]) -> None:
        self.script = Path(__file__).parent / name
        folder = tempfile.TemporaryDirectory(prefix="regroup-")
        self.folder = folder.name
        test.addClassCleanup(folder.cleanup)
        test.addClassCleanup(self.call, "stop")
        lines = self.call("start", str(free_port())).splitlines()
        self.env = dict(line.split("=", 1) for line in lines)

    def call(self, action: str, *words: str) -> str:
        return subprocess.run([self.script, action, self.folder, *words], check=True, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout
