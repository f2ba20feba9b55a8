"""The archive that ./dev package has made."""

import json
import platform
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from tests.install.bare import BareDebian, needs_root, output_of
from tests.support.harness import ROOT, THRESHOLD_OF_FIVE
from tests.support.loopback import Loopback


class Archive(unittest.TestCase):
    def setUp(self):
        [self.archive] = (ROOT / "build").glob("regroup-*-linux-*.tar.gz")
        folder = tempfile.TemporaryDirectory(prefix="regroup-")
        self.addCleanup(folder.cleanup)
        self.top = Path(folder.name)
        output_of("tar", "-xf", self.archive, "-C", self.top, "--strip-components=1")
        self.libraries = sorted((self.top / "lib/regroup").iterdir())

    def test_has_the_unit_the_manual_and_a_notice_for_each_library(self):
        self.assertIn("ExecStart=/usr/local/bin/regroup run",
                      (self.top / "lib/systemd/system/regroup.service").read_text())
        self.assertTrue((self.top / "share/doc/regroup/docs/install.md").is_file())
        notices = " ".join(path.name for path in (self.top / "share/doc/regroup/notices").iterdir())
        for library in self.libraries:
            self.assertIn(re.match(r"lib[a-z+-]+", library.name)[0], notices)
            self.assertNotRegex(library.name, r"^lib(ssl|crypto|curl|gnutls|c|m)\.")

    @unittest.skipUnless(platform.freedesktop_os_release().get("VERSION_CODENAME") == "bookworm",
                         "the manual speaks of the archive that Debian 12 makes")
    def test_needs_the_glibc_that_the_manual_names(self):
        needs = output_of("objdump", "-p", self.top / "bin/regroup", *self.libraries)
        minor = max(int(number) for number in re.findall(r" GLIBC_2\.(\d+)", needs))
        self.assertIn(f"glibc 2.{minor} or later", (ROOT / "docs/install.md").read_text())

    @needs_root
    def test_makes_a_call_on_a_bare_debian_13(self):
        debian = BareDebian("trixie", self)
        debian.run("apt-get update && apt-get install -y --no-install-recommends libcurl4 tzdata")
        # apt itself needs the C++ runtime, which a host need not have.
        debian.run("rm /usr/lib/*/libstdc++.so* /usr/lib/*/libgcc_s.so* && ldconfig")
        shutil.copytree(self.top, debian.root / "srv/any folder")
        server = Loopback()
        self.addCleanup(server.close)
        server.file_bugs(5)
        project = {**THRESHOLD_OF_FIVE, "calendar": {"time_zone": "Europe/Berlin"},
                   "sources": [server.source()], "notify": ["hook"]}
        (debian.root / "regroup.yaml").write_text(
            json.dumps({"channels": server.channels(), "projects": {"app": project}}))
        debian.run("ln -s '/srv/any folder/bin/regroup' /usr/local/bin && regroup run --once")
        self.assertEqual(server.events(), ["coordinate"])
