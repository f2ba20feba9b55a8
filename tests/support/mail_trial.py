"""Tries a mail channel as a user would."""

from typing import Any

from tests.support.harness import THRESHOLD_OF_FIVE, Site


def send_test_mail(site: Site, **keys: Any) -> tuple[int, str]:
    """The exit status, and the output on one line. A key that is None is left out."""
    channel = {"type": "email", "from": "regroup@example.org", "to": "team@example.org", **keys}
    site.configure(
        channels={"mail": {key: value for key, value in channel.items() if value is not None}},
        projects={"app": {**THRESHOLD_OF_FIVE, "notify": ["mail"]}})
    done = site.run("check", "--send-test")
    return done.returncode, " ".join((done.stdout + done.stderr).split())
