"""A call answered by a reaction, in an emulator of Slack that is not ours."""

import json

from tests.end_to_end.base import DaemonTest
from tests.live.services import Service
from tests.support.harness import fetch


class SlackBot(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.env = Service("slack", cls).env

    def setUp(self):
        super().setUp()
        self.channel = self.ask("conversations.create", name=self._testMethodName)["channel"]["id"]
        self.bot = self.ask("auth.test", "BOT_TOKEN")["user_id"]

    def ask(self, method, token="MEMBER_TOKEN", **body):
        _, text, _ = fetch(f"{self.env['SLACK_API']}/{method}", body, "POST",
                           {"Authorization": "Bearer " + self.env[token]})
        reply = json.loads(text)
        self.assertTrue(reply["ok"], text)
        return reply

    def invite_bot(self):
        self.ask("conversations.invite", channel=self.channel, users=self.bot)

    def use(self, token):
        self.configure(channels={"hook": {"type": "slack", "api_url": self.env["SLACK_API"],
                                          "token": self.env[token], "channel": self.channel}})

    def round(self):
        done = self.site.run("run", "--once")
        self.assertEqual(done.returncode, 0, done.stderr)

    def check(self):
        done = self.site.run("check", "--connect")
        return done.returncode, " ".join(done.stdout.split())

    def posts(self):
        messages = self.ask("conversations.history", channel=self.channel)["messages"]
        return [message for message in messages if message.get("blocks")]

    def thread(self, call):
        return self.ask("conversations.replies", channel=self.channel, ts=call["ts"])["messages"]

    def test_a_call_is_answered_edited_and_ended_in_its_thread(self):
        self.invite_bot()
        self.use("BOT_TOKEN")
        self.server.file_bugs(7)
        self.round()
        [call] = self.posts()
        self.assertIn("Coordinate now", call["text"])
        offered = self.ask("reactions.get", channel=self.channel, timestamp=call["ts"])["message"]
        self.assertEqual({each["name"]: each["users"] for each in offered["reactions"]},
                         {name: [self.bot] for name in ("eyes", "zzz", "checkered_flag")})
        self.round()
        self.assertEqual(self.site.status()["state"], "due")

        self.ask("reactions.add", channel=self.channel, timestamp=call["ts"], name="eyes")
        self.round()
        self.assertEqual(self.site.status()["state"], "coordinating")
        self.assertIn("member", self.site.run("history", "app").stdout)

        self.server.close_bugs()
        self.round()
        edited, ending = self.thread(call)
        self.assertIn("edited", edited)
        self.assertNotEqual(edited["blocks"], call["blocks"])
        self.assertIn("All clear", ending["text"])
        self.assertEqual(ending["thread_ts"], call["ts"])

    def test_a_long_list_is_in_the_thread(self):
        self.invite_bot()
        self.use("BOT_TOKEN")
        self.server.file_bugs(25)
        self.round()
        self.round()
        call, reply = self.thread(self.posts()[-1])
        self.assertEqual([json.dumps(each).count("/acme/app/issues/") for each in (call, reply)],
                         [10, 25])

    def test_check_names_what_is_missing_and_posts_nothing(self):
        self.server.file_bugs(1)
        for token, words in [("NARROW_TOKEN", "lacks the scope reactions:read"),
                             ("BOT_TOKEN", "the bot is not in " + self.channel)]:
            self.use(token)
            status, said = self.check()
            self.assertEqual(status, 1, said)
            self.assertIn(words, said)
        self.invite_bot()
        status, said = self.check()
        self.assertEqual(status, 0, said)
        self.assertEqual(self.posts(), [])
