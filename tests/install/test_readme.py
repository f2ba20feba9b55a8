"""The README's two commands, on the last commit, as a new user would run them."""

import re
import unittest

from tests.install.bare import BareDebian, needs_root, output_of
from tests.support.harness import ROOT


def follow_the_readme(suite, test):
    debian = BareDebian(suite, test)
    output_of("git", "clone", "--bare", ROOT, debian.root / "srv/regroup.git")
    debian.run("git clone file:///srv/regroup.git /root/regroup")
    demo = debian.run("cd /root/regroup && ./dev demo")
    test.assertIn("Coordinate now: billing-demo", demo)
    tests = debian.run("cd /root/regroup && ./dev test")
    test.assertIn("100% tests passed", tests)
    test.assertEqual(re.findall(r".*pp:\d+:\d+: warning: .*", demo + tests), [])


@needs_root
class ReadmeOnDebian12(unittest.TestCase):
    def test_the_demo_and_the_tests_pass_without_a_warning(self):
        follow_the_readme("bookworm", self)


@needs_root
class ReadmeOnDebian13(unittest.TestCase):
    def test_the_demo_and_the_tests_pass_without_a_warning(self):
        follow_the_readme("trixie", self)
