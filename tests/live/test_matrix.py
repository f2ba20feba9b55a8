"""Whole calls in a real Matrix homeserver."""

import json
import subprocess
import unittest
import uuid
from pathlib import Path
from urllib.parse import quote

from tests.end_to_end.base import DaemonTest
from tests.live.services import Service
from tests.support.harness import fetch

BOT, LEAD = "@regroup:example.invalid", "@lead:example.invalid"


class Matrix(DaemonTest):
    @classmethod
    def setUpClass(cls):
        installed = subprocess.run([Path(__file__).parent / "services/synapse", "install"],
                                   text=True, capture_output=True, stdin=subprocess.DEVNULL)
        if installed.returncode != 0:
            raise unittest.SkipTest("Synapse cannot be installed: " + installed.stderr[-300:])
        cls.env = Service("synapse", cls).env

    def setUp(self):
        super().setUp()
        self.room = self.ask("createRoom", {"preset": "private_chat", "invite": [BOT]})["room_id"]
        self.join()
        self.use()

    def ask(self, path, body=None, method=None, token="LEAD_TOKEN"):
        status, text, _ = fetch(f"{self.env['MATRIX_URL']}/_matrix/client/v3/{path}", body, method,
                                {"Authorization": "Bearer " + self.env[token]})
        self.assertEqual(status, 200, text)
        return json.loads(text)

    def in_room(self, path, body=None, method=None, token="LEAD_TOKEN"):
        return self.ask(f"rooms/{quote(self.room)}/{path}", body, method, token)

    def join(self):
        self.in_room("join", {}, token="BOT_TOKEN")

    def use(self, **more):
        self.configure(channels={"hook": {"type": "matrix", "url": self.env["MATRIX_URL"],
                                          "token": self.env["BOT_TOKEN"], "room": self.room,
                                          **more}})

    def round(self):
        done = self.site.run("run", "--once")
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.site.status()

    def check(self):
        done = self.site.run("check", "--connect")
        return done.returncode, " ".join(done.stdout.split())

    def sent(self, relation=None):
        """The bot's standing events with that relation, oldest first."""
        return [event for event in self.in_room("messages?dir=f&limit=200")["chunk"]
                if event["sender"] == BOT and event["type"] in ("m.room.message", "m.reaction")
                and event["content"]
                and event["content"].get("m.relates_to", {}).get("rel_type") == relation]

    def call(self):
        self.server.file_bugs(7)
        self.round()
        [call] = self.sent()
        self.assertIn("Coordinate now", call["content"]["body"])
        return call

    def react(self, event, key):
        relation = {"rel_type": "m.annotation", "event_id": event["event_id"], "key": key}
        return self.in_room(f"send/m.reaction/{uuid.uuid4()}", {"m.relates_to": relation}, "PUT")

    def delete(self, event):
        self.in_room(f"redact/{quote(event['event_id'])}/{uuid.uuid4()}", {}, "PUT")

    def change_levels(self, change):
        levels = self.in_room("state/m.room.power_levels")
        change(levels)
        self.in_room("state/m.room.power_levels", levels, "PUT")

    def test_a_call_pings_is_answered_edited_and_ended_in_its_thread(self):
        self.use(mention=LEAD, answer_by=[LEAD])
        self.assertEqual(self.check()[0], 0)
        call = self.call()
        pings = self.ask("notifications?only=highlight")["notifications"]
        self.assertIn(call["event_id"], [ping["event"]["event_id"] for ping in pings])
        self.assertEqual([event["content"]["m.relates_to"]["key"]
                          for event in self.sent("m.annotation")], ["👀", "💤", "🏁"])
        self.assertEqual(self.round()["state"], "due")

        snooze = self.react(call, "💤")
        self.assertTrue(self.round()["episode"]["snoozed_until"])
        self.react(call, "👀")
        self.assertEqual(self.round()["state"], "coordinating")
        self.assertIn("lead is on it", self.sent("m.replace")[-1]["content"]["body"])
        self.delete(snooze)
        self.react(call, "💤")
        self.assertTrue(self.round()["episode"]["snoozed_until"])

        self.server.close_bugs()
        self.round()
        [ending] = self.sent("m.thread")
        self.assertIn("All clear", ending["content"]["body"])
        self.assertIn("All clear", self.sent("m.replace")[-1]["content"]["body"])
        self.assertEqual(len(self.sent()), 1)

    def test_a_long_list_is_in_the_thread_and_notifies_nobody(self):
        self.use(mention=LEAD)
        self.server.file_bugs(25)
        self.round()
        self.round()
        [call], [reply] = self.sent(), self.sent("m.thread")
        self.assertEqual([event["content"]["formatted_body"].count("<li>")
                          for event in (call, reply)], [10, 25])
        notified = [each["event"]["event_id"]
                    for each in self.ask("notifications")["notifications"]]
        self.assertIn(call["event_id"], notified)
        self.assertNotIn(reply["event_id"], notified)

    def test_the_room_learns_the_end_of_a_deleted_call(self):
        self.delete(self.call())
        self.site.json("done", "app")
        self.round()
        [notice] = self.sent()
        self.assertIn("is over", notice["content"]["body"])

    def test_an_upgraded_room_gets_the_call_and_takes_its_answer(self):
        self.call()
        successor = self.in_room("upgrade", {"new_version": "12"})["replacement_room"]
        self.assertIn("was replaced by " + successor, self.check()[1])
        self.room = successor
        self.in_room("invite", {"user_id": BOT})
        self.join()
        self.use()
        self.round()
        [call] = self.sent()
        self.react(call, "🏁")
        self.assertEqual(self.round()["state"], "developing")

    def test_check_names_what_is_wrong_with_the_room_and_posts_nothing(self):
        def expect_failure(words):
            status, said = self.check()
            self.assertEqual(status, 1, said)
            self.assertIn(words, said)

        self.server.file_bugs(1)
        self.use(answer_by=["@laed:example.invalid"])
        expect_failure("answer_by names @laed:example.invalid")
        self.use(mention="@room")
        expect_failure("may not ping")
        self.change_levels(lambda levels: levels["users"].update({BOT: 50}))
        self.assertEqual(self.check()[0], 0)
        self.change_levels(lambda levels: levels.update(events_default=60))
        expect_failure("may not post")
        self.in_room("state/m.room.encryption", {"algorithm": "m.megolm.v1.aes-sha2"}, "PUT")
        expect_failure("is encrypted")
        self.assertEqual(self.sent(), [])
