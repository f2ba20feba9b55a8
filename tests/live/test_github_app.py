"""Signing in as a GitHub App, on an emulator that verifies the signature."""

import subprocess

from tests.live.services import Service
from tests.support.harness import THRESHOLD_OF_FIVE, SiteTest, fetch


class GitHubApp(SiteTest):
    @classmethod
    def setUpClass(cls):
        cls.env = Service("emulate", cls).env

    def round(self, key):
        app = {"id": self.env["GITHUB_APP_ID"], "private_key": {"file": key}}
        self.site.configure(projects={"app": {**THRESHOLD_OF_FIVE, "sources": [
            {"type": "github", "url": self.env["GITHUB_URL"], "repo": "acme/closed", "app": app,
             "faults": True}]}})
        return self.site.run("run", "--once")

    def test_reads_a_private_repository_with_its_own_key_only(self):
        status, text, _ = fetch(self.env["GITHUB_URL"] + "/repos/acme/closed/issues",
                                {"title": "crash", "labels": ["bug"]},
                                headers={"Authorization": "Bearer " + self.env["EMULATE_TOKEN"]})
        self.assertEqual(status, 201, text)
        done = self.round(self.env["GITHUB_APP_KEY"])
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.site.status()["faults"], 1)
        subprocess.run(["openssl", "genrsa", "-out", self.site.path / "other.pem", "2048"],
                       check=True, capture_output=True)
        self.assertIn("does not know this App or this key", self.round("other.pem").stderr)
