"""Mail with TLS and a login, against a real Mailpit."""

import json
import os
import shutil
import unittest
from unittest import mock

from tests.live.services import Service
from tests.support.harness import SiteTest, fetch
from tests.support.mail_trial import send_test_mail


@unittest.skipUnless(shutil.which("micromamba"),
                     "Mailpit comes through micromamba, which is not installed")
class Mailpit(SiteTest):
    @classmethod
    def setUpClass(cls):
        cls.env = Service("mailpit", cls).env
        cls.enterClassContext(mock.patch.dict(os.environ, no_proxy="127.0.0.1,127.0.0.2"))

    def send(self, server, **changes):
        fetch(self.env[server + "_API"] + "/messages", method="DELETE")
        status, said = send_test_mail(self.site, **{
            "url": self.env[server + "_URL"], "tls": True, "ca_file": self.env["CA_FILE"],
            "user": self.env["LOGIN"], "password": self.env["PASSWORD"], **changes})
        self.assertNotIn(self.env["PASSWORD"], said)
        mails = json.loads(fetch(self.env[server + "_API"] + "/messages")[1])["messages"]
        return status, said, mails

    def test_mail_arrives_after_a_login(self):
        for server in ("STARTTLS", "IMPLICIT"):
            with self.subTest(server):
                status, said, mails = self.send(server)
                self.assertEqual(status, 0, said)
                self.assertEqual([(mail["To"][0]["Address"], mail["Username"]) for mail in mails],
                                 [("team@example.org", self.env["LOGIN"])])

    def test_a_refused_recipient_is_named_and_silences_no_other(self):
        _, said, mails = self.send("STARTTLS", to=["left@example.net", "team@example.org"])
        self.assertIn("left@example.net was refused (550", said)
        self.assertEqual(len(mails), 1)

    def test_a_failure_names_its_remedy(self):
        for server, changes, remedy in [
                ("STARTTLS", {"password": "a-wrong-password"}, "user, password"),
                ("IMPLICIT", {"password": "a-wrong-password"}, "user, password"),
                ("STARTTLS", {"user": None, "password": None}, "user, password"),
                ("STARTTLS", {"tls": False}, "tls"),
                ("STARTTLS", {"ca_file": None}, "ca_file"),
                ("IMPLICIT", {"ca_file": None}, "ca_file")]:
            with self.subTest(server, **changes):
                status, said, mails = self.send(server, **changes)
                self.assertEqual((status, mails), (1, []))
                self.assertIn(remedy, said)
