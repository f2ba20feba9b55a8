import os
import signal
import socket
import ssl
import subprocess

from tests.end_to_end.base import DaemonTest
from tests.support.harness import wait_until


class Running(DaemonTest):
    def test_alerts_once_through_restarts_and_works_beside_the_commands(self):
        self.server.file_bugs(4)
        self.site.start()
        self.let_polls_pass()
        self.assertEqual(self.server.events(), [])
        self.server.file_bugs(1)
        wait_until(self.server.events)
        second = self.site.run("run", "--once")
        self.assertEqual(second.returncode, 1)
        self.assertIn("already running", second.stderr)
        self.assertTrue(self.site.status()["daemon_running"])
        self.assertEqual(self.site.json("ack", "app")["state"], "coordinating")
        self.site.json("backup", "copy.db")
        for _ in range(2):
            self.assertEqual(self.site.stop(), 0)
            self.site.start()
            self.let_polls_pass()
        self.site.stop()
        self.server.close_bugs()
        self.site.start()
        wait_until(lambda: len(self.server.posts) == 2)
        self.assertEqual(self.server.events(), ["coordinate", "clear"])

    def test_reloads_and_keeps_running_on_a_bad_file(self):
        self.server.file_bugs(5)
        self.site.start()
        wait_until(self.server.events)
        self.configure(pol_interval="1s")
        self.site.daemon.send_signal(signal.SIGHUP)
        wait_until(lambda: "stays in force" in self.site.log())
        self.let_polls_pass()
        self.configure(projects={"app": self.project(), "new": self.project()})
        self.assertIn("SIGHUP", self.site.run("status").stdout)
        self.site.daemon.send_signal(signal.SIGHUP)
        wait_until(lambda: len(self.server.posts) == 2)
        self.assertNotIn("SIGHUP", self.site.run("status").stdout)
        self.let_polls_pass()
        self.assertEqual([message["project"] for message in self.server.messages()], ["app", "new"])

    def test_a_command_on_a_newer_configuration_does_not_silence_it(self):
        self.site.start()
        self.let_polls_pass()
        self.configure(self.project(self.server.source(faults={"labels": ["bug", "crash"]})))
        self.site.json("done", "app")
        self.server.file_bugs(5)
        wait_until(self.server.events)

    def test_notices_an_import_and_reminds_on_its_own_timer(self):
        self.configure(self.project(sources=[], alerts={"remind_every": "1s"}), poll_interval="1h")
        self.site.start()
        rows = "".join(f"fault,{number},2026-01-01\n" for number in range(5))
        (self.site.path / "in.csv").write_text("kind,id,at\n" + rows)
        self.site.json("import", "app", "in.csv")
        wait_until(lambda: self.server.events()[:2] == ["coordinate", "reminder"])

    def test_tells_systemd(self):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.bind(str(self.site.path / "notify"))
            manager.settimeout(60)
            self.site.start(env={**os.environ, "NOTIFY_SOCKET": manager.getsockname(),
                                 "WATCHDOG_USEC": "400000"})
            self.assertIn(b"READY=1\nSTATUS=Watching 1 project", manager.recv(999))
            for _ in range(2):
                self.assertIn(b"WATCHDOG=1", manager.recv(999))
        self.assertEqual(self.site.stop(signal.SIGINT), 0)

    def test_health_says_whether_a_daemon_runs_and_is_not_stuck(self):
        self.assertIn("No daemon is running", self.site.run("health").stdout)
        self.site.start()
        wait_until(lambda: self.site.run("health").returncode == 0)
        self.let_polls_pass()
        self.site.daemon.send_signal(signal.SIGSTOP)
        os.utime(self.site.path / "regroup.db.lock", (0, 0))  # As if that were long ago.
        stuck = self.site.run("health")
        self.site.daemon.send_signal(signal.SIGCONT)
        self.assertEqual((stuck.returncode, "is stuck" in stuck.stdout), (1, True))

    def test_a_hanging_host_or_channel_holds_up_no_other_and_no_stop(self):
        stuck = self.new_server()
        stuck.trouble = stuck.post_trouble = lambda handler: stuck.closing.wait()
        projects = {f"slow{i}": self.project(stuck.source(timeout="1h", repo=f"acme/r{i}"))
                    for i in range(9)}
        channels = {"stuck": {"type": "slack", "url": stuck.url, "timeout": "1h"}}
        self.configure(projects={**projects, "app": self.project(notify=["stuck", "hook"])},
                       channels={**channels, **self.server.channels()})
        self.server.file_bugs(5)
        self.site.start()
        wait_until(lambda: self.server.events() and stuck.gets >= 4 and stuck.posts)
        self.assertEqual(stuck.gets, 4)

    def test_a_hanging_poll_does_not_hold_back_what_an_import_calls_for(self):
        self.configure(self.project(self.server.source(timeout="1h")))
        self.site.start()
        self.let_polls_pass()
        hanging = []
        self.server.trouble = lambda handler: (hanging.append(1), self.server.closing.wait())
        wait_until(lambda: hanging)
        rows = "".join(f"fault,old{number},2021-01-01\n" for number in range(5))
        (self.site.path / "in.csv").write_text("kind,id,at\n" + rows)
        self.site.json("import", "app", "in.csv")
        wait_until(self.server.events)

    def test_a_hanging_git_holds_up_no_reload_and_is_ended(self):
        git = self.site.path / "git"
        git.write_text('#!/bin/sh\necho $$ >"$0.new" && mv "$0.new" "$0.id"\nexec sleep 600\n')
        git.chmod(0o755)
        self.configure(self.project({"type": "git", "path": ".", "releases": True,
                                     "timeout": "1h"}))
        self.site.start(env={**os.environ, "PATH": f"{self.site.path}:{os.environ['PATH']}"})
        wait_until(git.with_suffix(".id").exists)
        self.configure()
        self.site.daemon.send_signal(signal.SIGHUP)
        self.let_polls_pass()
        process = git.with_suffix(".id").read_text().strip()
        wait_until(lambda: not os.path.exists("/proc/" + process))


class Network(DaemonTest):
    def failure(self, **source):
        self.configure(self.project(self.server.source(**source)))
        done = self.site.run("run", "--once")
        self.assertEqual(done.returncode, 1)
        return done.stderr

    def test_gives_up_on_dripping_cut_and_endless_answers(self):
        def send(length, piece, pause):
            def trouble(handler):
                handler.wfile.write(b"HTTP/1.1 200 OK\r\n" + length + b"\r\n" + piece)
                while pause is not None and not self.server.closing.wait(pause):
                    handler.wfile.write(piece)
                handler.close_connection = True
            self.server.trouble = trouble

        send(b"", b" ", 0.05)
        self.assertIn("no complete answer within 0.5s", self.failure(timeout="0.5s"))
        send(b"Content-Length: 500\r\n", b"[]", None)
        self.assertIn("498 bytes", self.failure())
        send(b"", b" " * 1_000_000, 0)
        self.assertIn("32 MiB", self.failure())

    def test_verifies_tls_against_a_private_authority(self):
        subprocess.run("openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out ca.pem "
                       "-subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(),
                       cwd=self.site.path, check=True, capture_output=True)
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.site.path / "ca.pem", self.site.path / "key.pem")
        self.server = self.new_server(tls)
        self.server.file_bugs(2)
        self.assertIn("ca_file", self.failure())
        self.configure(self.project(self.server.source(ca_file="ca.pem")))
        self.site.run("run", "--once")
        self.assertEqual(self.site.status()["faults"], 2)

    def test_goes_through_the_sources_proxy(self):
        proxy = self.new_server()
        proxy.file_bugs(3)
        self.configure(self.project(self.server.source(proxy=proxy.url)))
        self.site.run("run", "--once")
        self.assertEqual((self.site.status()["faults"], self.server.gets), (3, 0))
