"""A bare Debian for one test."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parent / "debian"

needs_root = unittest.skipUnless(os.geteuid() == 0, "only root can make a bare Debian")


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout[-6000:]
    return done.stdout


class BareDebian:
    def __init__(self, suite: str, test: unittest.TestCase) -> None:
        folder = tempfile.TemporaryDirectory(prefix="regroup-")
        test.addCleanup(folder.cleanup)
        self.root = Path(folder.name) / "debian"
        output_of(SCRIPT, "new", self.root, suite)

    def run(self, command: str) -> str:
        return output_of(SCRIPT, "run", self.root, command)

    def save_as_image(self, name: str) -> None:
        output_of(SCRIPT, "image", self.root, name)
