"""Free play, with pictures, a video file and an MJPEG server for the table."""

import os
import pty
import subprocess
import termios
import time

import pytest
from laid_cards import folder, table, video
from mjpeg import MjpegServer
from shared_sensors import shared_sensors  # noqa: F401
from terminals import playing, said

from agent import Reasoner
from perception import Frame, Sensors
from scenarios.session.scenes import describe, sensed
from scenarios.worlds.feed import Feed

PAIR = "sample: A1 | left: B1 | right: B2"


def test_piped_keys_teach_and_the_memory_answers_later_without_keys(inline, tmp_path):
    folder(tmp_path / "laid", [PAIR, "", "sample: B1", "left: B1 | right: B2"])
    taught = inline("live", "--camera", "laid", "--save", "m.json", typed="\ufeffg\x1b[C2 w\r\n1")
    assert (taught.returncode, taught.stdout.count("Robot: no response")) == (0, 3)
    again = inline("live", "--camera", "laid", "--load", "m.json", "--labels", "A1, B1,B2")
    answers = [line.strip() for line in again.stdout.splitlines() if "Robot:" in line]
    assert [answer.split("].")[0] for answer in answers] == [
        "Robot: match sample right (A1, B2) [trained",
        "Robot: wave [trained",
        "Robot: select left (B1) [trained",
    ]


def test_cards_laid_and_cleared_one_by_one_make_one_trial(inline, tmp_path):
    laying = ["sample: A1", "sample: A1 | left: B1", PAIR]
    video(tmp_path / "laid.avi", [*laying, "sample: A1", "", "sample: B2"])
    done = inline("live", "--camera", "laid.avi", "--record", "kept", typed="yn")
    assert said(done.stdout, "Read", "No trial", "Right", "Wrong") == [
        f"Read  {PAIR}",
        "Right: rewarded.",
        "Read  sample: B2",
        "Wrong: punished.",
    ]
    again = inline("live", "--camera", "kept", typed="yn")
    assert said(again.stdout, "Read", "Robot") == said(done.stdout, "Read", "Robot")


def test_a_live_table_waits_for_the_rest_of_the_cards():
    frames = [(0, "sample: A1"), (2, "sample: A1 | left: B1"), (4, PAIR)]

    class Table:
        name, live = "table", True

        def __iter__(self):
            for tenth in range(70):
                cards = [cards for since, cards in frames if since <= tenth / 10][-1]
                yield Frame(table(cards), self.name, tenth / 10, still=False)

    with Sensors() as sensors:
        feed = Feed(Table(), sensors, None, patient=True)
        finished = [(tenth, layout) for tenth in range(70) if (layout := feed.look())]
    assert [(tenth, describe(sensed(layout.reading))) for tenth, layout in finished] == [(50, PAIR)]


def test_a_loaded_subject_knows_its_cards_by_sight(inline, tmp_path):
    folder(tmp_path / "laid", ["sample: B0B | left: niño | right: ZID"])
    taught = inline(
        "live", "--camera", "laid", "--labels", "B0B,niño,ZID", "--save", "m", typed="1"
    )
    folder(tmp_path / "new", ["sample: B0B | left: niño | right: CUG"])
    assert said(inline("live", "--camera", "new").stdout, "Read") == []
    assert said(
        taught.stdout + inline("live", "--camera", "new", "--load", "m").stdout, "Read"
    ) == [
        "Read  sample: B0B | left: niño | right: ZID",
        "Read  sample: B0B | left: niño | right: CUG",
    ]


@pytest.mark.slow
def test_free_play_in_a_terminal_outlasts_a_stall_and_a_restart(tmp_path):
    keys, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    with (
        MjpegServer(table(PAIR)) as server,
        playing(tmp_path, "--camera", server.url, stdin=terminal) as (process, expect),
    ):
        expect(f"Read  {PAIR}")
        assert "match sample right (A1, B2) [guess]" in expect("Robot")
        os.write(keys, b"n1")
        expect("Wrong: punished")
        expect("Shown and rewarded: match sample left")

        server.stall()
        time.sleep(1)
        server.show(table("sample: B1"))
        assert expect("Read") == "Read  sample: B1\n"

        server.stop()
        server.show(table(PAIR))
        server.start()
        expect(f"Read  {PAIR}")
        assert "match sample left (A1, B1) [trained]" in expect("Robot")
        os.write(keys, b"ysq")
        expect("Right: rewarded")
        assert process.wait(30) == 0
    assert Reasoner.load(tmp_path / "memory-1.json").beliefs("B1")
    assert termios.tcgetattr(terminal) == before
    os.close(keys)
    os.close(terminal)


@pytest.mark.slow
def test_a_stream_that_stays_down_saves_the_memory_and_hides_the_password(tmp_path):
    with MjpegServer(table("sample: B1"), login="me:secret") as server:
        flags = ("--camera", server.url.replace("//", "//me:secret@"))
        with playing(tmp_path, *flags, stdin=subprocess.PIPE) as (process, expect):
            print("c", file=process.stdin, flush=True)
            expect("Shown and rewarded: clap")
            server.stop()
            expect("Saved to memory-1.json")
            assert "secret" not in expect("aarr: ")
            assert process.wait(30) == 2
    assert Reasoner.load(tmp_path / "memory-1.json").beliefs("B1")
