"""A real `aarr serve` on loopback, and a client that needs no browser."""

import csv
import json
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit


class Server:
    def __init__(self, folder, *arguments):
        self.folder, self.out = folder, folder / "out"
        self._command = [sys.executable, "-m", "scenarios", "serve", *map(str, arguments)]
        self.start()

    def start(self, *more):
        command = [*self._command, "--out", "out", "--port", "0", *more]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.process = subprocess.Popen(command, cwd=self.folder, **pipes)
        self.link, self.own_link = (self.process.stdout.readline().strip() for _ in range(2))
        assert self.own_link, self.process.communicate()[1]

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def stop(self):
        self.process.terminate()
        errors = self.process.communicate()[1]
        assert "Traceback" not in errors, errors
        return errors

    def request(self, path, body=None):
        connection = HTTPConnection(urlsplit(self.link).netloc, timeout=30)
        content = body if body is None or isinstance(body, bytes) else json.dumps(body)
        connection.request("GET" if body is None else "POST", path, content)
        with connection.getresponse() as reply:
            is_json = reply.headers["content-type"] == "application/json"
            return reply.status, json.load(reply) if is_json else reply.read()

    def join(self, query="", **body):
        return self.request(urlsplit(self.link).path + query, body)

    def welcome(self, query=""):
        return self.request(urlsplit(self.link).path.replace("join", "welcome") + query)[1]

    def session(self, query="", **body):
        return f"/turn/{self.join(query, **body)[1]['session']}"

    def person(self, query=""):
        return self.session(query, automated=False)

    def dashboard(self):
        return self.request(urlsplit(self.own_link).path)[1].decode()

    def take(self, session, turns=10_000):
        """Always the first option. Returns the last reply."""
        state = self.request(session)[1]
        while "trial" in state and state["turn"] <= turns:
            state = self.request(session, {"turn": state["turn"], "choice": 0, "latency_ms": 7})[1]
        return state

    def table(self, name="trials"):
        with (self.out / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))
