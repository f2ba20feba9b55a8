"""A source and a channel behind a gateway that wants a client certificate and a header."""

import ssl
import subprocess

from tests.end_to_end.base import DaemonTest

KEY = "planted-gateway-key"
HEADERS = {"X-Gateway-Key": KEY}


class Gateway(DaemonTest):
    def certify(self, name):
        subprocess.run(f"openssl req -x509 -newkey rsa:2048 -nodes -keyout {name}.key -out "
                       f"{name}.pem -subj /CN={name} -addext subjectAltName=IP:127.0.0.1".split(),
                       cwd=self.site.path, check=True, capture_output=True)

    def round(self, **route):
        self.configure(self.project(self.server.source(**route)),
                       channels={"hook": {**self.server.channels()["hook"], **route}})
        return self.site.run("run", "--once")

    def test_shows_the_client_certificate_or_says_that_it_is_wanted(self):
        for name in ("server", "client"):
            self.certify(name)
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.site.path / "server.pem", self.site.path / "server.key")
        tls.load_verify_locations(self.site.path / "client.pem")
        tls.verify_mode = ssl.CERT_REQUIRED
        self.server = self.new_server(tls)
        self.server.file_bugs(5)
        self.assertEqual(self.round(ca_file="server.pem").returncode, 1)
        route = {"ca_file": "server.pem", "cert_file": "client.pem"}
        self.assertIn("PEM pair", self.round(**route).stderr)
        self.assertIn("PEM pair", self.round(**route, key_file="server.key").stderr)
        self.assertIn("does not exist", self.round(**route, key_file="none.key").stderr)
        self.assertEqual(self.round(**route, key_file="client.key").returncode, 0)
        self.assertEqual(self.server.events(), ["coordinate"])

    def test_sends_headers_and_keeps_them_out_of_what_a_server_echoes(self):
        self.server.file_bugs(5)
        self.round(headers=HEADERS)
        self.assertEqual(self.server.posts[0]["headers"]["X-Gateway-Key"], KEY)
        self.server.trouble = lambda handler: handler.reply(
            403, f"refused {handler.headers['X-Gateway-Key']}".encode())
        self.assertIn("refused [hidden]", self.round(headers=HEADERS).stderr)
        self.assertNotIn(KEY.encode(), (self.site.path / "regroup.db").read_bytes())

    def test_follows_no_redirect_to_another_host(self):
        other = self.new_server()

        def redirect(handler):
            handler.reply(307, Location=other.url + handler.path)

        self.server.file_bugs(5)
        self.server.post_trouble = redirect
        self.round(headers=HEADERS)
        self.assertTrue(self.server.posts)
        self.server.trouble = redirect
        self.assertIn("the server points to", self.round(headers=HEADERS).stderr)
        self.assertEqual((other.gets, other.posts), (0, []))

    def test_refuses_a_header_that_cannot_be_sent(self):
        for headers, words in [({f"X-Key:{KEY}": None}, "no header can have"),
                               ({"X-Key": KEY + "\r\nX-More: 1"}, "line break"),
                               ({"Content-Length": "1"}, "set by regroup itself")]:
            done = self.round(headers=headers)
            self.assertIn(words, " ".join(done.stderr.split()))
            self.assertNotIn(KEY, done.stderr)
        self.assertEqual(self.server.gets, 0)
