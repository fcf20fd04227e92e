"""Naming cards, toys and drawings in `aarr live`. The pictures and films are synthetic."""

import json
import os
import pty
import shutil
import tomllib
from pathlib import Path

import cv2
import films
import numpy as np
import pytest
from belongings import drawing, game_card, postcard, toy
from mjpeg import MjpegServer
from pictures import Photographer
from PIL import Image
from shared_sensors import shared_sensors  # noqa: F401
from terminals import playing, said

from scenarios.live.keyboard import Keyboard

SPOTS = {"sample": (0, -0.75), "left": (-1.8, 0.85), "right": (1.8, 0.85)}
SLATE = (45, 45, 50)
CARD, POST, LINE, DUCK = np.rot90(game_card()).copy(), postcard(1), drawing(1), toy(1)
SAMPLE = Path(__file__).parents[1] / "samples" / "deck-1"


def table(faces, seed=0):
    """With a lone face in the middle, and at any angle."""
    photographer = Photographer(np.random.default_rng(seed), hardship=0.3, askew=180)
    spots = SPOTS.values() if len(faces) > 1 else [(0, 0)]
    cards = list(zip(faces, spots, strict=False))
    return photographer.shoot(cards, (960, 540), SLATE, depth=3.4, clutter=False)


def folder(path, *layouts):
    path.mkdir()
    for number, faces in enumerate(layouts):
        cv2.imwrite(str(path / f"{number}.png"), table(faces, number))
    return path


def listed(deck):
    return tomllib.loads(deck.read_text("utf-8-sig"))["pictures"]


def test_what_is_named_is_a_stimulus_now_later_and_in_a_protocol(inline, tmp_path):
    folder(tmp_path / "shown", [DUCK], [CARD], [LINE], [DUCK, CARD, LINE])
    flags = "--deck", "toys.toml", "--save", "m.json"
    done = inline(
        "live", "--camera", "shown", *flags, typed='eRubber "duck"\ne\r\nZwölf\r\ne 猫\n2'
    )
    assert said(done.stdout, "Read")[-1] == 'Read  sample: Rubber "duck" | left: Zwölf | right: 猫'
    assert list(listed(tmp_path / "toys.toml")) == ['Rubber "duck"', "Zwölf", "猫"]

    folder(tmp_path / "later", [DUCK, LINE, CARD])
    again = inline("live", "--camera", "later", "--deck", "toys.toml", "--load", "m.json")
    assert 'match sample left (Rubber "duck", 猫) [trained]' in again.stdout

    phase = """
    [[phase]]
    name = "train"
    kind = "train"
    trials = [{ sample = 'Rubber "duck"', correct = "猫", foils = ["Zwölf"] }]
    """
    deck = (tmp_path / "toys.toml").read_text("utf-8")
    (tmp_path / "mine.toml").write_text(deck + phase, "utf-8")
    for known in ("toys.toml", "mine.toml"):
        (reading,) = map(
            json.loads, inline("read", "later", "--json", "--deck", known).stdout.splitlines()
        )
        assert [card["picture"] for card in reading["cards"]] == ['Rubber "duck"', "猫", "Zwölf"]
    run = json.loads(inline("run", "mine.toml", "--json").stdout)
    assert (run["world"], run["misreads"]) == ("sim", 0)


def test_a_new_picture_gets_a_name_of_its_own_and_is_known_again(inline, tmp_path):
    folder(tmp_path / "laid", [CARD, CARD, POST], [POST, LINE, CARD])
    done = inline("live", "--camera", "laid")
    assert said(done.stdout, "Read") == [
        "Read  sample: picture1 | left: picture1 | right: picture2",
        "Read  sample: picture2 | left: picture3 | right: picture1",
    ]
    assert not list(tmp_path.glob("deck*"))  # since no memory was saved


def test_a_saved_memory_keeps_its_pictures_and_no_other_inherits_their_names(inline, tmp_path):
    folder(tmp_path / "laid", [CARD, POST, LINE])
    inline("live", "--camera", "laid", "--save", "m.json", typed="1")
    assert list(listed(tmp_path / "deck-1.toml")) == ["picture1", "picture2", "picture3"]
    without = inline("live", "--camera", "laid", "--load", "m.json").stdout
    assert "give their file as --deck" in without and "sample: picture4" in without
    with_it = inline("live", "--camera", "laid", "--load", "m.json", "--deck", "deck-1.toml").stdout
    assert "(picture1, picture2) [trained]" in with_it


def test_with_labels_a_picture_is_only_offered_enrolment(inline, tmp_path):
    folder(tmp_path / "laid", [CARD])
    done = inline("live", "--camera", "laid", "--labels", "A1")
    assert "it shows a picture" in done.stdout and "press e" in said(done.stdout, "No trial")[0]
    assert "press e in `aarr live`" in inline("read", "laid").stdout


def test_a_card_that_is_not_in_the_deck_has_neither_picture_nor_text(inline, tmp_path):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    word = Photographer(np.random.default_rng(1)).face("DOG")
    folder(tmp_path / "laid", [CARD, POST, DUCK])
    cv2.imwrite(
        str(tmp_path / "laid/word.png"),
        Photographer(np.random.default_rng(1), hardship=0.2).shoot(
            [(word, (0, 0))], table=SLATE, clutter=False
        ),
    )
    lines = inline("read", "laid", "--json", "--deck", "deck.toml").stdout.splitlines()
    cards = [card for line in lines for card in json.loads(line)["cards"]]
    assert [(card["picture"], card["text"]) for card in cards] == [
        ("triangles", None),
        (None, None),
        ("duck", None),
        (None, None),
    ]


def test_a_deck_keeps_its_comments_and_files_when_a_name_is_given_again(inline, tmp_path):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    deck = tmp_path / "deck.toml"
    deck.write_bytes(b"\xef\xbb\xbf# mine\r\n" + deck.read_bytes().replace(b"\n", b"\r\n").rstrip())
    before = listed(deck)
    folder(tmp_path / "shown", [CARD], [LINE])
    done = inline("live", "--camera", "shown", "--deck", "deck.toml", typed="etwo\neduck\n")
    assert "learned of triangles does not carry over" in done.stdout
    assert "in place of the one before" in done.stdout
    assert listed(deck).keys() == {"two", "duck"} and listed(deck)["duck"] != before["duck"]
    assert "# mine" in deck.read_text() and all((tmp_path / f).exists() for f in before.values())


def test_a_protocol_is_never_written_to(inline, tmp_path):
    text = inline("show", "discrimination").stdout
    (tmp_path / "mine.toml").write_text(text)
    folder(tmp_path / "shown", [DUCK])
    inline("live", "--camera", "shown", "--deck", "mine.toml", typed="educk\n")
    assert (tmp_path / "mine.toml").read_text() == text
    assert list(listed(tmp_path / "deck-1.toml")) == ["duck"]


def test_a_name_that_is_too_long_or_a_deck_that_cannot_be_written_is_said(inline, tmp_path):
    folder(tmp_path / "shown", [DUCK], [DUCK], [DUCK])
    (tmp_path / "toys").write_text("in the way of the pictures' folder")
    typed = f"e{'x' * 999}\neduck\n"
    done = inline("live", "--camera", "shown", "--deck", "toys.toml", typed=typed)
    assert "Not enrolled: a name has 1 to" in done.stdout
    assert "duck is known until you quit, but is not saved" in done.stdout
    assert (done.returncode, said(done.stdout, "Read")) == (0, ["Read  sample: duck"])


def test_a_typed_line_can_be_corrected_and_keeps_its_case(capsys):
    chunks = [b"EDux\x7fck \xc3", b"\xa9\x1b[D\nY", b""]
    keyboard = Keyboard(iter(chunks).__next__, interactive=True)
    assert (keyboard.peek(wait=True), keyboard.take()) == ("e", "e")
    assert (keyboard.line("? "), keyboard.peek(wait=True)) == ("Duck é", "y")


@pytest.mark.slow
def test_a_film_of_a_hand_that_lays_pictures_gives_one_trial_each_and_a_video(inline, tmp_path):
    layouts = [
        {"sample": CARD, "left": "B1", "right": POST},
        {"sample": CARD, "left": POST, "right": "B1"},
    ]
    films.save(films.film(layouts, askew=15, tremble=2), tmp_path / "hands.avi")
    done = inline("live", "--camera", "hands.avi", "--video", "kept.gif", typed="2y")
    assert said(done.stdout, "Read") == [
        "Read  sample: picture1 | left: B1 | right: picture2",
        "Read  sample: picture1 | left: picture2 | right: B1",
    ]
    assert "match sample left (picture1, picture2) [trained]" in done.stdout
    with Image.open(tmp_path / "kept.gif") as kept:
        assert kept.n_frames > 50
    refused = inline("live", "--camera", "hands.avi", "--video", "kept.gif")
    assert (refused.returncode, "--overwrite" in refused.stderr) == (2, True)


@pytest.mark.slow
def test_a_toy_is_enrolled_at_a_live_camera_from_a_terminal(tmp_path):
    keys, terminal = pty.openpty()
    with (
        MjpegServer(table([])) as server,
        playing(tmp_path, "--camera", server.url, stdin=terminal) as (process, expect),
    ):
        expect("h these keys")
        os.write(keys, b"e")
        expect("Nothing stands out")
        server.show(table([DUCK]))
        expect("No trial")
        os.write(keys, b"eDuck\n")
        expect("Enrolled as Duck, and saved in deck-1.toml")
        server.show(table([DUCK, CARD, LINE], seed=1))
        assert expect("Read") == "Read  sample: Duck | left: picture1 | right: picture2\n"
        os.write(keys, b"e\nLine\nq")
        assert expect("Read") == "Read  sample: Duck | left: picture1 | right: Line\n"
        assert process.wait(30) == 0
    assert list(listed(tmp_path / "deck-1.toml")) == ["Duck", "picture1", "Line"]
    os.close(keys)
    os.close(terminal)
