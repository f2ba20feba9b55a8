"""A tracker in GitHub's dialect and a webhook receiver, on one loopback port."""

import json
import ssl
import threading
import time
import zlib
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit


def stamp(seconds: float) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "Loopback"

    def log_message(self, *arguments: Any) -> None:
        pass

    def reply(self, status: int, body: bytes = b"", **headers: str) -> None:
        self.send_response(status)
        for name, value in {"Content-Length": str(len(body)), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self) -> None:
        self.server.gets += 1
        (self.server.trouble or Handler.list_issues)(self)

    def list_issues(self) -> None:
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        if number := url.path.partition("/issues/")[2]:
            return self.reply(200, json.dumps(self.server.issues[int(number) - 1]).encode())
        issues = self.server.issues if url.path.endswith("/issues") else []
        found = sorted((issue for issue in issues if issue["updated_at"] >= query.get("since", "")
                        and query["state"] in ("all", issue["state"])),
                       key=lambda issue: issue["updated_at"])
        page, size = int(query.get("page", 1)), self.server.page_size
        body = json.dumps(found[(page - 1) * size:page * size]).encode()
        headers = {"ETag": f'"{zlib.crc32(body)}-{len(found)}"'}
        if page * size < len(found):
            headers["Link"] = f'<?{urlencode({**query, "page": page + 1})}>; rel="next"'
        if self.headers["If-None-Match"] == headers["ETag"]:
            return self.reply(304)
        self.server.last_answer = time.monotonic()
        self.reply(200, body, **headers)

    def do_POST(self) -> None:
        length = int(self.headers["Content-Length"])
        body = self.rfile.read(length)
        if len(body) < length:
            return None
        self.server.posts.append({"path": self.path, "body": body.decode(),
                                  "headers": dict(self.headers), "at": time.monotonic()})
        if self.server.post_trouble:
            return self.server.post_trouble(self)
        self.reply(200, b"ok")

    do_PUT = do_POST


class Loopback(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, tls: ssl.SSLContext | None = None) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.issues: list[dict[str, Any]] = []
        self.posts: list[dict[str, Any]] = []
        self.gets = 0
        self.page_size = 100
        self.last_answer = 0.0
        self.trouble: Callable[[Handler], None] | None = None
        self.post_trouble: Callable[[Handler], None] | None = None
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def handle_error(self, request: Any, client_address: Any) -> None:
        pass  # Clients are killed on purpose.

    def close(self) -> None:
        self.closing.set()
        self.shutdown()
        self.server_close()

    def source(self, **more: Any) -> dict[str, Any]:
        return {"type": "github", "url": self.url, "repo": "acme/app", "faults": True, **more}

    def channels(self) -> dict[str, Any]:
        return {"hook": {"type": "webhook", "url": self.url + "/hook"}}

    def file_bugs(self, count: int, title: str = "Crash") -> None:
        now = stamp(time.time())
        self.issues = self.issues + [
            {"number": len(self.issues) + 1 + i, "title": title, "state": "open",
             "labels": ["bug"], "created_at": now, "updated_at": now} for i in range(count)]

    def close_bugs(self) -> None:
        now = stamp(time.time())
        closed = {"state": "closed", "updated_at": now, "closed_at": now}
        self.issues = [issue if issue["state"] == "closed" else {**issue, **closed}
                       for issue in self.issues]

    def messages(self) -> list[Any]:
        return [json.loads(post["body"]) for post in self.posts]

    def events(self) -> list[str]:
        return [message["event"] for message in self.messages()]
