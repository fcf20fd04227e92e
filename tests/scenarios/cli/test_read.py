import json
import signal
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest
from click.testing import CliRunner
from mjpeg import MjpegServer
from pictures import Photographer
from PIL import Image
from shared_sensors import shared_sensors  # noqa: F401

from scenarios.cli.commands.read import command

TRIAL = {"sample": "A1", "left": "B1", "right": "B2"}


def photograph(scene):
    return Photographer(np.random.default_rng(1), hardship=0.2).trial(scene, size=(640, 480))


def read(*arguments):
    return CliRunner().invoke(command, arguments, catch_exceptions=False)


def layouts(output):
    lines = map(json.loads, output.splitlines())
    return [{card["location"]: card["text"] for card in line["cards"]} for line in lines]


@pytest.fixture(scope="module")
def trial_photograph():
    return photograph(TRIAL)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, trial_photograph):
    monkeypatch.chdir(tmp_path)
    cv2.imwrite("table.jpg", trial_photograph)


def test_a_picture_is_one_json_line():
    cv2.imwrite("one.png", photograph({"sample": "A1"}))
    assert json.loads(read("one.png", "--json").stdout) == {
        "source": "one.png",
        "cards": [{"location": "sample", "text": "A1"}],
        "events": ["<(sample * A1) --> (loc * ocr)>. :|:"],
    }


def test_a_card_outside_the_labels_is_unknown():
    lines = read("table.jpg", "--labels", "A1, B1,").stdout.splitlines()
    assert lines[:3] == ["table.jpg", "  sample  A1", "  left    B1"]
    assert lines[3].startswith("  right   ? ")


def test_a_mirrored_and_turned_picture_is_set_upright():
    cv2.imwrite("odd.png", np.rot90(photograph(TRIAL))[:, ::-1])
    assert layouts(read("odd.png", "--json", "--mirror", "--rotate", "90").stdout) == [TRIAL]


def test_bad_files_do_not_stop_a_batch(tmp_path):
    (tmp_path / "bad.jpg").write_text("no pixels")
    result = read("--json", "gone.png", ".", "table.jpg")
    assert result.exit_code == 2 and layouts(result.stdout) == [TRIAL, TRIAL]
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == ["gone.png", "bad.jpg"]


def test_annotations_replace_neither_a_source_nor_each_other(tmp_path):
    original = (tmp_path / "table.jpg").read_bytes()
    assert read("table.jpg", "table.jpg", "--annotate", ".").exit_code == 0
    assert (tmp_path / "table.jpg").read_bytes() == original
    for name in ("table-2.jpg", "table-3.jpg"):
        assert (cv2.absdiff(cv2.imread(name), cv2.imread("table.jpg")) > 60).sum() > 1000


def test_a_video_gives_a_line_for_each_layout():
    scenes = [TRIAL, TRIAL | {"sample": "A2"}]
    writer = cv2.VideoWriter("film.avi", cv2.VideoWriter.fourcc(*"MJPG"), 10, (640, 480))
    for picture in map(photograph, scenes):
        for _ in range(10):
            writer.write(picture)
    writer.release()
    output = read("film.avi", "--json").stdout
    assert layouts(output) == scenes
    assert [json.loads(line)["time"] for line in output.splitlines()] == [0.5, 1.5]


@pytest.mark.slow
def test_a_stream_is_read_until_ctrl_c_and_its_password_is_kept(tmp_path):
    with MjpegServer(photograph(TRIAL), login="me:hunter2") as server:
        address = server.url.replace("//", "//me:hunter2@")
        arguments = [sys.executable, "-m", "scenarios", "read", address, "--json", "--annotate=out"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(arguments, **pipes) as aarr:
            try:
                line = aarr.stdout.readline()
                aarr.send_signal(signal.SIGINT)
                _, errors = aarr.communicate(timeout=20)
            finally:
                aarr.kill()  # or a failure would wait for it for ever
    assert aarr.returncode == 130 and layouts(line) == [TRIAL]
    assert "hunter2" not in line + errors + str(list(tmp_path.rglob("*")))


def save_pages(name, **options):
    scenes = [{"sample": label} for label in ("A1", "B2")]
    first, second = (Image.fromarray(photograph(scene)[..., ::-1]) for scene in scenes)
    first.save(name, save_all=True, append_images=[second], **options)
    return scenes


@pytest.mark.parametrize("name", ["scan.tif", "film.gif", "film.png", "film.webp"])
def test_every_page_is_read_and_numbered(name):
    scenes = save_pages(name)
    done = read(name, "--json", "--annotate", "seen")
    assert (layouts(done.stdout), done.exit_code) == (scenes, 0)
    assert [json.loads(line)["page"] for line in done.stdout.splitlines()] == [1, 2]
    assert Path("seen", f"{Path(name).stem}-page-2.jpg").exists()


def test_the_second_picture_in_a_phones_jpeg_is_no_page():
    scenes = save_pages("phone.jpg", format="MPO")
    assert layouts(read("phone.jpg", "--json").stdout) == scenes[:1]


def test_a_damaged_page_is_named_and_the_folder_goes_on():
    scenes = save_pages("scan.tif")
    Path("scan.tif").write_bytes(Path("scan.tif").read_bytes()[:-5_000])
    done = read(".", "--json")
    assert (layouts(done.stdout), done.exit_code) == ([scenes[0], TRIAL], 2)
    assert "scan.tif, page 2: is truncated" in done.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [("scan.pdf", "is a PDF"), ("scan.eps", "a document"), ("scan.tga", "single frame")],
)
def test_what_is_neither_photograph_nor_film_is_refused_with_its_cause(name, cause):
    Image.open("table.jpg").save(name)
    done = read(name)
    assert (done.exit_code, done.stdout, cause in done.stderr) == (2, "", True)
