"""Headless Chromium with scripts switched off, driven through ChromeDriver."""

import base64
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


class Browser:
    def __init__(self, profile: Path) -> None:
        self._flags = [*FLAGS, f"--user-data-dir={profile}",
                       *(["--no-sandbox"] if os.geteuid() == 0 else [])]

    def __enter__(self) -> "Browser":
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
        # One step, because a form's answer may replace the page between finding and reading.
        return self.evaluate(f"document.querySelector({json.dumps(selector)})?.innerText ?? ''")

    def _command(self, name: str, **params: Any) -> Any:
        return self._ask("/goog/cdp/execute", {"cmd": name, "params": params})

    def resize(self, width: int, dark: bool = False) -> None:
        self._command("Emulation.setDeviceMetricsOverride", width=width, height=740,
                      deviceScaleFactor=1, mobile=False)
        self._command("Emulation.setScrollbarsHidden", hidden=True)
        self._command("Emulation.setEmulatedMedia", features=[
            {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}])

    def evaluate(self, script: str) -> Any:
        """Runs in the debugger, so the page's own scripts stay switched off."""
        answer = self._command("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def screenshot(self, path: Path) -> None:
        size = self._command("Page.getLayoutMetrics")["cssContentSize"]
        clip = {**size, "height": min(size["height"], 6000), "scale": 1}
        shot = self._command("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)
        path.write_bytes(base64.b64decode(shot["data"]))
