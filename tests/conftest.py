import os
import signal
from tempfile import TemporaryDirectory

import pytest

from scenarios import protocols
from scenarios.study.processes import ONE_THREAD
from scenarios.support.process import collect_rarely


def pytest_configure(config):
    if not hasattr(config, "workerinput"):  # the workers inherit it, and so share one adult
        cache = TemporaryDirectory(prefix="aarr-cache-")
        config.add_cleanup(cache.cleanup)
        os.environ["AARR_CACHE"] = cache.name
    # As in a study's worker: there is a process on every core, and more threads only spin.
    os.environ.update(ONE_THREAD)
    collect_rarely()
    # A script's background job ignores Ctrl-C, and so would every command that a test interrupts.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def load_text(tmp_path):
    def load(text):
        path = tmp_path / "mine.toml"
        path.write_text(text, encoding="utf-8")
        return protocols.load(path)

    return load
