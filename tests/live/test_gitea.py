"""What administrators do to labels, branches and repositories, on a real Gitea."""

import json
import shutil
import unittest

from tests.live.services import Service
from tests.support.harness import THRESHOLD_OF_FIVE, SiteTest, fetch


@unittest.skipUnless(shutil.which("micromamba"),
                     "Gitea comes through micromamba, which is not installed")
class Gitea(SiteTest):
    @classmethod
    def setUpClass(cls):
        cls.env = Service("gitea", cls).env

    def call(self, method, path, **body):
        status, text, _ = fetch(f"{self.env['GITEA_URL']}/api/v1/{path}", body or None, method,
                                {"Authorization": "token " + self.env["GITEA_ADMIN_TOKEN"]})
        self.assertLess(status, 300, text)
        return json.loads(text or "null")

    def watch(self, name, commits=True, **source):
        self.call("POST", "orgs/acme/repos", name=name, private=True, auto_init=commits,
                  default_branch="main")
        self.site.configure(projects={"app": {**THRESHOLD_OF_FIVE, "sources": [
            {"type": "gitea", "url": self.env["GITEA_URL"], "repo": "acme/" + name,
             "token": self.env["GITEA_READER_TOKEN"], "faults": True, **source}]}})
        return "repos/acme/" + name

    def poll(self):
        self.site.run("run", "--once")
        return self.site.status()

    def assert_faults(self, count, error=""):
        status = self.poll()
        self.assertEqual((status["faults"], status["stale"]), (count, bool(error)), status)
        self.assertIn(error, status["sources"][0]["error"] or "")

    def test_a_label_is_followed_until_it_is_deleted(self):
        for name, owner in [("own", "repos/acme/own"), ("shared", "orgs/acme")]:
            with self.subTest(owner):
                repo = self.watch(name, commits=False, releases="merges")
                label = self.call("POST", owner + "/labels", name="bug", color="#ee0701")["id"]
                for _ in range(2):
                    self.call("POST", repo + "/issues", title="crash", labels=[label])
                self.assert_faults(2)
                self.call("PATCH", f"{owner}/labels/{label}", name="defect")
                self.assert_faults(2)
                self.call("DELETE", f"{repo}/issues/1/labels/{label}")
                self.assert_faults(1)
                self.call("DELETE", f"{owner}/labels/{label}")
                self.assert_faults(1, 'the label "bug" was deleted')

    def test_a_tag_made_again_is_one_release(self):
        repo = self.watch("tags", releases="releases")
        for _ in range(2):
            release = self.call("POST", repo + "/releases", tag_name="v1")
            self.assertEqual(self.poll()["releases"], 1)
            self.call("DELETE", f"{repo}/releases/{release['id']}")
            self.call("DELETE", repo + "/tags/v1")

    def test_errors_name_their_cause(self):
        repo = self.watch("causes", releases="merges", branch="main")
        self.assert_faults(0)
        self.call("PATCH", repo + "/branches/main", name="trunk")
        self.assert_faults(0, 'has no branch "main"')
        self.call("PATCH", repo, has_issues=False)
        self.assert_faults(0, "issues are switched off")
