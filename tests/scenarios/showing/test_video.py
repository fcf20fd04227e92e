import shutil
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image, ImageSequence

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.session.captions import Caption
from scenarios.showing.encoders import Gif, Mp4
from scenarios.showing.video import SCENE, SIZE, filming, highlights
from scenarios.support.errors import ScenarioError

OLD_FILM = Path(__file__).parents[1] / "samples" / "release-0.1.0" / "film.gif"


@pytest.fixture
def episode(tiny):
    return Episode(protocols.load(tiny))


def decode(path):
    video = cv2.VideoCapture(str(path))
    while (frame := video.read()[1]) is not None:
        yield frame


@pytest.mark.slow
@pytest.mark.parametrize("name", ["new folder/run.GIF", "-a:b.mp4"])
def test_an_interrupted_film_plays_and_shows_motion(episode, tmp_path, name):
    path = tmp_path / name
    with (
        pytest.raises(KeyboardInterrupt),
        filming(path, episode) as film,
        runner.start(episode, [film]) as records,
    ):
        next(record for record in records if record.response)
        raise KeyboardInterrupt
    frames = [frame.astype(np.int16) for frame in decode(path)]
    assert frames[0].shape == (SIZE[1], SIZE[0], 3)
    assert max((abs(f - frames[0])[:, : SCENE[0]] > 60).mean() for f in frames) > 0.01
    assert (abs(frames[-1] - frames[0])[:, SCENE[0] :] > 60).mean() > 0.01


def test_an_mp4_is_what_browsers_play(tmp_path):
    import imageio_ffmpeg

    path = tmp_path / "a.mp4"
    encoder = Mp4(path, (64, 48), 12)
    encoder.add(Image.new("RGB", (64, 48), "red"), 24)
    encoder.close()
    facts, *frames = imageio_ffmpeg.read_frames(str(path))
    assert (facts["codec"], facts["pix_fmt"][:7], len(frames)) == ("h264", "yuv420p", 24)
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")


def test_a_failing_encoder_says_why(tmp_path):
    encoder = Mp4(tmp_path / "missing" / "a.mp4", (64, 48), 12)
    with pytest.raises(OSError, match="No such file"):
        encoder.add(Image.new("RGB", (64, 48)), 500)
        encoder.close()


def test_a_gif_gives_back_its_frames_and_keeps_time(tmp_path):
    rng = np.random.default_rng(1)
    frames = [np.zeros((30, 40, 3), np.uint8)]
    for x, y in rng.integers(0, 25, (10, 2)):
        frames.append(frames[-1].copy())
        frames[-1][y : y + 8, x : x + 8] = rng.integers(0, 256, 3)
    frames.append(frames[-1])
    gif = Gif(tmp_path / "a.gif", (40, 30), 12)
    for frame in frames:
        gif.add(Image.fromarray(frame), 1)
    gif.close()
    with Image.open(tmp_path / "a.gif") as image:
        read = [
            (np.array(f.convert("RGB")), f.info["duration"]) for f in ImageSequence.Iterator(image)
        ]
    assert np.array_equal([pixels for pixels, _ in read], frames)
    assert sum(duration for _, duration in read) == 1000


def test_a_short_film_has_two_trials_of_a_phase(episode):
    pace = highlights(episode.protocol)
    for phase, kind, filmed in [("train", "train", [0, 4]), ("baseline", "test", [0, 1])]:
        assert [n for n in range(20) if pace(Caption(phase=phase, kind=kind))] == filmed


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("run.avi", r"\.mp4 or \.gif"),
        ("old.gif", "--overwrite"),
        ("mine.gif", "is yours"),
        ("old.gif/run.gif", "cannot write"),
        ("folder.gif", "cannot write"),
        ("run.mp4", r"aarr-robot\[video\]"),
    ],
)
def test_bad_targets_are_refused_at_once(episode, tmp_path, monkeypatch, name, complaint):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    shutil.copy(OLD_FILM, tmp_path / "old.gif")
    Image.new("RGB", SIZE).save(tmp_path / "mine.gif")
    (tmp_path / "folder.gif").mkdir()
    with pytest.raises(ScenarioError, match=complaint), filming(tmp_path / name, episode):
        pytest.fail("the run began")


def test_a_run_that_fails_in_its_first_trial_leaves_the_old_film(episode, tmp_path):
    path = shutil.copy(OLD_FILM, tmp_path / "old.gif")
    with (
        pytest.raises(RuntimeError),
        filming(path, episode, overwrite=True) as film,
        runner.start(episode, [film]),
    ):
        film.show(Caption(phase=episode.protocol.phases[0].name))
        raise RuntimeError
    assert path.read_bytes() == OLD_FILM.read_bytes()
    assert [*tmp_path.glob("*.partial")] == []
