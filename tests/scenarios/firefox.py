"""A second browser engine. Firefox takes WebDriver's commands by its Marionette protocol."""

import json
import shutil
import socket
import subprocess
from contextlib import contextmanager

from chromium import needed
from visiting import until

PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}


class Browser:
    """As much of `chromium.Browser` as a participant needs."""

    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self.call("NewSession", acceptInsecureCerts=True, timeouts={"implicit": 30_000})

    def call(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error, error
        return result.get("value") if result else None

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def open(self, address):
        self.call("Navigate", url=address)

    def value(self, expression):
        return self.call("ExecuteScript", script=f"return {expression}", args=[])

    def each(self, selector, expression):
        return self.value(f"[...document.querySelectorAll('{selector}')].map(e => {expression})")

    def find(self, selector):
        return next(iter(self.call("FindElement", using="css selector", value=selector).values()))

    def click(self, selector):
        self.call("ElementClick", id=self.find(selector))


@contextmanager
def opened(profile):
    binary = needed(shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox")
    profile.mkdir()
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [binary, "--headless", "--marionette", "--no-remote", "--profile", profile]
    port = profile / "MarionetteActivePort"
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            until(lambda: port.exists() and port.read_text())
            with socket.create_connection(("127.0.0.1", int(port.read_text())), 60) as connection:
                yield Browser(connection.makefile("rwb"))
        finally:
            process.terminate()
