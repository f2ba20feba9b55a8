import contextlib
import os
import random
import resource
import signal
import sqlite3
import time

from tests.end_to_end.base import DaemonTest
from tests.support.harness import wait_until


class Losses(DaemonTest):
    def connect(self):
        return contextlib.closing(sqlite3.connect(self.site.path / "regroup.db", timeout=30,
                                                  isolation_level=None))

    def assert_sound(self):
        with self.connect() as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])

    def test_kills_at_random_moments_lose_nothing(self):
        chance = random.Random(7)
        self.server.page_size = 4

        def answer_slowly(handler):
            time.sleep(0.01)
            handler.reply(200)

        def heard():
            return list({message["id"]: message["event"]
                         for message in self.server.messages()}.values())

        self.server.post_trouble = answer_slowly
        self.site.run("run", "--once")
        expected = []
        kills = 0
        while kills < int(os.environ.get("REGROUP_KILLS", 25)):
            opening = len(expected) % 2 == 0
            self.server.file_bugs(7) if opening else self.server.close_bugs()
            expected.append("coordinate" if opening else "clear")
            patience = 0.01
            while heard() != expected:
                self.assertLess(patience, 60, heard())
                seen = self.server.gets
                self.site.launch()
                while self.server.gets == seen:
                    self.assertIsNone(self.site.daemon.poll())
                    time.sleep(0.001)
                time.sleep(chance.uniform(0, patience))
                self.site.stop(signal.SIGKILL)
                kills += 1
                patience *= 1.6
                self.assert_sound()
        self.assertEqual(self.site.run("run", "--once").returncode, 0)
        self.assertEqual(heard(), expected)
        self.assertEqual(self.site.run("export", "app").stdout.count("\nfault,"),
                         len(self.server.issues))

    def test_a_poll_that_was_cut_off_leaves_the_project_stale(self):
        self.site.run("run", "--once")
        self.server.file_bugs(2)
        self.server.page_size = 1
        self.server.trouble = lambda handler: (
            self.server.closing.wait() if "page=2" in handler.path else handler.list_issues())
        self.site.start()
        wait_until(lambda: self.site.status()["faults"] == 1)
        self.site.stop(signal.SIGKILL)
        self.assertTrue(self.site.status()["stale"])

    def test_waits_out_a_locked_database(self):
        self.site.start()
        with self.connect() as database:
            database.execute("BEGIN IMMEDIATE")
            self.server.file_bugs(5)
            wait_until(lambda: "another program holds it" in self.site.log())
            self.assertEqual(self.site.run("status").returncode, 0)
        wait_until(self.server.events)
        wait_until(lambda: "works again" in self.site.log())

    def test_waits_out_a_full_disk(self):
        self.site.start()
        self.let_polls_pass()
        unlimited = resource.RLIM_INFINITY
        resource.prlimit(self.site.daemon.pid, resource.RLIMIT_FSIZE, (4096, unlimited))
        self.server.file_bugs(50)
        wait_until(lambda: "disk may be full" in self.site.log())
        self.assertEqual(self.server.events(), [])
        resource.prlimit(self.site.daemon.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        wait_until(self.server.events)
        self.assertEqual(self.site.status()["faults"], 50)
        self.assert_sound()

    def test_explains_a_read_only_database(self):
        self.site.run("run", "--once")
        database = self.site.path / "regroup.db"
        before = database.read_bytes()
        database.chmod(0o444)
        self.site.path.chmod(0o755)
        # Root may write anywhere, unless it gives that up.
        drop = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        done = self.site.run("done", "app", wrapper=drop)
        self.assertEqual(done.returncode, 1)
        self.assertIn("needs to write", done.stderr)
        self.assertEqual(database.read_bytes(), before)

    def test_explains_a_damaged_database(self):
        self.server.file_bugs(3)
        self.site.run("run", "--once")
        with open(self.site.path / "regroup.db", "r+b") as database:
            database.seek(4096)
            database.write(b"\xff" * 40_000)
        for command in (["status"], ["run", "--once"], ["backup", "copy.db"]):
            done = self.site.run(*command)
            self.assertEqual(done.returncode, 1)
            self.assertIn("restore a", done.stderr)
        self.assertEqual(list(self.site.path.glob("copy.db*")), [])
