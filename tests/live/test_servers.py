"""The whole path, against real Redmine and Buildbot and the GitHub and Slack emulators."""

import json
import time

from tests.live.services import Service
from tests.support.harness import THRESHOLD_OF_FIVE, SiteTest, fetch, wait_until


class Servers(SiteTest):
    @classmethod
    def setUpClass(cls):
        cls.buildbot = Service("buildbot", cls)
        cls.env = {**Service("redmine", cls).env, **Service("emulate", cls).env, **cls.buildbot.env}

    def call(self, url, body, method, headers):
        status, text, _ = fetch(url, body, method, headers)
        self.assertLess(status, 300, text)
        return json.loads(text or "{}")

    def redmine(self, path, body=None, method=None):
        return self.call(self.env["REDMINE_URL"] + path, body, method,
                         {"X-Redmine-API-Key": self.env["REDMINE_ADMIN_KEY"]})

    def emulated(self, url, body=None, method=None):
        login = {"Authorization": "Bearer " + self.env["EMULATE_TOKEN"]}
        return self.call(url, body, method, login)

    def github(self, path, body=None, method=None):
        return self.emulated(self.env["GITHUB_URL"] + "/repos/acme/demo" + path, body, method)

    def slack(self, project):
        history = self.emulated(self.env["SLACK_URL"] + "/api/conversations.history",
                                {"channel": self.env["SLACK_CHANNEL"]})
        return [message["text"].split(":")[0].partition(" ")[2] for message in history["messages"]
                if f": {project}." in message["text"]]

    def watch(self, project, *sources):
        self.site.configure(
            poll_interval="0.5s",
            channels={"chat": {"type": "slack", "url": self.env["SLACK_WEBHOOK_URL"]}},
            projects={project: {**THRESHOLD_OF_FIVE, "sources": sources, "notify": ["chat"],
                                "release_process": {"type": "poisson", "mean": "1h"}}})

    def wait_for(self, project, **wanted):
        wait_until(lambda: wanted.items() <= self.site.status(project).items())

    def let_a_poll_pass(self, project):
        later = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(time.time() + 1))
        wait_until(lambda: all(source["last_good_poll"] > later
                               for source in self.site.status(project)["sources"]))

    def see_one_alert_at_the_fifth(self, project, file_bug):
        for _ in range(4):
            file_bug()
        self.wait_for(project, faults=4, synced=True)
        self.let_a_poll_pass(project)
        self.assertEqual(self.slack(project), [])
        file_bug()
        wait_until(lambda: self.slack(project))
        self.assertEqual(self.site.stop(), 0)
        self.site.start()
        file_bug()
        self.wait_for(project, faults=6)
        self.let_a_poll_pass(project)
        self.assertEqual(self.slack(project), ["Coordinate now"])

    def redmine_source(self, token):
        return {"type": "redmine", "url": self.env["REDMINE_URL"], "project": "demo",
                "token": token, "faults": True, "releases": {"trackers": ["Feature"]}}

    def test_redmine_and_buildbot(self):
        def file_issue(tracker=1):
            issue = {"project_id": "demo", "tracker_id": tracker, "subject": "crash"}
            return self.redmine("/issues.json", {"issue": issue})["issue"]["id"]

        def edit(number, **fields):
            self.redmine(f"/issues/{number}.json", {"issue": fields}, "PUT")

        self.watch("shop", self.redmine_source(self.env["REDMINE_READER_KEY"]),
                   {"type": "buildbot", "url": self.env["BUILDBOT_URL"], "builders": ["linux"],
                    "branch": "main", "releases": "builds"})
        self.site.start()
        for builder, outcome, branch in [("linux", "pass", "main"), ("linux", "fail", "main"),
                                         ("arm", "pass", "main"), ("linux", "pass", "side"),
                                         ("linux", "warn", "main")]:
            self.buildbot.call("force", builder, outcome, branch)
        self.see_one_alert_at_the_fifth("shop", file_issue)
        edit(file_issue(tracker=2), status_id=5)
        self.wait_for("shop", releases=3)
        for key, value, faults in [("status_id", 5, 5), ("status_id", 2, 6), ("tracker_id", 3, 5)]:
            edit(1, **{key: value})
            self.wait_for("shop", faults=faults)
        self.redmine("/issues/2.json", method="DELETE")
        self.wait_for("shop", faults=4, stale=False)

    def test_a_builder_that_stays_red_is_one_fault(self):
        self.watch("red", {"type": "buildbot", "url": self.env["BUILDBOT_URL"],
                           "branch": "red", "faults": "builds"})
        self.site.start()
        for outcomes, faults in [(["fail"] * 3, 1), (["pass"], 0)]:
            for outcome in outcomes:
                self.buildbot.call("force", "arm", outcome, "red")
            self.wait_for("red", faults=faults)

    def test_github(self):
        self.watch("site", {"type": "github", "url": self.env["GITHUB_URL"], "repo": "acme/demo",
                            "token": self.env["EMULATE_TOKEN"], "releases": "releases",
                            "faults": {"labels": ["bug"]}})
        self.site.start()
        self.github("/issues", {"title": "an idea"})
        self.github("/releases", {"tag_name": "v1"})
        self.see_one_alert_at_the_fifth(
            "site", lambda: self.github("/issues", {"title": "crash", "labels": ["bug"]}))
        for number in range(2, 8):
            self.github(f"/issues/{number}", {"state": "closed"}, "PATCH")
        wait_until(lambda: "All clear" in self.slack("site"))
        self.wait_for("site", releases=1, state="developing")

    def test_check_names_a_wrong_key_and_a_misspelt_builder(self):
        self.watch("typo", self.redmine_source("not-the-key"),
                   {"type": "buildbot", "url": self.env["BUILDBOT_URL"], "builders": "linx",
                    "releases": True})
        done = self.site.run("check", "--connect")
        self.assertEqual(done.returncode, 1)
        for words in ("wrong or expired", 'did you mean "linux"'):
            self.assertIn(words, " ".join(done.stdout.split()))
