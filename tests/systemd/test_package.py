"""The package's life under a real systemd."""

import json
import shlex
import subprocess
import unittest

from tests.live.services import Service
from tests.support.harness import ROOT, THRESHOLD_OF_FIVE, wait_until
from tests.support.loopback import Loopback


class Package(unittest.TestCase):
    def sh(self, command):
        return self.guest.call("run", command).strip()

    def show(self, name):
        return self.sh(f"systemctl show regroup --value -p {name}")

    def write(self, path, text):
        self.sh(f"printf %s {shlex.quote(text)} >{path}")

    def wait_for_another_process(self, old):
        wait_until(lambda: self.show("MainPID") not in (old, "0")
                   and self.show("ActiveState") == "active", 120)

    def boot(self):
        self.guest = Service("systemd", type(self))
        self.addCleanup(self.guest.call, "stop")
        server = Loopback()
        self.addCleanup(server.close)
        self.guest.call("expose", str(server.server_port))
        return server

    def install(self, folder):
        [package] = folder.glob("regroup_*.deb")
        self.guest.call("put", str(package), "/root/package.deb")
        self.sh("dpkg -i /root/package.deb")
        return package

    def configure(self, server):
        config = json.dumps({
            "poll_interval": "1s",
            "channels": {"hook": {"type": "webhook", "url": {"credential": "hook"}}},
            "projects": {"app": {**THRESHOLD_OF_FIVE, "sources": [server.source()],
                                 "notify": ["hook"]}}})
        self.write("/etc/regroup/regroup.yaml", config)
        self.write("/etc/regroup/credentials/hook", server.url + "/PLANTED")
        return config

    def test_upgrade_from_1_0_with_a_call_open(self):
        self.upgrade_with_a_call_open("1.0")

    def test_upgrade_from_1_1_with_a_call_open(self):
        self.upgrade_with_a_call_open("1.1")

    def upgrade_with_a_call_open(self, version):
        server = self.boot()
        self.install(ROOT / f"build-{version}/build")
        self.configure(server)
        self.sh(f"systemctl enable --now regroup && regroup --version | grep -F {version}.0")
        wait_until(lambda: json.loads(self.sh("regroup status app --json"))["synced"])
        server.file_bugs(5)
        wait_until(server.events)
        process = self.show("MainPID")
        self.install(ROOT / "build")
        self.wait_for_another_process(process)
        seen = server.gets
        wait_until(lambda: server.gets > seen + 8)
        status = json.loads(self.sh("regroup status app --json"))
        self.assertEqual((status["state"], status["episode"]["listed"]), ("due", 5))
        self.assertEqual(server.events(), ["coordinate"])
        server.close_bugs()
        wait_until(lambda: len(server.posts) == 2)
        call, ending = (message["data"] for message in server.messages())
        self.assertEqual((ending["outcome"], ending["episode"]), ("fixed", call["episode"]))
        self.assertEqual(self.sh("journalctl -q -u regroup -p warning"), "")

    def test_install_alert_reload_kill_hang_and_upgrade(self):
        server = self.boot()
        package = self.install(ROOT / "build")
        self.sh("systemctl start regroup && systemctl stop regroup")
        config = self.configure(server)
        self.sh("rm /var/lib/regroup/* && regroup check && regroup done app")
        self.sh("mkdir /etc/systemd/system/regroup.service.d")
        self.write("/etc/systemd/system/regroup.service.d/test.conf", "[Service]\nWatchdogSec=15\n")
        self.sh("systemctl daemon-reload && systemctl enable --now regroup")
        self.assertIn("Watching 1 project", self.show("StatusText"))
        self.assertEqual(self.sh(f"ps -o user= -p {self.show('MainPID')}"), "regroup")
        server.file_bugs(5)
        wait_until(server.events)

        self.sh("useradd -G regroup lead && runuser -u lead -- regroup ack app")
        self.assertEqual(self.sh("stat -c %U /var/lib/regroup/* | sort -u"), "regroup")

        self.write("/etc/regroup/regroup.yaml", "projects: 1")
        self.sh("systemctl reload regroup")
        wait_until(lambda: "stays in force" in self.sh("journalctl -u regroup -p err"))
        self.write("/etc/regroup/regroup.yaml", config)
        self.sh("systemctl reload regroup")
        wait_until(lambda: "reloaded /etc" in self.sh("journalctl -u regroup -p info"))

        for signal in ("KILL", "STOP"):
            process = self.show("MainPID")
            self.sh(f"kill -{signal} {process}")
            self.wait_for_another_process(process)
        self.assertIn("Watchdog timeout", self.sh("journalctl -u regroup"))

        subprocess.run(["cpack", "-B", self.guest.folder, "-D", "CPACK_DEBIAN_PACKAGE_VERSION=99"],
                       cwd=ROOT / "build", check=True, stdout=subprocess.DEVNULL, umask=0o022)
        self.guest.call("put", f"{self.guest.folder}/regroup_99_{package.name.split('_')[-1]}",
                        "/root/next.deb")
        process = self.show("MainPID")
        self.sh("dpkg -i /root/next.deb")
        self.wait_for_another_process(process)
        self.assertEqual(self.sh("cat /etc/regroup/regroup.yaml"), config)
        self.assertEqual(json.loads(self.sh("regroup status app --json"))["state"], "coordinating")
        self.assertEqual(server.events(), ["coordinate"])
        self.assertNotIn("PLANTED", self.sh("journalctl -u regroup"))

        self.sh("systemctl stop regroup && runuser -u lead -- regroup done app")
        self.sh("systemctl start regroup && dpkg -P regroup && test -s /var/lib/regroup/regroup.db")
