"""A real browser, for the report and for the pages of `aarr serve` and `aarr play`."""

import base64
import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest

SOFTWARE_WEBGL = "--use-angle=swiftshader", "--enable-unsafe-swiftshader"


class Browser:
    """As much of the WebDriver protocol as these tests need."""

    def __init__(self, port, binary, more_flags):
        self._connection, self._path = HTTPConnection("127.0.0.1", port, timeout=60), "/session"
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"]
        flags += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"]
        wanted = {
            "goog:chromeOptions": {"binary": binary, "args": [*flags, *more_flags]},
            "goog:loggingPrefs": {"browser": "ALL"},
            "acceptInsecureCerts": True,  # a test's proxy signs its own
            "timeouts": {"implicit": 30_000},
        }
        self._path += "/" + self.call("", capabilities={"alwaysMatch": wanted})["sessionId"]

    def call(self, path, method="POST", **body):
        self._connection.request(method, self._path + path, json.dumps(body))
        response = self._connection.getresponse()
        value = json.load(response)["value"]
        assert response.status == 200, value
        return value

    def devtools(self, command, **parameters):
        return self.call("/goog/cdp/execute", cmd=command, params=parameters)

    def open(self, path, width, height=800):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.devtools("Emulation.setDeviceMetricsOverride", **size)
        self.call("/url", url=path if isinstance(path, str) else path.as_uri())

    def value(self, expression):
        return self.call("/execute/sync", script=f"return {expression}", args=[])

    def each(self, selector, expression):
        return self.value(f"[...document.querySelectorAll('{selector}')].map(e => {expression})")

    def find(self, selector):
        """Waits for it to appear."""
        found = self.call("/element", using="css selector", value=selector)
        return f"/element/{next(iter(found.values()))}"

    def click(self, selector):
        self.call(f"{self.find(selector)}/click")

    def enter_frame(self, index):
        self.call("/frame", id=index)

    def press(self, key):
        strokes = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        self.call("/actions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def type(self, selector, text):
        self.call(f"{self.find(selector)}/value", text=text)

    def drag(self, *points):
        """Press the mouse at the first point, and let it go at the last."""
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [first, down, *rest, up]}
        self.call("/actions", actions=[mouse])

    def screenshot(self):
        return base64.b64decode(self.call("/screenshot", method="GET"))

    def console(self):
        return self.call("/se/log", type="browser")


def needed(tool, name):
    """The tool, if it was found. In CI its lack is a failure."""
    if not tool:
        give_up = pytest.fail if "AARR_CI" in os.environ else pytest.skip
        give_up(f"needs {name}")
    return tool


@contextmanager
def opened(*flags):
    binary = needed(shutil.which("chromium"), "Debian's chromium")
    driver = needed(shutil.which("chromedriver"), "Debian's chromium-driver")
    with subprocess.Popen([driver, "--port=0"], stdout=subprocess.PIPE, text=True) as process:
        try:
            lines = (re.search(r"successfully on port (\d+)", line) for line in process.stdout)
            browser = Browser(int(next(filter(None, lines))[1]), binary, flags)
            yield browser
            browser.call("", method="DELETE")
        finally:
            process.terminate()
