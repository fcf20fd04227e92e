"""Users' picture files and fonts, from a protocol's folder to its cards."""

import io
import json
import os
import pickle
import re
import shutil
import struct
import subprocess
import sys
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

import pytest
from PIL import Image

from scenarios import protocols
from scenarios.protocols.attached import decoding
from scenarios.protocols.digest import digest
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError
from sim.cards import TYPEFACE

PHASE = '[[phase]]\nname = "p"\nkind = "train"\ntrials = [{ relation = "A-B" }]\n'
TABLE = "sample,comparisons,correct\n{0}a1.png,{0}b1.png {0}b2.png,{0}b1.png\n"
STUDY = "--world", "symbolic", "--subject", "random", "--json", "--out", "study"
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
reduced_once = cache(decoding.reduced)


def draw(path, size=(40, 30), format="PNG", **options):
    """Noise that is fixed by the file's name."""
    path.parent.mkdir(parents=True, exist_ok=True)
    noise = Image.frombytes("RGB", (8, 8), Random(path.name).randbytes(192))
    noise.resize(size).save(path, format, **options)
    return path.read_bytes()


def claim(path, width, height):
    """A small PNG whose header gives this size."""
    content = draw(path)
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    path.write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])


def names(protocol):
    return [[(card.place, card.name) for card in trial.scene] for trial in protocol.trials()]


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@pytest.fixture
def reducing_once(monkeypatch):
    """For tests that read one large picture many times."""
    monkeypatch.setattr(decoding, "reduced", reduced_once)


@pytest.fixture
def write(home):
    def write(*lines, top=""):
        text = "\n".join(["format = 1", "classes = 2", top, "[pictures]", *lines, PHASE])
        (home / "mine.toml").write_text(text, encoding="utf-8")
        return home / "mine.toml"

    return write


@pytest.mark.parametrize(
    "typed",
    [
        '"figures/bébé.png"',
        r"'.\figures\bébé.png'",
        r'"figures\bébé.png"',
        '" Figures / BÉBÉ.PNG "',
        r'"figures/be\u0301be\u0301.png"',
        '"../home/figures/bébé.png"',
    ],
)
def test_a_path_is_found_as_people_type_it(home, write, typed):
    content = draw(home / "figures" / "bébé.png", format="JPEG")
    reviewed = review(write(f"A1 = {typed}"))
    assert reviewed.protocol.pictures == {"A1": protocols.Picture(content)}
    assert not reviewed.warnings


def test_a_backslash_that_is_no_toml_gets_its_own_mend(write):
    with pytest.raises(ScenarioError, match="in place of each backslash"):
        protocols.load(write(r'A1 = "figures\a1.png"'))


@pytest.mark.parametrize(
    ("spoil", "code", "cause"),
    [
        (lambda path: None, "missing-picture", "is missing"),
        (lambda path: path.touch(), "unreadable-picture", "is empty"),
        (lambda path: path.mkdir(), "unreadable-picture", "is a folder"),
        (lambda path: draw(path, format="GIF"), "unreadable-picture", "neither PNG nor JPEG"),
        (lambda path: path.write_bytes(draw(path)[:200]), "unreadable-picture", "truncated"),
        (lambda path: path.write_bytes(draw(path)[:20]), "unreadable-picture", "truncated"),
        pytest.param(lambda path: os.mkfifo(path), "unreadable-picture", "pipe", marks=posix),
        pytest.param(lambda path: path.symlink_to(path), "unreadable-picture", "read", marks=posix),
    ],
)
def test_a_card_whose_picture_fails_stays_print(home, write, spoil, code, cause):
    spoil(home / "a.png")
    reviewed = review(write('A1 = "a.png"')).for_a_run("symbolic")
    (flaw,) = reviewed.warnings
    assert flaw.code == code and cause in flaw.message
    assert "A1" in reviewed.protocol.labels()


def test_a_sized_card_cannot_do_without_its_picture(write):
    with pytest.raises(ScenarioError, match=r"the card A1 needs.*is missing"):
        protocols.load(write('F = "a.png"', "[cards]", 'A1 = { shows = "F", size = 0.5 }'))


def test_nor_can_a_member_of_a_sized_set(write):
    with pytest.raises(ScenarioError, match=r"the card A1 needs.*is missing"):
        protocols.load(write('A1 = "a.png"', "[cards]", "A = { size = [0.5, 1] }"))


def test_an_analogy_names_the_picture_that_it_lacks(write):
    path = write('A1 = "a.png"', top='figures = ["A2", "B"]')
    path.write_text(path.read_text().replace('"A-B"', '"A-B", task = "analogy"'))
    with pytest.raises(ScenarioError, match="The picture of A1 is missing"):
        protocols.load(path)


def test_names_that_no_trial_shows_are_warned_of(home, write):
    draw(home / "a.png")
    lines = 'a2 = "a.png"', 'F = "a.png"', "[cards]", 'A1 = { shows = "F", size = 0.5 }'
    picture, figure = review(write(*lines, top='figures = ["B", "Q"]')).warnings
    assert picture.code == figure.code == "unused-picture"
    assert "did you mean 'A2'" in picture.message and "'Q' of figures" in figure.message


@pytest.mark.parametrize(
    ("cards", "trials"),
    [
        ("", '{ sample = "F", response = "clap", new = "F" }'),
        ('A = { shows = "F", size = [0.5, 1] }', '{ relation = "A-B", new = "A" }'),
        ('two = { shows = ["F", "F"] }', '{ sample = "two", response = "clap" }'),
        ("", '{ sample = "A1", response = "clap", reinforcer = "F" }'),
    ],
)
def test_a_figure_is_used_through_new_cards_and_others(write, cards, trials):
    path = write("[cards]", cards, top='figures = ["F", "idle"]')
    path.write_text(path.read_text().replace('{ relation = "A-B" }', trials))
    (unused,) = [flaw for flaw in review(path).warnings if flaw.code.startswith("unused")]
    assert "'idle'" in unused.message


@pytest.mark.parametrize(
    ("card", "mend"),
    [
        ("A = { size = 0.5 }", "it is a set"),
        ('A = { color = "red" }', "it is a set"),
        ("b1 = { number = 2 }", "did you mean 'B1'"),
    ],
)
def test_a_card_that_would_change_nothing_is_warned_of(write, card, mend):
    (flaw,) = review(write("[cards]", card)).warnings
    assert flaw.code == "unused-card" and mend in flaw.message


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('typeface = "arial.ttf"', "typeface stands under"),
        ('figures = ["A", "B"]', "figures stands under"),
        ('A1 = "a.png"\n"A1 " = "b.png"', "'A1' is there twice"),
    ],
)
def test_slips_among_the_pictures_are_refused(write, lines, message):
    with pytest.raises(ScenarioError, match=message):
        protocols.load(write(lines))


@pytest.mark.parametrize("typed", ["cat", "cat.png", "Cat.jpeg"])
def test_a_hidden_suffix_is_pointed_out(home, write, typed):
    draw(home / "cat.png.jpg")
    (flaw,) = review(write(f'A1 = "{typed}"')).warnings
    assert flaw.code == "missing-picture" and "did you mean 'cat.png.jpg'" in flaw.message


@pytest.mark.parametrize("side", [8_000, 12_000, 100_000])
def test_too_many_pixels_are_refused_by_the_header(home, write, side):
    claim(home / "a.png", side, side)
    with pytest.raises(ScenarioError, match=r"A1.*limit of 52,000,000 pixels"):
        protocols.load(write('A1 = "a.png"'))


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_DECK_BYTES", "MAX_DECK_PIXELS"])
def test_each_limit_holds_before_any_decoding(home, write, monkeypatch, limit):
    draw(home / "a.png", (4, 4))
    draw(home / "b.png")
    monkeypatch.setattr(decoding, limit, 1000)
    monkeypatch.delattr(decoding, "reduced")
    with pytest.raises(ScenarioError, match=r"A2.*limit of 1,000"):
        protocols.load(write('A1 = "a.png"', 'A2 = "b.png"'))


def test_a_phone_photo_is_held_small_and_upright_and_known_by_its_file(home, write, monkeypatch):
    exif = Image.Exif()
    exif[0x0112] = 6
    draw(home / "a.jpg", (4032, 3024), "JPEG", exif=exif)
    protocol = pickle.loads(pickle.dumps(protocols.load(write('A1 = "a.jpg"'))))
    held = Image.open(io.BytesIO(protocol.pictures["A1"].source))
    assert held.size == (768, 1024) and not held.getexif()
    monkeypatch.setattr(decoding, "HELD_SIDE", 500)
    assert digest(protocols.load(home / "mine.toml")) == digest(protocol)


@pytest.mark.parametrize(
    ("mode", "fill", "seen"),
    [("I;16", 128 * 257, (128, 128, 128, 255)), ("LA", (0, 0), (0, 0, 0, 0))],
)
def test_reducing_keeps_tone_and_transparency(mode, fill, seen):
    file = io.BytesIO()
    Image.new(mode, (1100, 10), fill).save(file, "PNG")
    held = Image.open(io.BytesIO(decoding.reduced(file.getvalue())))
    assert held.convert("RGBA").getpixel((5, 5)) == seen


def test_a_protocol_without_picture_files_loads_no_pillow(write):
    script = "import sys; from scenarios import protocols as p; p.load(sys.argv[1]); "
    script += "sys.exit('PIL' in sys.modules)"
    assert not subprocess.run([sys.executable, "-c", script, write(top='figures = "A"')]).returncode


@pytest.mark.parametrize("way", ["up", "absolute", pytest.param("link", marks=posix)])
def test_a_file_outside_needs_the_flag(tmp_path, home, write, inline, way):
    outside = tmp_path / "home2" / "a.png"
    content = draw(outside)
    if way == "link":
        (home / "a.png").symlink_to(outside)
    typed = {"up": r"..\home2\a.png", "absolute": outside, "link": "A.png"}[way]
    path = write(f"A1 = '{typed}'")
    refused = inline("check", path)
    assert refused.returncode == 2 and "--allow-files" in refused.stderr
    commands = ["check"], ["show"], ["run", "--world", "symbolic"], ["study", *STUDY]
    for command in commands if way == "up" else commands[:1]:  # each only passes the flag on
        few = ["--subjects", 1, "--jobs", 1] if "study" in command else []
        assert inline(*command, *few, path, "--allow-files", "home2").returncode == 0
    protocol = protocols.load(path, allow_files=str(outside.parent))
    assert protocol.pictures["A1"].source == content
    assert protocol.origin[1:] == (f"--allow-files={outside.parent}",)


def test_a_typeface_counts_by_its_content(tmp_path, home, write):
    shutil.copy(TYPEFACE, home / "font.ttf")
    protocol = protocols.load(write(top='typeface = "Font.ttf"'))
    assert os.path.samefile(protocol.typeface, home / "font.ttf")  # noqa: PTH121
    moved = protocols.load(shutil.copytree(home, tmp_path / "moved") / "mine.toml")
    assert digest(moved) == digest(protocol) != digest(replace(protocol, typeface=None))


@pytest.mark.skipif(sys.platform != "linux", reason="installs a font as Linux does")
def test_a_typeface_may_be_installed(tmp_path, write, monkeypatch):
    (tmp_path / "fonts").mkdir()
    font = shutil.copy(TYPEFACE, tmp_path / "fonts" / "Ours.ttf")
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path))
    assert protocols.load(write(top='typeface = "Ours.ttf"')).typeface == str(font)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("none.ttf", "nor installed"), ("mine.toml", "as a font"), ("../a.ttf", "--allow-files")],
)
def test_any_other_typeface_is_refused(write, typed, cause):
    with pytest.raises(ScenarioError, match=f"typeface.*{cause}"):
        protocols.load(write(top=f'typeface = "{typed}"'))


@pytest.mark.parametrize("folder", ["", "figures/", "figures\\"])
def test_a_table_keeps_its_names_and_shows_its_pictures(home, folder):
    table = home / "trials.csv"
    table.write_text(TABLE.format(folder))
    before = protocols.load(table)
    content = draw(home / folder.strip("\\") / "a1.png")
    claim(home / folder.strip("\\") / "b1.png", 9000, 9000)
    reviewed = review(table)
    assert names(reviewed.protocol) == names(before)
    assert reviewed.protocol.pictures == {f"{folder}a1.png": protocols.Picture(content)}
    too_large, missing = (note for note in reviewed.notes if "stays print" in note)
    assert "limit" in too_large and "b1.png" in too_large
    assert "missing" in missing and "b2.png" in missing
    assert not any("stays print" in guess for guess in reviewed.guesses)


def test_a_foil_keeps_its_folder_though_that_is_missing(home):
    (home / "trials.csv").write_text("sample,correct,foils\nart/a.png,art/b.png,Art/c.png\n")
    assert protocols.load(home / "trials.csv").labels() == ["Art/c.png", "art/a.png", "art/b.png"]


def test_strokes_still_part_a_list_of_files(home):
    (home / "trials.csv").write_text(TABLE.format("").replace(" ", "/"))
    assert protocols.load(home / "trials.csv").labels() == ["a1.png", "b1.png", "b2.png"]


@pytest.fixture
def pymts(home):
    (home / "config").mkdir()
    (home / "config" / "hear.csv").write_text(
        "sample;sample_sound;comp;correct_comp;img_right\n"
        "ear.png;A1.wav;B1.png:B2.png;B1.png;yes.png\near.png;A2.wav;B1.png:B2.png;B2.png;yes.png\n"
    )
    config = {"blocks": ["hear"], "criteria": [2], "repetitions": [1]}
    (home / "configData.json").write_text(json.dumps(config))
    return home


def test_pymts_pictures_are_used_but_not_a_sounds_placeholder(pymts):
    before = protocols.load(pymts)
    for name in ("ear.png", "yes.png", "b1.PNG"):
        draw(pymts / "Stimuli" / name)
    reviewed = review(pymts)
    assert list(reviewed.protocol.pictures) == ["B1"]
    assert names(reviewed.protocol) == names(before)
    assert "stimuli/B2.png" in reviewed.notes[0]
    assert protocols.load(pymts / "config" / "hear.csv").pictures == reviewed.protocol.pictures


@posix
def test_links_out_of_a_pymts_folder_refuse_nothing(tmp_path, pymts):
    draw(tmp_path / "stimuli" / "B1.png")
    (pymts / "config").rename(tmp_path / "config")
    for name in ("config", "stimuli"):
        (pymts / name).symlink_to(tmp_path / name)
    reviewed = review(pymts)
    assert not reviewed.protocol.pictures
    assert "link" in reviewed.notes[0] and "--allow-files" in reviewed.notes[1]
    assert list(protocols.load(pymts, allow_files=[tmp_path]).pictures) == ["B1"]


@pytest.mark.parametrize("out", ["home/new.toml", "new.toml", "away/new.toml"])
@pytest.mark.parametrize("source", ["home", "home/mine.toml"])
@pytest.mark.usefixtures("reducing_once")
def test_what_is_shown_is_the_same_protocol(tmp_path, pymts, write, inline, source, out):
    draw(pymts / "stimuli" / "B1.png", (1200, 900))
    draw(pymts / "b1.png")
    shutil.copy(TYPEFACE, pymts / "font.ttf")
    theirs = tmp_path / "away" / "new-files" / "B1.png"
    kept = draw(theirs)
    top = 'typeface = "font.ttf"\nfigures = "B"\npretraining = "equivalence"'
    lines = r"A1 = 'STIMULI\b1.png' # the cat", '" F " = "b1.png"', "[cards]"
    write(*lines, 'A2 = { shows = "F", number = 3 }', top=top)
    shown = inline("show", source, "--out", out)
    assert ("copied" in shown.stderr) == out.startswith("away")
    old, new = protocols.load(tmp_path / source), protocols.load(tmp_path / out)
    assert digest(replace(new, name=old.name)) == digest(old)
    assert source == "home" or "# the cat" in (tmp_path / out).read_text()
    assert theirs.read_bytes() == kept


@pytest.mark.usefixtures("reducing_once")
def test_a_study_resumes_and_notices_a_changed_picture(home, write, inline):
    draw(home / "a.png", (1200, 900))
    path = write('A1 = "a.png"')
    assert inline("study", path, *STUDY, "--subjects", 2, "--jobs", 2).returncode == 0
    resumed = inline("study", path, *STUDY, "--subjects", 3, "--jobs", 1)
    assert json.loads(resumed.stdout)["subjects"] == 3
    draw(home / "a.png", (1200, 901))
    assert "its pictures" in inline("study", path, *STUDY).stderr


def test_the_examples_of_the_manual_have_no_flaw(home):
    for name in ("cat.png", "dog.jpg"):
        draw(home / "figures" / name)
    manual = (Path(__file__).parents[3] / "docs" / "reference" / "cards.md").read_text("utf-8")
    own, amounts = re.findall(r"```toml\n(format.*?)```", manual, re.DOTALL)
    for text in (own, amounts):
        (home / "mine.toml").write_text(text)
        reviewed = review(home / "mine.toml").for_a_run("symbolic")
        assert not reviewed.warnings
    deck = reviewed.protocol.pictures
    assert deck["ten"].size == 0.5 and deck["ten"].source != deck["one"].source
    assert deck["A3"] == replace(deck["A1"], number=6)
    assert deck["B2"] == protocols.Picture(number=3, brightness=0.4)


def test_a_study_from_before_pictures_goes_on_in_print(tmp_path, pymts, inline):
    command = "study", pymts, *STUDY, "--jobs", 1, "--subjects"
    assert inline(*command, 1).returncode == 0
    draw(pymts / "stimuli" / "B1.png")
    assert "its pictures" in inline(*command, 2).stderr  # this release began it without the file
    manifest = tmp_path / "study" / "study.json"
    earlier = json.loads(manifest.read_text())
    del earlier["shows_pictures"]
    manifest.write_text(json.dumps(earlier))
    resumed = inline(*command, 2)
    assert "stay print" in resumed.stderr and json.loads(resumed.stdout)["subjects"] == 2
