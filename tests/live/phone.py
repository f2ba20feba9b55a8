"""Headless Chromium as a phone with scripts switched off, driven through ChromeDriver."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from tests.support.harness import fetch, free_port, wait_until

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class Phone:
    WIDTH = 360

    def __init__(self, profile: Path) -> None:
        self._flags = [*FLAGS, f"--user-data-dir={profile}",
                       *(["--no-sandbox"] if os.geteuid() == 0 else [])]

    def __enter__(self) -> "Phone":
        port = free_port()
        self._url = f"http://127.0.0.1:{port}/session"
        self._driver = subprocess.Popen(["chromedriver", f"--port={port}", "--silent"])
        options = {"binary": shutil.which("chromium"), "args": self._flags,
                   "prefs": {"profile.managed_default_content_settings.javascript": 2}}
        try:
            session = wait_until(lambda: self._open(options))
        except BaseException:
            self._driver.kill()
            raise
        self._url += "/" + session["sessionId"]
        self._ask("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": {
            "width": self.WIDTH, "height": 900, "deviceScaleFactor": 1, "mobile": True}})
        return self

    def __exit__(self, *_: object) -> None:
        fetch(self._url, method="DELETE")
        self._driver.terminate()
        self._driver.wait()

    def _open(self, options: dict[str, Any]) -> Any:
        try:
            return self._ask("", {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})
        except OSError:
            return None  # The driver is not listening yet.

    def _ask(self, path: str, body: Any = None) -> Any:
        status, text, _ = fetch(self._url + path, body)
        assert status == 200, text
        return json.loads(text)["value"]

    def _element(self, selector: str) -> str:
        [found] = self._ask("/element", {"using": "css selector", "value": selector}).values()
        return f"/element/{found}"

    def visit(self, url: str) -> None:
        self._ask("/url", {"url": url})

    def click(self, selector: str) -> None:
        self._ask(self._element(selector) + "/click", {})

    def type(self, selector: str, text: str) -> None:
        self._ask(self._element(selector) + "/value", {"text": text})

    def text_of(self, selector: str) -> str:
        return self._ask(self._element(selector) + "/text")

    def width_of(self, selector: str) -> float:
        return self._ask(self._element(selector) + "/rect")["width"]
