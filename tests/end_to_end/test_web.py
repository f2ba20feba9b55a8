import base64
import shutil
import signal
import socket

from tests.end_to_end.base import DaemonTest
from tests.support.harness import fetch, free_port, wait_until


class Web(DaemonTest):
    def serve(self, **more):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        calm = self.project(sources=[])
        self.configure(projects={"calm": calm, 'a/"<b>': self.project()},
                       listen=f"127.0.0.1:{self.port}", **more)
        self.server.file_bugs(5)
        self.site.start()
        wait_until(self.server.events)

    def test_serves_pages_and_metrics_with_the_due_project_first(self):
        self.serve(public_url="https://regroup.example.org")
        _, overview, headers = fetch(self.url)
        self.assertLess(overview.index("&lt;b&gt;"), overview.index("calm"))
        self.assertIn("default-src 'none'", headers["Content-Security-Policy"])
        link = self.server.messages()[0]["data"]["link"]
        page = fetch(link.replace("https://regroup.example.org", self.url))[1]
        self.assertIn("Coordinate now: 5 open faults", page)
        metrics = fetch(self.url + "/metrics")[1]
        self.assertIn(r'regroup_faults{project="a/\"<b>"} 5', metrics)
        self.assertIn('regroup_state{project="calm",state="developing"} 1', metrics)
        self.assertEqual(fetch(self.url + "/healthz")[:2], (200, "ok\n"))

    def test_a_kept_page_follows_faults_answers_and_a_reload(self):
        self.serve()
        url = self.url + "/projects/a%2F%22%3Cb%3E"
        wait_until(lambda: "knowing at each moment only the past" in fetch(url)[1])
        self.site.json("ack", 'a/"<b>', "--by", "Planted Name")
        self.assertIn("Planted Name", fetch(url)[1])
        self.server.file_bugs(1, "Planted title")
        wait_until(lambda: self.site.status('a/"<b>')["faults"] == 6)
        self.assertIn("Planted title", fetch(url)[1])
        self.configure(projects={'a/"<b>': self.project(modules=4711)},
                       listen=f"127.0.0.1:{self.port}")
        self.site.daemon.send_signal(signal.SIGHUP)
        wait_until(lambda: "reloaded" in self.site.log())
        self.assertIn("4,711", fetch(url)[1])

    def test_refuses_other_methods_hosts_and_paths(self):
        self.serve(public_url="https://regroup.example.org")
        self.assertEqual(fetch(self.url, method="POST")[0], 405)
        self.assertEqual(fetch(self.url, headers={"Host": "evil.example.org"})[0], 403)
        self.assertEqual(fetch(self.url, headers={"Host": "regroup.example.org"})[0], 200)
        self.assertEqual(fetch(self.url + "/projects/../regroup.yaml")[0], 404)

    def test_forgives_a_trailing_slash_and_explains_a_link_that_is_cut_short(self):
        self.serve()
        for path, text in [("/projects/calm/", "<h1>calm"), ("/projects/", "<h1>regroup"),
                           ("/projects/calm/gate/", "no call is open")]:
            self.assertIn(text, fetch(self.url + path)[1])
        for path in ("/projects/cal", "/answer/rg_12"):
            status, page, _ = fetch(self.url + path, headers={"Accept": "text/html"})
            self.assertEqual(status, 404)
            self.assertRegex(page, "(?s)viewport.*cut short")
        self.assertNotIn("<", fetch(self.url + "/projects/cal/gate")[1])

    def test_answers_head_without_a_body_and_ignores_a_range(self):
        self.serve()
        for path in ("/", "/healthz", "/metrics", "/projects/calm", "/projects/calm/gate"):
            status, body, headers = fetch(self.url + path, method="HEAD")
            self.assertEqual((status, body), (200, ""))
            self.assertGreater(int(headers["Content-Length"]), 0)
        for wanted in ("bytes=0-9", "bytes=0-524287", "bytes=9999999-", "nonsense"):
            status, page, _ = fetch(self.url + "/projects/calm", headers={"Range": wanted})
            self.assertEqual(status, 200)
            self.assertIn("</html>", page)

    def test_is_unhealthy_once_the_database_is_deleted_or_replaced(self):
        self.serve()
        database = self.site.path / "regroup.db"
        moved = database.rename(self.site.path / "moved.db")
        self.assertEqual(fetch(self.url + "/healthz")[0], 503)
        shutil.copy(moved, database)
        status, text, _ = fetch(self.url + "/healthz")
        self.assertEqual(status, 503)
        self.assertIn("deleted or replaced", text)

    def test_asks_for_the_access_token(self):
        self.serve(access_token="open-sesame")
        basic = "Basic " + base64.b64encode(b"me:open-sesame").decode()
        for login, status in [("", 401), ("Bearer open", 401), ("Bearer open-sesame", 200),
                              (basic, 200)]:
            answer = fetch(self.url + "/metrics", headers={"Authorization": login})
            self.assertEqual(answer[0], status)

    def test_a_projects_token_opens_that_project_alone_under_any_host_name(self):
        address = f"127.0.0.1:{free_port()}"
        self.configure(listen=address, access_token="token-of-all", projects={
            "app": self.project(access_token="token-of-app", formerly="old"),
            "app/gate/x": self.project(), "other": self.project(access_token="token-of-other")})
        self.site.start()
        opened = [path for path in (
            "/", "/metrics", "/projects/app", "/projects/app/gate", "/projects/old/status.json",
            "/projects/app/gate/x", "/projects/other", "/projects/other/gate") if fetch(
                f"http://{address}{path}",
                headers={"Authorization": "Bearer token-of-app", "Host": "pod"})[0] == 200]
        self.assertEqual(opened,
                         ["/projects/app", "/projects/app/gate", "/projects/old/status.json"])
        self.assertEqual(fetch(f"http://{address}/projects/app/gate/x",
                               headers={"Authorization": "Bearer "})[0], 401)

    def test_a_metric_says_whether_the_last_reload_of_the_included_files_succeeded(self):
        team = self.site.path / "team.yaml"
        team.write_text("")
        self.serve(include="team.yaml")
        for text, succeeded in [("projects: {new: {}}", 0), ("projects: {new: {team_size: 3}}", 1)]:
            team.write_text(text)
            self.site.daemon.send_signal(signal.SIGHUP)
            wait_until(lambda: f"\nregroup_last_reload_successful {succeeded}\n"
                       in fetch(self.url + "/metrics")[1])
        self.assertEqual(fetch(self.url + "/projects/new")[0], 200)
        self.assertIn("team.yaml:1: projects.new.team_size", self.site.log())
        self.assertEqual(fetch(self.url + "/healthz", headers={"Host": "pod"})[0], 200)

    def test_slow_clients_hold_up_neither_health_nor_polling_nor_a_stop(self):
        self.serve()
        for _ in range(500):
            client = socket.create_connection(("127.0.0.1", self.port))
            self.addCleanup(client.close)
            client.sendall(b"GET / HT")
        self.assertEqual(fetch(self.url + "/healthz")[0], 200)
        self.server.close_bugs()
        wait_until(lambda: "clear" in self.server.events())
        self.assertEqual(self.site.stop(), 0)
