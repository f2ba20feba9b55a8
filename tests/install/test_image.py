"""The container image, built and run by buildah. No registry and no Docker engine is used."""

import json
import os
import signal
import subprocess
import unittest
from pathlib import Path
from unittest import mock

from tests.install.bare import BareDebian, needs_root, output_of
from tests.support.harness import ROOT, THRESHOLD_OF_FIVE, wait_until
from tests.support.loopback import Loopback


def innermost_child(process):
    children = [child for task in Path(f"/proc/{process}/task").iterdir()
                for child in (task / "children").read_text().split()]
    return innermost_child(children[0]) if children else int(process)


@needs_root
class Image(unittest.TestCase):
    def setUp(self):
        debian = BareDebian("trixie", self)
        self.folder = debian.root.parent
        storage = self.folder / "storage.conf"
        storage.write_text(f'[storage]\ndriver = "vfs"\ngraphroot = "{self.folder}/images"\n'
                           f'runroot = "{self.folder}/run"\n')
        self.enterContext(mock.patch.dict(os.environ, CONTAINERS_STORAGE_CONF=str(storage),
                                          BUILDAH_ISOLATION="chroot", BUILDAH_FORMAT="docker"))
        debian.save_as_image("localhost/debian")
        output_of("buildah", "bud", "--pull-never", "--build-arg", "BASE=localhost/debian",
                  "-f", ROOT / "deploy/Containerfile", "-t", "localhost/regroup", ROOT)
        self.settings = json.loads(
            output_of("buildah", "inspect", "localhost/regroup"))["Docker"]["config"]
        self.container = output_of("buildah", "from", "--pull-never", "localhost/regroup").strip()

    def inside(self, *command):
        # The data stays in the image's own volume. If a folder is mounted at the same place,
        # buildah 1.28 picks one of the two at random for each command.
        mounts = {"regroup.yaml": "/etc/regroup/regroup.yaml:ro", "secrets": "/run/secrets:ro"}
        return ["buildah", "run", "--env", "TOKEN=from-a-variable",
                *(f"--volume={self.folder / name}:{place}" for name, place in mounts.items()),
                self.container, "--", *command]

    def is_healthy(self):
        check = self.inside(*self.settings["Healthcheck"]["Test"][1:])
        return subprocess.run(check).returncode == 0

    def run_daemon_until(self, condition):
        daemon = subprocess.Popen(self.inside(*self.settings["Entrypoint"], *self.settings["Cmd"]))
        try:
            wait_until(condition)
            self.assertTrue(self.is_healthy())
        finally:
            os.kill(innermost_child(daemon.pid), signal.SIGTERM)
        self.assertEqual(daemon.wait(10), 0)
        self.assertFalse(self.is_healthy())

    def test_goes_through_a_call_across_a_restart(self):
        self.assertEqual(list(self.settings["Volumes"]), ["/var/lib/regroup"])
        server = Loopback()
        self.addCleanup(server.close)
        (self.folder / "secrets").mkdir()
        (self.folder / "secrets/hook").write_text(server.url + "/from-a-file")
        (self.folder / "regroup.yaml").write_text(json.dumps({
            "poll_interval": "0.2s",
            "channels": {"hook": {"type": "webhook", "url": {"credential": "hook"}}},
            "projects": {"app": {**THRESHOLD_OF_FIVE, "notify": ["hook"],
                                 "sources": [server.source(token={"env": "TOKEN"})]}}}))
        self.assertEqual(output_of(*self.inside("id", "-un")).strip(), "regroup")

        server.file_bugs(5)
        self.run_daemon_until(server.events)
        output_of(*self.inside("regroup", "ack", "app"))
        server.close_bugs()
        self.run_daemon_until(lambda: "clear" in server.events())
        self.assertEqual(server.events(), ["coordinate", "clear"])
        self.assertEqual(server.posts[0]["path"], "/from-a-file")
