"""What ./dev says on a system where it cannot, or may not, install packages."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from tests.support.harness import ROOT


class Dev(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="regroup-")
        self.addCleanup(folder.cleanup)
        self.programs = Path(folder.name)
        self.programs.chmod(0o755)
        for name in ("dirname", "realpath", "nproc"):
            (self.programs / name).symlink_to(shutil.which(name))

    def add_program(self, name, script=""):
        (self.programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.programs / name).chmod(0o755)

    def test_without_apt_it_names_what_is_missing(self):
        self.add_program("c++")
        self.add_program("sudo", "echo sudo was used >&2")
        done = subprocess.run([ROOT / "dev", "build"], env={"PATH": self.programs, "HOME": "/"},
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("these programs are missing: cmake ninja ccache", done.stderr)
        self.assertNotIn("sudo", done.stderr)

    def test_it_says_why_before_it_uses_sudo(self):
        self.add_program("apt-get")
        self.add_program("dpkg-query")
        self.add_program("sudo", "echo sudo was used")
        script = (ROOT / "tests/live/services/common.sh").read_text() + "need cmake"
        done = subprocess.run(["/bin/bash", "-c", script], env={"PATH": self.programs, "HOME": "/"},
                              user=65534 if os.geteuid() == 0 else None, cwd="/",
                              capture_output=True, text=True)
        self.assertRegex(done.stderr, "packages cmake\nThat needs root.*\nsudo was used")
