import http.client
import itertools
import os
import random
import re
import signal
import subprocess
import threading
import time
from contextlib import closing, suppress

from tests.support.harness import ROOT, THRESHOLD_OF_FIVE, SiteTest, fetch, free_port, wait_until

TOKEN = "push-token-0123456789"
HEADER = "kind,id,at\n"


def report(failing: bool, passing: int = 0) -> str:
    return ("<testsuite><testcase classname='S' name='a'>" + "<failure/>" * failing + "</testcase>"
            + "<testcase classname='S' name='b'/>" * passing + "</testsuite>")


class Pushing(SiteTest):
    def setUp(self):
        super().setUp()
        self.address = f"127.0.0.1:{free_port()}"
        source = {"type": "push", "name": "ci", "token": TOKEN, "branch": "main",
                  "faults": True, "releases": True}
        self.site.configure(listen=self.address, access_token="site-token",
                            projects={"billing": {**THRESHOLD_OF_FIVE, "sources": [source]}})
        self.site.start()

    def push(self, body, query="", token=TOKEN, **headers):
        with closing(http.client.HTTPConnection(self.address, timeout=60)) as connection:
            connection.request("POST", "/projects/billing/push/ci" + query, body,
                               {"Authorization": f"Bearer {token}", **headers})
            return connection.getresponse().status

    def ids(self, kind):
        return sorted(re.findall(f"^{kind},([^,]*),", self.site.run("export", "billing").stdout,
                                 re.MULTILINE))

    def test_the_manuals_curl_lines_work(self):
        (self.site.path / "junit.xml").write_text(report(False, 40_000))  # So curl sends Expect.
        (self.site.path / "bugs.csv").write_text(HEADER + "fault,7,2026-01-01\n")
        lines = re.findall(r"curl -(?:.*\\\n)*.*", (ROOT / "docs/push.md").read_text())
        self.assertEqual(len(lines), 3)
        variables = {"PUSH_TOKEN": TOKEN, "LEG": "test (3.12)", "CI_JOB_NAME_SLUG": "test",
                     "GITHUB_RUN_ID": "1", "GITHUB_SHA": "a1", "GITHUB_REF_NAME": "main",
                     "CI_PIPELINE_ID": "2", "CI_COMMIT_SHA": "b2", "CI_COMMIT_REF_NAME": "main"}
        for line in lines:
            line = line.replace("https://regroup.example.org", f"http://{self.address}")
            subprocess.run(["sh", "-c", line.replace("/push/bugs", "/push/ci")], check=True,
                           cwd=self.site.path, env={**os.environ, **variables},
                           stdout=subprocess.DEVNULL)
        self.assertEqual((self.ids("release"), self.ids("fault")), (["a1", "b2"], ["7"]))
        self.assertEqual(list(self.site.path.glob("*push*")), [])

    def test_a_renamed_project_still_takes_pushes_at_its_former_address(self):
        source = {"type": "push", "name": "ci", "token": TOKEN, "faults": True}
        self.site.configure(listen=self.address, projects={
            "payments": {**THRESHOLD_OF_FIVE, "formerly": "billing", "sources": [source]}})
        self.site.daemon.send_signal(signal.SIGHUP)
        wait_until(lambda: "reloaded" in self.site.log())
        self.assertEqual(self.push(HEADER + "fault,7,2026-01-01\n"), 200)
        self.assertEqual(self.site.status("payments")["faults"], 1)

    def test_the_head_alone_settles_a_refusal(self):
        unsent = {"Content-Length": "1000"}
        self.assertEqual(self.push(None, token="site-token", **unsent), 401)
        self.assertEqual(self.push(None, "?biuld=1", **unsent), 400)
        self.assertEqual(self.push(None, **{"Content-Length": str(65 << 20)}), 413)
        self.assertEqual(self.push(HEADER, Host="any.name"), 200)
        self.assertEqual(fetch(f"http://{self.address}/projects/billing",
                               headers={"Authorization": f"Bearer {TOKEN}"})[0], 401)
        wait_until(lambda: self.push(None, **{"Content-Length": str(65 << 20)}) == 429)

    def test_kills_and_reloads_at_random_moments_store_each_answered_push_once(self):
        chance, numbers = random.Random(7), itertools.count()
        answered = {"fault": [], "release": []}

        def keep_pushing():
            with suppress(OSError, http.client.HTTPException):
                for number in numbers:
                    if self.push(f"{HEADER}fault,{number},2026-01-01\n") == 200:
                        answered["fault"].append(str(number))
                    if self.push(report(False), f"?build={number}&commit={number}") == 200:
                        answered["release"].append(str(number))

        for _ in range(int(os.environ.get("REGROUP_KILLS", 15))):
            senders = [threading.Thread(target=keep_pushing) for _ in range(3)]
            before = len(answered["release"])
            for sender in senders:
                sender.start()
            self.site.daemon.send_signal(signal.SIGHUP)
            wait_until(lambda: len(answered["release"]) > before)
            time.sleep(chance.uniform(0, 0.05))
            self.site.stop(signal.SIGKILL)
            for sender in senders:
                sender.join()
            self.site.start()
        for kind, ids in answered.items():
            stored = self.ids(kind)
            self.assertEqual(len(stored), len(set(stored)))
            self.assertLessEqual(set(ids), set(stored))
