"""`aarr play --camera`: synthetic films and pictures through the real server."""

import shlex
import shutil
import socket
import subprocess
from pathlib import Path

import chromium
import cv2
import films
import numpy as np
import pytest
from belongings import game_card, postcard
from laid_cards import folder, table
from mjpeg import MjpegServer
from playing import playing, press, text, wait

from agent import Reasoner
from scenarios.episode import Source
from scenarios.play import browser_camera
from scenarios.play.browser_camera import MAX_FRAME, BrowserCamera
from scenarios.support.errors import ScenarioError
from scenarios.web.server import MAKE_CERTIFICATE

PAIR = "sample: A1 | left: B1 | right: B2"
# In card widths, to the right and down. They lie well off the simulated table's places.
ASKEW = {0.7 - 1.1j: "A1", -0.3 + 0.2j: "B1", 1.5 + 0.4j: "B2"}


def jpeg(pixels):
    return cv2.imencode(".jpg", pixels)[1].tobytes()


def spots(state):
    """Where the engine has the cards, from left to right."""
    cards = (pose[0] for name, pose in state["poses"].items() if name.startswith("card"))
    return sorted((complex(x, y) for x, y, z in cards if z > 0), key=lambda spot: spot.real)


def trial(play, number):
    def is_answered(state):
        numbers = [choice["number"] for choice in state["choices"]]
        return number in numbers and state["done"] == state["asked"]

    return play.until(is_answered)["choices"][-1]


def hindered(play, words):
    return play.until(lambda state: words in (state["real"]["hindrance"] or ""))


def test_only_the_newest_frame_is_kept_and_it_is_turned_as_asked():
    camera = BrowserCamera(Source("browser", mirror=True, rotate=90))
    assert "Start camera" in camera.silence
    corner = np.zeros((40, 60, 3), np.uint8)
    corner[:16, :16] = 255
    assert camera.receive("tab", jpeg(table())) and camera.receive("tab", jpeg(corner))
    pixels = next(iter(camera)).pixels
    assert (pixels.shape, pixels[-1, -1, 0] > 200, pixels[0, 0, 0] < 50) == ((60, 40, 3), 1, 1)
    assert not camera.has_frame(patience=0)


def test_a_second_tab_has_its_turn_once_the_first_falls_silent(monkeypatch):
    camera, frame = BrowserCamera(Source("browser")), jpeg(table())
    monkeypatch.setattr(browser_camera, "SILENCE", 1e6)
    assert camera.receive("first", frame)
    assert not camera.receive("second", frame)
    monkeypatch.setattr(browser_camera, "SILENCE", 0)
    assert "stopped sending" in camera.silence
    assert camera.receive("second", frame)


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"text",
        jpeg(table(PAIR))[:900],
        cv2.imencode(".png", table())[1].tobytes(),
        jpeg(np.zeros((8, 3000, 3), np.uint8)),
    ],
    ids=["empty", "text", "cut short", "PNG", "too wide"],
)
def test_what_is_no_frame_is_refused_and_claims_no_turn(body):
    camera = BrowserCamera(Source("browser"))
    with pytest.raises(ScenarioError, match="whole JPEG"):
        camera.receive("tab", body)
    assert "Start camera" in camera.silence


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--mirror"], "add --camera"),
        (["--camera", "absent.avi"], "give a picture, a video"),
        (["--camera", ""], "the source is empty"),
        (["--certificate", "absent.pem"], "No such file or directory; make one with `openssl"),
        (["--certificate", __file__], "a certificate and its key"),
    ],
)
def test_bad_arguments_are_refused_before_any_link_is_printed(inline, arguments, said):
    done = inline("play", "--no-pretraining", "--port", 0, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr


@pytest.mark.slow
def test_a_film_of_hands_is_mirrored_answered_and_taught_from(tmp_path):
    swapped = {"sample": "A1", "left": "B2", "right": "B1"}
    film = films.save(films.film([ASKEW, swapped]), tmp_path / "hands.avi")
    with playing(tmp_path, "--no-pretraining", "--camera", film) as play:
        play.wish("speed", speed="inf")
        choice = trial(play, 1)
        assert choice["cards"] == ["A1", "B1", "B2"]
        assert choice["made"] == choice["meant"] in ("match A1 with B1", "match A1 with B2")
        state = hindered(play, "waits for your word")
        left, sample, right = spots(state)
        real_sample, real_left, real_right = (spot.conjugate() for spot in ASKEW)
        shape = (real_sample - real_left) / (real_right - real_left)
        assert (sample - left) / (right - left) == pytest.approx(shape, abs=0.02)
        assert right - left == pytest.approx(0.13 * (real_right - real_left), rel=0.1)
        assert state["camera"].startswith("data:image/jpeg")

        # The page's own cards count for nothing.
        play.wish("ask", cards={"sample": "C1"})
        assert trial(play, 2)["cards"] == ["A1", "B1", "B2"]
        play.wish("show", response="left")
        choice = trial(play, 4)
        assert choice["cards"] == ["A1", "B2", "B1"]
        assert (choice["made"], choice["basis"]) == ("match A1 with B1", "trained")
        assert choice["reasons"]
        play.wish("right")
        state = hindered(play, "hands.avi has ended")
        assert [(each["first"], each["second"]) for each in state["network"]["links"]] == [
            ("A1", "B1")
        ]

        play.wish("reopen")
        assert trial(play, 5)["made"] == "match A1 with B1"
        status, printed = play.interrupt()
    assert (status, "Saved to memory-1.json" in printed) == (130, True)
    assert Reasoner.load(tmp_path / "memory-1.json").beliefs("B1")


@pytest.mark.slow
def test_a_film_in_which_a_hand_never_rests_says_so_while_it_plays_and_at_its_end(tmp_path):
    frames = films.film([ASKEW], hold=12, fidget=(0.52, 0.42))
    film = films.save(frames, tmp_path / "restless.avi")
    with playing(tmp_path, "--no-pretraining", "--camera", film) as play:
        play.wish("speed", speed="4")
        hindered(play, "keeps moving")
        assert hindered(play, "has ended with no trial")["choices"] == []


@pytest.mark.slow
def test_a_scenario_runs_between_two_pictures_and_cards_that_make_no_trial_say_why(tiny):
    pictures = folder(tiny.parent / "pictures", [PAIR, "sample: B2", "rel: A1 | s1: B1 | left: B2"])
    with playing(tiny.parent, tiny, "--camera", pictures) as play:
        play.wish("speed", speed="inf")
        state = play.until(lambda state: state["done"] and state["teaching"]["open"])
        assert state["choices"][-1]["cards"] == ["A1", "B1", "B2"]
        before = spots(state)
        play.wish("run", scenario=str(tiny), present_subject=True)
        state = play.until(lambda state: state["laid"]["cards"] == {"sample": "B2"})
        state = play.until(lambda state: state["teaching"]["open"])
        assert (state["choices"][-1]["made"], len(before), len(spots(state))) == ("wave", 3, 1)
        play.wish("go on")
        state = hindered(play, "has ended")
        assert "is unclear" in state["real"]["doubt"]
        assert len(spots(state)) == 3
        assert "There is no trial" in play.granted("ask")["notice"]["text"]


@pytest.mark.slow
def test_a_lost_stream_is_said_and_can_be_tried_again_with_nothing_forgotten(tmp_path):
    with MjpegServer(table(PAIR), login="me:secret") as server:
        address = server.url.replace("//", "//me:secret@")
        with playing(tmp_path, "--no-pretraining", "--camera", address) as play:
            play.wish("speed", speed="inf")
            trial(play, 1)
            play.granted("show", response="left")
            server.stop()
            hindered(play, "no frame")
            assert play.granted("reopen")["notice"]["fault"]
            assert "secret" not in str(play.state)
            server.start()
            play.wish("reopen")
            assert trial(play, 3)["basis"] == "trained"
            server.stall()
            assert play.interrupt()[0] == 130
    assert Reasoner.load(tmp_path / "memory-1.json").beliefs("B1")


@pytest.mark.slow
def test_frames_that_are_sent_are_checked_and_nudged_cards_are_mirrored_anew(tmp_path):
    def send_until(pixels, holds):
        def sending(state):
            assert play.request("/frame/one", jpeg(pixels))[0] == 204
            return holds(state)

        return play.until(sending)

    with playing(tmp_path, "--no-pretraining", "--camera", "browser") as play:
        hindered(play, "Start camera")
        assert "no cards are in view" in play.granted("ask")["notice"]["text"]
        assert play.request("/frame/one", b"\xff\xd8 no picture")[0] == 400
        assert play.request("/frame/one", b"", **{"Content-Length": MAX_FRAME + 1})[0] == 413
        assert play.request("/frame/one", jpeg(table()), Origin="http://example.org")[0] == 403
        play.wish("speed", speed="inf")
        before = spots(send_until(table(PAIR), lambda state: state["choices"]))
        nudged = table(PAIR).copy()
        nudged[:, :200] = np.roll(nudged[:, :200], -30, axis=0)  # the left card
        state = send_until(nudged, lambda state: spots(state)[0].imag > before[0].imag + 0.02)
        assert len(state["choices"]) == 1
        hindered(play, "stopped sending")
        assert "openssl" in play.interrupt()[1]


@pytest.fixture(scope="module")
def fake_camera(tmp_path_factory):
    """Chromium's flags for a camera that shows a synthetic film, over and over."""
    path = tmp_path_factory.mktemp("camera") / "hands.mjpeg"
    # Chromium plays such a file at 30 frames a second.
    frames = map(jpeg, films.film([ASKEW], hold=12))
    path.write_bytes(b"".join(frame * (30 // films.RATE) for frame in frames))
    flags = "--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={path}"
    return "--disable-3d-apis", *flags


def says(browser, selector, words):
    wait(browser, f"document.querySelector('{selector}').textContent.includes('{words}')")


@pytest.mark.slow
def test_a_browser_sends_its_camera_over_https_and_a_second_tab_waits(fake_camera, tmp_path):
    chromium.needed(shutil.which("openssl"), "openssl")
    subprocess.run(shlex.split(MAKE_CERTIFICATE), cwd=tmp_path, check=True, capture_output=True)
    flags = "--no-pretraining", "--camera", "browser", "--certificate", "aarr.pem"
    with (
        playing(tmp_path, *flags) as play,
        chromium.opened(*fake_camera, "--use-fake-ui-for-media-stream") as browser,
    ):
        assert play.link.startswith("https://")
        plain = play.link.replace("https", "http").rstrip("/")
        assert play.request("/wish", {"do": "save"}, Origin=plain)[0] == 403
        play.granted("speed", speed="inf")
        browser.open(play.link, 390)
        says(browser, "#hindrance", "Start camera")
        assert browser.each("#story, #cards, #deck", "e.checkVisibility()") == [False] * 3
        browser.click("#start")
        says(browser, "#answer", "it read A1, B1, B2")
        assert text(browser, "#answer").startswith("Match A1 with B")
        press(browser, "#right")
        says(browser, "#links", "A1 goes with B")
        assert browser.value("document.documentElement.scrollWidth") <= 390
        faults = [entry["message"] for entry in browser.console() if entry["level"] == "SEVERE"]
        assert [fault for fault in faults if "WebGL" not in fault] == []

        first = browser.call("/window", method="GET")
        browser.call("/window", handle=browser.call("/window/new", type="window")["handle"])
        browser.open(play.link, 1366)
        browser.click("#start")
        says(browser, "#trouble", "Another tab or device is sending")
        browser.click("#start")
        browser.call("/window", handle=first)
        browser.click("#start")
        says(browser, "#hindrance", "stopped sending")
        assert play.interrupt()[0] == 130


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--use-fake-device-for-media-stream", "--deny-permission-prompts"], "Allow it in the"),
        (["--use-fake-device-for-media-stream=device-count=0"], "has no such camera"),
    ],
)
def test_a_camera_that_is_denied_or_absent_is_said(tmp_path, flags, said):
    with (
        playing(tmp_path, "--no-pretraining", "--camera", "browser") as play,
        chromium.opened("--disable-3d-apis", *flags) as browser,
    ):
        browser.open(play.link, 1366)
        says(browser, "#hindrance", "Start camera")
        browser.click("#start")
        says(browser, "#trouble", said)
        assert text(browser, "#start") == "Start camera"


@pytest.mark.slow
def test_the_rear_camera_is_asked_for_and_another_can_be_chosen(tmp_path):
    flags = "--use-fake-device-for-media-stream=device-count=2", "--use-fake-ui-for-media-stream"
    track = "document.querySelector('video').srcObject?.getVideoTracks()[0]"
    with (
        playing(tmp_path, "--no-pretraining", "--camera", "browser") as play,
        chromium.opened("--disable-3d-apis", *flags) as browser,
    ):
        browser.open(play.link, 390)
        says(browser, "#hindrance", "Start camera")
        browser.click("#start")
        browser.find("#eye:not([hidden])")
        assert browser.value(f"{track}.getConstraints().facingMode") == "environment"
        [other] = browser.each("#cameras option:not(:checked)", "e.textContent")
        browser.click("#cameras option:not(:checked)")
        wait(browser, f"{track}?.label === '{other}'")
        browser.value(f"{track}.dispatchEvent(new Event('ended'))")
        says(browser, "#trouble", "unplugged")


@pytest.mark.slow
def test_a_page_that_is_not_secure_says_how_to_make_it_so(tmp_path):
    name = f"{socket.gethostname().lower()}.local"  # as a phone knows it, but led to loopback
    rules = f"--host-resolver-rules=MAP {name} 127.0.0.1, MAP * ~NOTFOUND"
    with (
        playing(tmp_path, "--no-pretraining", "--camera", "browser") as play,
        chromium.opened("--disable-3d-apis", rules) as browser,
    ):
        browser.open(play.link.replace("127.0.0.1", name), 390)
        says(browser, "#trouble", MAKE_CERTIFICATE)
        assert browser.each("#start", "e.hidden") == [True]


@pytest.mark.slow
def test_the_pictures_of_a_deck_are_known_and_a_new_one_is_named(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "samples" / "deck-1", tmp_path, dirs_exist_ok=True)
    layout = {"sample": game_card(), "left": postcard(1), "right": "B1"}
    film = films.save(films.film([layout]), tmp_path / "hands.avi")
    with playing(tmp_path, "--no-pretraining", "--camera", film, "--deck", "deck.toml") as play:
        play.granted("speed", speed="inf")
        assert trial(play, 1)["cards"] == ["triangles", "picture1", "B1"]
    assert "picture1" in (tmp_path / "deck.toml").read_text()
