"""libcurl against mail servers that offer all kinds of logins, and take only some recipients."""

import base64
import socketserver
import threading

from tests.support.harness import SiteTest
from tests.support.mail_trial import send_test_mail

PASSWORD = "a-long-mail-password"


class MailSession(socketserver.StreamRequestHandler):
    def ask(self, reply):
        self.wfile.write(reply.encode() + b"\r\n")
        return self.rfile.readline().decode().strip()

    def log_in(self, login):
        self.server.logins.append(login)
        for _ in range(2 if login == "LOGIN" else 1):
            answer = self.ask("334 " + base64.b64encode(b"<1@example.org>").decode())
        return self.server.replies.get(login, "235 Welcome").format(answer)

    def handle(self):
        reply = "220 mail.example.org"
        while line := self.ask(reply):
            match line.split():
                case ["EHLO", _]:
                    reply = f"250-mail.example.org\r\n250 AUTH {self.server.offer}"
                case ["AUTH", login]:
                    reply = self.log_in(login)
                case ["DATA"]:
                    self.wfile.write(b"354 Go on\r\n")
                    self.server.mails += b".\r\n" in self.rfile
                    reply = "250 Queued"
                case _:
                    reply = self.server.replies.get(line, "250 OK")


class Mail(SiteTest):
    def send(self, offer, replies, **keys):
        with socketserver.ThreadingTCPServer(("127.0.0.1", 0), MailSession) as server:
            server.offer, server.replies, server.logins, server.mails = offer, replies, [], 0
            threading.Thread(target=server.serve_forever, args=(0.02,)).start()
            try:
                _, said = send_test_mail(
                    self.site, url=f"smtp://127.0.0.1:{server.server_address[1]}",
                    user="regroup@example.org", password=PASSWORD, **keys)
            finally:
                server.shutdown()
        return server, said

    def test_finds_the_login_that_works(self):
        for offer, replies, tried in [
                ("GSSAPI NTLM DIGEST-MD5 CRAM-MD5 XOAUTH2 LOGIN PLAIN", {}, ["PLAIN"]),
                ("GSSAPI NTLM LOGIN", {}, ["LOGIN"]),
                ("GSSAPI CRAM-MD5", {}, ["CRAM-MD5"]),
                ("PLAIN LOGIN", {"PLAIN": "504 Not supported"}, ["PLAIN", "LOGIN"])]:
            with self.subTest(offer):
                server, said = self.send(offer, replies)
                self.assertEqual((server.logins, server.mails), (tried, 1), said)

    def test_a_wrong_password_is_tried_once_and_not_shown(self):
        server, said = self.send("PLAIN LOGIN CRAM-MD5", {"PLAIN": "535 Wrong: {}"})
        self.assertEqual((server.logins, server.mails), (["PLAIN"], 0))
        self.assertIn("535 Wrong: [hidden]", said)

    def test_names_the_offer_when_no_login_takes_a_password(self):
        server, said = self.send("GSSAPI XOAUTH2", {})
        self.assertEqual((server.logins, server.mails), ([], 0))
        self.assertIn("only GSSAPI, XOAUTH2", said)

    def test_tells_each_recipients_fate(self):
        replies = {"RCPT TO:<a@example.org>": "450-Greylisted,\r\n450 try later",
                   "RCPT TO:<c@example.org>": "550 Unknown"}
        for names, mails in [("abc", 1), ("ac", 0)]:
            with self.subTest(names):
                server, said = self.send("PLAIN", replies, to=[n + "@example.org" for n in names])
                self.assertEqual(server.mails, mails)
                self.assertIn("a@example.org was put off (450 Greylisted, try later); "
                              "c@example.org was refused (550 Unknown)", said)
