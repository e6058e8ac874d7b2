"""The grader as a real process, and small servers that stand for the other side. All on loopback."""

import json
import os
import socket
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import httpx

from benchmarks.rush import server_process
from tests.web.small_course import SECRET


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def real_server(assignment, data, port=0, secret=SECRET):
    """Gives a client, with the process as `.process` and its output's file as `.log`."""
    log = data.with_name(f"server-{os.urandom(4).hex()}.log")
    with (
        server_process(assignment, data, secret, log, port) as (process, port),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=90, trust_env=False) as client,
    ):
        client.process, client.log = process, log
        yield client


@dataclass
class Call:
    method: str
    path: str
    query: dict
    headers: object
    body: bytes

    @property
    def form(self):
        return dict(parse_qsl(self.body.decode()))


class Peer:
    """Subclasses give `answer(call) -> (status, HTML text or JSON value)`. A failed assertion is a 400."""

    def __init__(self):
        self.calls, self.complaints = [], []
        peer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url, body = urlsplit(self.path), self.rfile.read(int(self.headers.get("content-length", 0)))
                status, content = peer._answer(
                    Call(self.command, url.path, dict(parse_qsl(url.query)), self.headers, body)
                )
                if status is None:
                    return  # the answer is lost on its way
                self.send_response(status)
                is_page = isinstance(content, str)
                self.send_header(
                    "content-type", "text/html; charset=utf-8" if is_page else "application/json"
                )
                self.end_headers()
                self.wfile.write((content if is_page else json.dumps(content)).encode())

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def _answer(self, call):
        self.calls.append(call)
        try:
            return self.answer(call)
        except Exception as error:
            self.complaints.append(f"{call.path}: {error!r}")
            return 400, repr(error)

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()
        assert self.complaints == []
