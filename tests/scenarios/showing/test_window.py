"""The real window under Xvfb: keys go in by xdotool, and the screen is read by Tesseract."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import tesserocr
from mjpeg import MjpegServer
from PIL import Image, ImageGrab, ImageOps

from agent import Reasoner
from perception.faces.text.engines import english_data
from sim import Card
from sim.window import PANEL, SIZE
from sim.wiring import draw_face

EDGE = SIZE[0] - PANEL[0]


def until(condition, seconds=40):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return found


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Desktop:
    def __init__(self, display, reader, folder):
        self._display, self._reader, self._folder = display, reader, folder
        self._env = {**os.environ, "DISPLAY": display}

    @contextmanager
    def aarr(self, *arguments):
        with subprocess.Popen(
            [sys.executable, "-m", "scenarios", *map(str, arguments), "--gui"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=self._env,
            cwd=self._folder,
        ) as self._process:
            try:
                yield self._process
            finally:
                self._process.kill()

    def window_process(self):
        listing = Path(f"/proc/{self._process.pid}/task/{self._process.pid}/children")
        (child,) = listing.read_text().split()
        return child

    def xdotool(self, *arguments):
        subprocess.run(["xdotool", *arguments], env=self._env, check=True)

    def press(self, key):
        self.xdotool("mousemove", "300", "300", "key", key)

    def grab(self):
        return ImageGrab.grab(xdisplay=self._display)

    def expect(self, *phrases):
        def shown():
            assert self._process.poll() is None, self._process.stderr.read()
            self._reader.SetImage(ImageOps.invert(self.grab().crop((EDGE, 0, *SIZE)).convert("L")))
            text = self._reader.GetUTF8Text().replace(" ", "")
            return all(phrase.replace(" ", "") in text for phrase in phrases)

        until(shown)


@pytest.fixture
def desktop(tmp_path):
    if missing := [tool for tool in ("Xvfb", "xdotool") if not shutil.which(tool)]:
        (pytest.fail if os.environ.get("AARR_CI") else pytest.skip)(f"needs {', '.join(missing)}")
    command = f"Xvfb -displayfd 1 -noreset -nolisten tcp -screen 0 {SIZE[0]}x{SIZE[1]}x24".split()
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server,
        tesserocr.PyTessBaseAPI(str(english_data()), psm=tesserocr.PSM.SINGLE_BLOCK) as reader,
    ):
        try:
            yield Desktop(f":{int(server.stdout.readline())}", reader, tmp_path)
        finally:
            server.terminate()


def lay(folder, *tables):
    """A recording: each table has a sample above two comparisons."""
    folder.mkdir()
    for number, labels in enumerate(tables):
        picture = Image.new("RGB", (640, 480), (110, 80, 60))
        for label, corner in zip(labels, [(260, 203), (50, 309), (470, 309)], strict=True):
            picture.paste(draw_face(Card(label), 120), corner)
        picture.save(folder / f"{number}.png")


@pytest.mark.slow
def test_the_keys_pace_a_run_and_change_no_result(desktop, aarr, tiny, tmp_path):
    with desktop.aarr("run", tiny, "--out", "watched", "--json") as process:
        desktop.expect("It reads", "Real time", "next phase")
        desktop.press("space")
        desktop.expect("Paused")
        still = desktop.grab()
        time.sleep(1)
        assert desktop.grab() == still

        desktop.press("Up")
        desktop.press("s")
        caption = (EDGE, 0, SIZE[0], 630)  # the panel, above the keys
        until(lambda: desktop.grab().crop(caption) != still.crop(caption))
        desktop.expect("Paused")
        desktop.press("n")
        desktop.expect("functions", "Speed")
        arms = (0, 0, EDGE, 480)  # above the cards
        before = desktop.grab().crop(arms)
        until(lambda: desktop.grab().crop(arms) != before)

        desktop.press("d")
        desktop.expect("RESULT", "baseline")
        window = desktop.window_process()
        desktop.press("q")
        out, err = process.communicate(timeout=30)
    assert (process.returncode, err, json.loads(out)["passed"]) == (0, "", True)
    assert not running(window)
    aarr("run", tiny, "--out", "plain")
    watched, plain = (tmp_path / name / "trials.csv" for name in ("watched", "plain"))
    assert watched.read_bytes() == plain.read_bytes()


@pytest.mark.slow
def test_closing_the_window_keeps_the_results_so_far(desktop, tmp_path):
    flags = "--fast-forward", "--out", "out", "--save", "memory.json", "--json"
    with desktop.aarr("run", "opposition", *flags) as process:
        desktop.expect("It reads", "Skipping")
        window = desktop.window_process()
        desktop.xdotool("search", "--name", "Bullet", "windowkill")
        out, err = process.communicate(timeout=30)
    result = json.loads(out)
    assert (process.returncode, err, result["finished"]) == (0, "", False)
    assert not running(window)
    assert result["phases"][0]["trials"] > 0
    assert (tmp_path / "out" / "report.html").stat().st_size
    assert len((tmp_path / "out" / "trials.csv").read_text().splitlines()) > 1
    Reasoner.load(tmp_path / "memory.json")


@pytest.mark.slow
def test_a_real_table_is_shown_and_the_window_dies_with_a_killed_run(desktop, aarr, tiny, tmp_path):
    aarr("run", tiny, "--world", "symbolic", "--out", "script")
    first = (tmp_path / "script" / "trials.csv").read_text().splitlines()[1].split(",")[10]
    labels = [card.split(": ")[1] for card in first.split(" | ")]
    lay(tmp_path / "table", labels)
    with desktop.aarr("run", tiny, "--camera", "table") as process:
        desktop.expect("It reads")
        panel = np.asarray(desktop.grab(), int)[:, EDGE:]
        assert (np.abs(panel - (110, 80, 60)).max(axis=2) < 8).mean() > 0.1  # the real table top
        window = desktop.window_process()
        process.kill()
        until(lambda: not running(window), 10)


@pytest.mark.slow
def test_the_window_can_be_closed_while_real_cards_are_awaited(desktop, tiny):
    with MjpegServer() as camera, desktop.aarr("run", tiny, "--camera", camera.url) as process:
        assert process.stderr.readline().startswith("Lay")
        desktop.expect("Your turn", "sample")
        desktop.press("q")
        out, err = process.communicate(timeout=30)
    assert (process.returncode, err) == (0, "")
    assert "Interrupted" in out


@pytest.mark.slow
def test_free_play_takes_its_keys_from_the_window(desktop, tmp_path):
    lay(tmp_path / "table", ["A1", "B1", "B2"])
    with desktop.aarr("live", "--camera", "table", "--save", "memory.json") as process:
        desktop.expect("Free play", "Match")
        desktop.press("y")
        desktop.expect("Rewarded", "has ended")
        desktop.press("q")
        out, err = process.communicate(timeout=30)
    assert (process.returncode, err) == (0, "")
    assert "Right: rewarded." in out
    Reasoner.load(tmp_path / "memory.json")


@pytest.mark.parametrize(
    ("command", "display", "arguments"),
    [
        ("inline", "", ["run", "opposition", "--out", "out"]),
        ("aarr", "nonsense", ["run", "opposition", "--out", "out"]),  # C code may print here
        ("inline", "", ["live", "--camera", "table"]),
    ],
)
@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_video_is_the_way_round(
    request, tmp_path, monkeypatch, command, display, arguments
):
    monkeypatch.setenv("DISPLAY", display)
    done = request.getfixturevalue(command)(*arguments, "--gui")
    assert (done.returncode, done.stdout) == (2, "")
    (line,) = done.stderr.splitlines()
    assert "display" in line
    assert "--video" in line
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("flags", "mend"),
    [
        ("--gui --world symbolic", "leave out --world"),
        ("--fast-forward", "add --gui"),
        ("--video-all", "add --video"),
        ("--video a.gif --save a.gif", "its own file"),
    ],
)
def test_flags_that_do_not_go_together_are_refused(inline, flags, mend):
    done = inline("run", "opposition", *flags.split())
    assert done.returncode == 2
    assert mend in done.stderr
