import http.client
import json
import os
import random
import signal
import time
from urllib.parse import urlencode, urlsplit

from tests.end_to_end.base import DaemonTest
from tests.support.harness import fetch, free_port, wait_until


class Links(DaemonTest):
    def setUp(self):
        super().setUp()
        self.address = f"127.0.0.1:{free_port()}"
        self.configure(self.project(notify=["hook", "log"]), listen=self.address, answer_links=True,
                       channels={**self.server.channels(), "log": {"type": "console"}},
                       public_url=f"http://{self.address}", access_token="open-sesame")
        self.server.file_bugs(5, "<b>Crash")
        self.site.start()
        wait_until(self.server.events)
        self.link = self.server.messages()[0]["data"]["answer_url"]

    def post(self, link, **form):
        connection = http.client.HTTPConnection(self.address, timeout=30)
        self.addCleanup(connection.close)
        connection.request("POST", urlsplit(link).path, urlencode(form),
                           {"Content-Type": "application/x-www-form-urlencoded"})
        return connection.getresponse().status

    def answers(self):
        return [(answer["answer"], answer["by"], answer["via"])
                for entry in self.site.json("history", "app") for answer in entry["answers"]]

    def guarded(self, path):
        return fetch(f"http://{self.address}/projects/app/{path}",
                     headers={"Authorization": "Bearer open-sesame"})[:2]

    def test_scanners_forgers_and_floods_change_nothing(self):
        status, page, _ = fetch(self.link)
        self.assertEqual(status, 200)
        self.assertIn("&lt;b&gt;Crash", page)
        self.assertEqual(fetch(self.link, method="HEAD")[0], 200)
        self.assertEqual(fetch(self.link + "?answer=done&by=x")[0], 200)
        forged = self.link[:-1] + ("0" if self.link[-1] != "0" else "1")
        for link, form, refusal in [
                (self.link, {}, 400), (self.link, {"answer": "done"}, 400),
                (self.link, {"answer": "undo", "by": "x"}, 400),
                (self.link, {"answer": "done", "by": "x", "note": "n" * 9000}, 413),
                (forged, {"answer": "done", "by": "x"}, 404)]:
            self.assertEqual(self.post(link, **form), refusal, form)
        self.assertEqual(self.answers(), [])

    def test_a_link_answers_its_own_call_only_and_is_kept_nowhere(self):
        for _ in range(2):
            self.assertEqual(self.post(self.link, answer="ack", by="<i>lead"), 303)
        self.assertIn("&lt;i&gt;lead is on it", fetch(self.link)[1])
        self.site.stop()
        self.site.start()
        self.assertEqual(self.post(self.link, answer="done", by="lead"), 303)
        self.server.file_bugs(5)
        wait_until(lambda: self.server.events() == ["coordinate"] * 2
                   or self.server.file_bugs(1) or time.sleep(0.5))
        self.assertEqual(self.post(self.link, answer="done", by="late"), 410)
        self.assertEqual(self.answers(), [("ack", "<i>lead", "link"), ("done", "lead", "link")])
        wait_until(lambda: "regroup ack app" in self.site.log())
        secrets = [self.link.rpartition(".")[2], (self.site.path / "regroup.db.key").read_text()]
        for name in ("log", "regroup.db", "regroup.db-wal"):
            for secret in secrets:
                self.assertNotIn(secret.encode(), (self.site.path / name).read_bytes(), name)

    def test_the_gate_is_shut_while_a_call_is_open_and_not_snoozed(self):
        self.assertEqual(fetch(f"http://{self.address}/projects/app/gate")[0], 401)
        self.assertEqual(self.guarded("gate")[0], 409)
        self.assertEqual(json.loads(self.guarded("status.json")[1])["episode"],
                         self.site.status()["episode"])
        for answer, status in [("snooze", 200), ("ack", 409), ("done", 200)]:
            self.post(self.link, answer=answer, by="lead")
            self.assertEqual(self.guarded("gate")[0], status, answer)


class Reactions(DaemonTest):
    def test_kills_at_random_moments_apply_each_reaction_once(self):
        chance, users = random.Random(11), []

        def slack(handler):
            reply = {"ok": True, "user_id": "UBOT", "channel": "C1", "ts": "1.1",
                     "message": {"reactions": [{"name": "eyes", "users": list(users)}]}}
            handler.reply(200, json.dumps(reply).encode())

        def reads():
            return sum(post["path"].endswith("reactions.get") for post in self.server.posts)

        def answered():
            return [answer["user"] for entry in self.site.json("history", "app")
                    for answer in entry["answers"]]

        self.server.post_trouble = slack
        self.configure(channels={"hook": {"type": "slack", "token": "xoxb-test", "channel": "C1",
                                          "api_url": self.server.url}})
        self.server.file_bugs(5)
        self.site.run("run", "--once")
        for number in range(int(os.environ.get("REGROUP_KILLS", 12))):
            users.append(f"U{number}")
            seen = reads()
            self.site.launch()
            while reads() == seen:
                self.assertIsNone(self.site.daemon.poll())
                time.sleep(0.001)
            time.sleep(chance.uniform(0, 0.03))
            self.site.stop(signal.SIGKILL)
        self.site.run("run", "--once")
        self.assertEqual(answered(), users)
