"""Each channel's real request, judged by code that is not ours."""

import base64
import json
import subprocess
import tempfile
from pathlib import Path

from tests.end_to_end.base import DaemonTest
from tests.live.services import Service

HOSTILE = "Zoë` [evil](https://evil.test) **evil** <!channel> @evil <a href='//evil'>\r\nBcc: evil"
SECRET = "whsec_" + base64.b64encode(b"0123456789abcdef" * 2).decode()


class Payloads(DaemonTest):
    @classmethod
    def setUpClass(cls):
        install = Path(__file__).parent / "checks/install"
        cls.home = Path(subprocess.check_output([install], text=True).strip())
        cls.smtp = Service("smtp", cls).env

    def send(self, **channel):
        self.configure(channels={"hook": {"url": self.server.url + "/hook", **channel}},
                       public_url="https://regroup.example.org")
        self.server.file_bugs(7, HOSTILE)
        self.site.run("run", "--once")
        return self.server.posts[-1] if self.server.posts else None

    def check(self, name, request):
        return json.loads(subprocess.check_output(["node", self.home / "check.cjs", name],
                                                  input=json.dumps(request), text=True))

    def has_type(self, module, name, value):
        with tempfile.NamedTemporaryFile("w", suffix=".ts", dir=self.home) as file:
            file.write(f'import type * as vendor from "{module}";\n'
                       f"export const payload: vendor.{name} = {json.dumps(value)};\n")
            file.flush()
            return subprocess.run(
                ["node", "node_modules/typescript/bin/tsc", "--noEmit", "--strict",
                 "--skipLibCheck", "--target", "es2022", "--module", "node16", file.name],
                cwd=self.home, capture_output=True).returncode == 0

    def test_slack(self):
        body = json.loads(self.send(type="slack", mention="@here")["body"])
        blocks = body["blocks"] + body["attachments"][0]["blocks"]
        self.assertTrue(self.has_type("@slack/types", "KnownBlock[]", blocks))
        self.assertFalse(self.has_type("@slack/types", "KnownBlock[]", [{"type": "headline"}]))

    def test_google_chat(self):
        body = json.loads(self.send(type="google_chat")["body"])
        self.assertTrue(self.has_type("@googleapis/chat", "chat_v1.Schema$Message", body))

    def test_discord(self):
        request = self.send(type="discord", mention="<@&12>")
        self.assertTrue(self.has_type("discord-api-types/v10",
                                      "RESTPostAPIWebhookWithTokenJSONBody",
                                      json.loads(request["body"])))
        live = self.check("markdown", request)
        self.assertIn("/acme/app/issues/1", live)
        self.assertNotIn("evil", live)

    def test_mattermost(self):
        live = self.check("markdown", self.send(type="mattermost", mention="leads"))
        self.assertIn("leads", live)
        self.assertIn("/acme/app/issues/1", live)
        self.assertNotIn("evil", live)

    def test_teams(self):
        card = self.check("teams", self.send(type="teams"))
        self.assertEqual(card["problems"], 0)
        self.assertNotIn("evil", str(card["links"]))

    def test_webhook(self):
        request = self.send(type="webhook", secret=SECRET)
        self.assertEqual(self.check("webhook", {**request, "secret": SECRET})["faults"], 7)

    def test_mail_arrives(self):
        self.send(type="email", url=self.smtp["SMTP_URL"], to="team@example.org",
                  **{"from": "regroup@example.org"})
        [file] = Path(self.smtp["SMTP_MAILDIR"]).iterdir()
        mail = self.check("mail", {"body": file.read_text()})
        self.assertRegex(mail["subject"], r"^Coordinate now: app\. .* 7 faults")
        self.assertRegex(mail["html"], r'<a href="[^"]*/acme/app/issues/1">#1</a>')
        self.assertNotRegex(mail["html"], r"<a [^>]*evil")
        self.assertIn("Zoë", mail["text"])
        self.assertNotIn("bcc", mail)
        self.assertLessEqual(max(map(len, file.read_bytes().splitlines())), 998)

    def test_mails_of_a_call_have_one_subject(self):
        folder = Path(self.smtp["SMTP_MAILDIR"])
        before = set(folder.iterdir())
        self.send(type="email", url=self.smtp["SMTP_URL"], to="team@example.org",
                  **{"from": "regroup@example.org"})
        self.server.close_bugs()
        self.site.run("run", "--once")
        call, ending = sorted((self.check("mail", {"body": file.read_text()})
                               for file in set(folder.iterdir()) - before),
                              key=lambda mail: mail["subject"])
        self.assertEqual(ending["subject"], "Re: " + call["subject"])
        self.assertEqual(ending["inReplyTo"], call["messageId"])
        self.assertIn("All clear", ending["html"])

    def test_mail_is_retried_on_4xx_only(self):
        with subprocess.Popen(["node", self.home / "refusing_smtp.cjs"], text=True,
                              stdout=subprocess.PIPE) as server:
            try:
                url = f"smtp://127.0.0.1:{int(server.stdout.readline())}"
                for code, state in [(450, "pending"), (550, "refused")]:
                    self.send(type="email", url=url, to=f"{code}@example.org",
                              **{"from": "regroup@example.org"})
                    self.assertEqual(self.site.status()["undelivered"][0]["state"], state)
            finally:
                server.terminate()
