"""A real `aarr play` on loopback, a client that needs no browser, and a teacher who uses one."""

import json
import signal
import ssl
import subprocess
import sys
import time
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlsplit

PATIENCE = 120  # seconds, after which a test has hung


class Play:
    def __init__(self, process):
        self.process, self.link = process, process.stdout.readline().strip()
        assert self.link, process.communicate()[1]
        self.state = {"version": 0}

    def request(self, path, body=None, **headers):
        scheme, address, *_ = urlsplit(self.link)
        if scheme == "https":  # whose certificate the test has signed itself
            trusting = ssl._create_unverified_context()
            connection = HTTPSConnection(address, timeout=PATIENCE, context=trusting)
        else:
            connection = HTTPConnection(address, timeout=PATIENCE)
        content = body if body is None or isinstance(body, bytes) else json.dumps(body)
        connection.request("GET" if body is None else "POST", path, content, headers)
        with connection.getresponse() as reply:
            return reply.status, reply.read()

    def until(self, holds):
        """The page's state, once this holds of it."""
        deadline = time.monotonic() + PATIENCE
        while True:
            self.state |= json.loads(self.request(f"/state/{self.state['version']}")[1])
            if holds(self.state):
                return self.state
            assert time.monotonic() < deadline, self.state["notice"]
            time.sleep(0.05)

    def wish(self, do, **details):
        assert self.request("/wish", {"do": do, **details})[0] == 204

    def granted(self, do, **details):
        self.wish(do, **details)
        return self.until(lambda state: state["done"] == state["asked"])

    def interrupt(self):
        """Ctrl-C. Gives the status, and all that was printed after the link."""
        self.process.send_signal(signal.SIGINT)
        printed = "".join(self.process.communicate(timeout=PATIENCE))
        assert "Traceback" not in printed, printed
        return self.process.returncode, printed


@contextmanager
def playing(folder, *arguments):
    command = [sys.executable, "-m", "scenarios", "play", "--port", "0", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            yield Play(process)
        finally:
            process.kill()


def wait(browser, condition):
    deadline = time.monotonic() + PATIENCE
    while not browser.value(condition):
        assert time.monotonic() < deadline, (condition, browser.console())
        time.sleep(0.1)


def text(browser, selector):
    return " ".join(browser.each(selector, "e.textContent"))


def settled(browser, action):
    """Do something that makes a wish, and wait until the page shows what came of it."""
    state = "import('./link.js').then(({state}) => %s)"
    wait(browser, state % "state.done > 0 && state.done === state.asked")
    before = browser.value(state % "state.done")
    action()
    wait(browser, state % f"state.done > {before} && state.done === state.asked")


def press(browser, selector):
    settled(browser, lambda: browser.click(selector))


def teach_the_story(browser):
    """Do as the page's hint says, until it is content. Gives the number of clicks."""
    for clicks in range(12):
        browser.find("#story .primary, #story li:last-child .done")
        hint = text(browser, "#hint")
        if hint.startswith("Nobody taught it"):
            return clicks
        verdicts = (f"#{word.lower()}" for word in ("Right", "Wrong") if f"press {word}" in hint)
        press(browser, next(verdicts, "#story .primary"))
    raise AssertionError(f"The story does not end: {hint}")
