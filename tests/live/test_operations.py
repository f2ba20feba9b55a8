"""What operators' own tools make of the metrics and the unit."""

import re
import subprocess

from tests.end_to_end.base import DaemonTest
from tests.support.harness import PROGRAM, ROOT, fetch, free_port, wait_until


class Operations(DaemonTest):
    def tool(self, *words, **options):
        done = subprocess.run(words, capture_output=True, text=True, timeout=120, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def serve(self):
        address = f"127.0.0.1:{free_port()}"
        self.configure(listen=address)
        self.server.file_bugs(5)
        self.site.start()
        wait_until(self.server.events)
        return "http://" + address

    def test_promtool_accepts_the_metrics_and_the_rules(self):
        metrics = fetch(self.serve() + "/metrics")[1]
        rules = ROOT / "deploy/prometheus-rules.yaml"
        self.tool("promtool", "check", "metrics", input=metrics)
        self.tool("promtool", "check", "rules", rules)
        for name in re.findall(r"regroup_\w+", rules.read_text()):
            self.assertRegex(metrics, f"\n{name}[{{ ]")

    def test_systemd_accepts_the_unit_and_finds_it_locked_down(self):
        unit = self.site.path / "regroup.service"
        unit.write_text((ROOT / "deploy/regroup.service").read_text()
                        .replace("/usr/bin/regroup", PROGRAM))
        self.tool("systemd-analyze", "verify", "--recursive-errors=no", "--man=no", unit)
        self.tool("systemd-analyze", "security", "--offline=true", "--threshold=15", unit)
