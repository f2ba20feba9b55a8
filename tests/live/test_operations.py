"""What operators' own tools make of the metrics, the unit and the page."""

import html
import json
import os
import re
import subprocess

from tests.end_to_end.base import DaemonTest
from tests.live.phone import Phone
from tests.support.harness import PROGRAM, ROOT, fetch, free_port, wait_until

# Runs in a page around the report, which itself allows no script.
MEASURE = """<iframe src="report.html" width="%d" height="900"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (query) => [...page.querySelectorAll(query)];
  const charts = all("svg.chart").filter((chart) => chart.getBoundingClientRect().width);
  const labels = charts.flatMap((chart) => [...chart.querySelectorAll("text")]);
  document.querySelector("pre").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    charts: charts.length,
    label: Math.min(...labels.map((text) => text.getBoundingClientRect().height)),
    styled: frames[0].getComputedStyle(all("section")[0]).borderRadius,
    foreign: all("img, script").length + frames[0].performance.getEntriesByType("resource").length,
  });
};</script>"""


class Operations(DaemonTest):
    def tool(self, *words, **options):
        done = subprocess.run(words, capture_output=True, text=True, timeout=120, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def browse(self, url):
        return self.tool(
            "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server",
            "--allow-file-access-from-files", f"--user-data-dir={self.site.path}/browser",
            *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom", url)

    def serve(self):
        address = f"127.0.0.1:{free_port()}"
        self.configure(listen=address)
        self.server.file_bugs(5, "<img src=x onerror=alert(1)>")
        self.site.start()
        wait_until(self.server.events)
        return "http://" + address

    def test_promtool_accepts_the_metrics_and_the_rules(self):
        metrics = fetch(self.serve() + "/metrics")[1]
        rules = ROOT / "deploy/prometheus-rules.yaml"
        self.tool("promtool", "check", "metrics", input=metrics)
        self.tool("promtool", "check", "rules", rules)
        for name in re.findall(r"regroup_\w+", rules.read_text()):
            self.assertIn(f"\n{name}{{", metrics)

    def test_systemd_accepts_the_unit_and_finds_it_locked_down(self):
        unit = self.site.path / "regroup.service"
        unit.write_text((ROOT / "deploy/regroup.service").read_text()
                        .replace("/usr/bin/regroup", PROGRAM))
        self.tool("systemd-analyze", "verify", "--recursive-errors=no", "--man=no", unit)
        self.tool("systemd-analyze", "security", "--offline=true", "--threshold=15", unit)

    def test_chromium_shows_a_title_as_text(self):
        page = self.browse(self.serve() + "/projects/app")
        self.assertIn("&lt;img src=x", page)
        self.assertNotIn("<img", page)

    def test_chromium_answers_a_call_on_a_phone_without_scripts(self):
        address = f"127.0.0.1:{free_port()}"
        self.configure(listen=address, public_url=f"http://{address}", answer_links=True)
        self.server.file_bugs(5, "<img src=x> " + "long " * 30)
        self.site.start()
        wait_until(self.server.events)
        with Phone(self.site.path / "browser") as phone:
            phone.visit(self.server.messages()[0]["data"]["answer_url"])
            self.assertLessEqual(phone.width_of("form"), Phone.WIDTH)
            phone.click("input[value=ack]")
            phone.type("input[name=by]", "<b>Zoë")
            phone.click("button")
            wait_until(lambda: "<b>Zoë is on it" in phone.text_of("body"))
        self.assertEqual(self.site.status()["state"], "coordinating")

    def test_the_report_fits_a_phone_and_a_desk(self):
        rows = self.tool(ROOT / "deploy/demo/simulate", "1780000000")
        (self.site.path / "in.csv").write_text(rows)
        self.configure({"team_size": 8})
        self.site.json("import", "app", "in.csv")
        self.site.json("done", "app")
        self.site.json("report", "app", "--output", "report.html")
        for width in (360, 1200):
            (self.site.path / "frame.html").write_text(MEASURE % width)
            page = self.browse(f"file://{self.site.path}/frame.html")
            seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", page)[1]))
            self.assertGreaterEqual(seen.pop("label"), 11)
            self.assertEqual(seen, {"overflow": 0, "charts": 6, "styled": "10px", "foreign": 0})
