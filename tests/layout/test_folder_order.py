import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from tests.layout import folder_order


def check(includes: dict[str, str]) -> tuple[int, str]:
    """The exit status and complaints for a tree whose files each include one header."""
    with tempfile.TemporaryDirectory() as root:
        for file, header in includes.items():
            path = Path(root, file)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"#include {header}\n")
        run = subprocess.run([sys.executable, folder_order.__file__], cwd=root, text=True,
                             capture_output=True)
    return run.returncode, run.stderr


class FolderOrder(unittest.TestCase):
    def test_accepts_includes_that_keep_the_order(self) -> None:
        self.assertEqual((0, ""), check({
            "policy/gaps/a.cpp": '"policy/a.hpp"',
            "estimator/a.cpp": '"policy/a.hpp"',
            "connectors/http/a.cpp": "<curl/curl.h>",
            "connectors/http/b.cpp": '"connectors/base/a.hpp"',
            "daemon/config/a.cpp": '"daemon/environment.hpp"',
            "daemon/store/a.cpp": "<nlohmann/json.hpp>",
            "daemon/cli/commands/a.cpp": '"daemon/service/a.hpp"',
            "daemon/main.cpp": '"daemon/cli/a.hpp"',
        }))

    def test_refuses_each_breach(self) -> None:
        for file, header, complaint in [
            ("policy/a.cpp", '"estimator/a.hpp"', "policy may not include estimator"),
            ("policy/a.cpp", "<daemon/a.hpp>", "policy may not include daemon"),
            ("policy/a.cpp", '"../daemon/a.hpp"', "from the root"),
            ("estimator/a.hpp", '"connectors/a.hpp"', "estimator may not include connectors"),
            ("connectors/a.cpp", '"policy/a.hpp"', "connectors may not include policy"),
            ("connectors/a.cpp", '"daemon/environment.hpp"', "connectors may not include daemon"),
            ("connectors/base/a.cpp", '"connectors/event.hpp"', "nothing else of connectors"),
            ("connectors/base/a.cpp", "<curl/curl.h>", "no libcurl"),
            ("daemon/web/a.cpp", '"daemon/service/a.hpp"', "web comes before service"),
            ("daemon/environment.hpp", '"daemon/config/a.hpp"', "comes before config"),
            ("daemon/misc/a.cpp", "<string>", "has no place"),
            ("daemon/advisor/a.cpp", '"connectors/base/json_fields.hpp"', "no JSON"),
            ("daemon/advisor/a.hpp", "<nlohmann/json_fwd.hpp>", "no JSON"),
        ]:
            with self.subTest(file=file, header=header):
                status, complaints = check({file: header})
                self.assertEqual(1, status)
                self.assertRegex(complaints, f"^{file}:.*{complaint}")

    def test_refuses_a_circle_among_connectors(self) -> None:
        status, complaints = check({
            "connectors/files/a.cpp": '"connectors/sources/polling/a.hpp"',
            "connectors/sources/polling/a.cpp": '"connectors/sources/a.hpp"',
            "connectors/sources/a.cpp": '"connectors/files/a.hpp"',
        })
        self.assertEqual(1, status)
        self.assertIn("connectors/sources -> connectors/files", complaints)
