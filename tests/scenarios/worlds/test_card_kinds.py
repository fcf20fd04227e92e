"""Every kind of card, from a protocol through pixels: simulated, printed, checked and read."""

import csv
import json
import shutil
from pathlib import Path

import cv2
import matplotlib
import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw
from shared_sensors import shared_sensors  # noqa: F401

from perception.places.mat import Mat
from perception.wiring import Face, Gallery
from scenarios import protocols
from scenarios.episode import Episode
from scenarios.protocols.appearance.cards import card_for
from scenarios.protocols.places import STANDARD_PLACES
from scenarios.protocols.review import review
from scenarios.session.scenes import describe, sensed
from scenarios.worlds import printing, sim
from scenarios.worlds.places import TableSensors
from sim import Card
from sim.table.sheets import MARGIN
from sim.wiring import draw_face

DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
DOTS = 3  # to a millimetre
EVERY_KIND = """
format = 1
figures = ["F1", "F2"]
colors = ["blue"]
typeface = "font.ttf"

[pictures]
A1 = "A1.png"

[cards]
small = { shows = "F1", size = 0.4 }
large = { shows = "A1", size = 0.7 }
as_large = { size = 0.7 }
two = { number = 2 }
five = { shows = "F2", number = 5 }
dark = { shows = "F1", brightness = 0.1 }
pale = { brightness = 0.6 }
words = { shows = ["B1", "B2"] }
swapped = { shows = ["B2", "B1"] }
both = { shows = ["F1", "A1"] }
stop = { shows = "B1", color = "blue" }

[[phase]]
name = "all"
kind = "train"
trials = [
    { sample = "small", correct = "large", foils = ["as_large", "A1"] },
    { sample = "two", correct = "five", foils = ["dark", "pale"] },
    { sample = "words", correct = "swapped", foils = ["both", "F2"] },
    { sample = "stop", correct = "B1", foils = ["blue", "niño"], delay = 2 },
    { sample = "λόγος", correct = "ЖУК", foils = ["♞", "+"] },
]
"""
OWN_FIGURES = """
format = 1
pretraining = "equivalence"
classes = 2

[pictures]
A1 = "A1.png"
A2 = "A2.png"
B1 = "B1.png"
B2 = "B2.png"
C1 = "C1.png"
C2 = "C2.png"

[[phase]]
name = "training"
kind = "train"
trials = [{ relation = ["A-B", "A-C"] }]

[[phase]]
name = "equivalence"
kind = "test"
trials = [{ relation = ["B-C", "C-B"] }]
"""


@pytest.fixture
def write(tmp_path):
    """Saves a protocol beside a font and six line drawings on a transparent ground."""
    shutil.copy(DEJAVU, tmp_path / "font.ttf")
    for seed, name in enumerate(["A1", "A2", "B1", "B2", "C1", "C2"]):
        drawing = Image.new("RGBA", (400, 400))
        points = np.random.default_rng(seed).integers(10, 390, 14).tolist()
        ImageDraw.Draw(drawing).line(points, "navy", 3 + 3 * seed)
        drawing.save(tmp_path / f"{name}.png")

    def save(text):
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        return tmp_path / "mine.toml"

    return save


def cut_out(protocol, pdf):
    """Each card of the printed sheets."""
    width, height = Mat().card
    paper = np.array(printing.PAPERS["a4"])
    columns, rows = ((paper - 2 * MARGIN) // (width, height)).astype(int)
    corner = (paper - (columns * width, rows * height)) / 2
    sheets = [page.render(DOTS * 25.4 / 72).to_numpy() for page in pypdfium2.PdfDocument(pdf)]
    cards = {}
    for index, card in enumerate(printing.deck(protocol)):
        sheet, row, column = np.unravel_index(index, (len(sheets), rows, columns))
        left, top = (DOTS * np.add(corner, (column * width, row * height))).astype(int)
        cut = sheets[sheet][top : top + int(DOTS * height), left : left + int(DOTS * width), :3]
        cards[card] = cut.copy()
    return cards


def filmed(scene, protocol, cards):
    """The cards on a table, seen at a slant, in uneven light and not quite in focus."""
    table = np.full((540, 960, 3), (50, 80, 120), np.uint8)
    for stimulus in scene:
        card = cards[card_for(stimulus, protocol)]
        row, column = STANDARD_PLACES[stimulus.place]
        top, left = round(219 + 147 * (row - 2)), round(398 + 193 * column)
        table[top : top + card.shape[0], left : left + card.shape[1]] = card
    slant = np.array([(0.96, -0.07, 25), (0.02, 0.9, 5), (0, -1.2e-4, 1)])
    picture = cv2.warpPerspective(table, slant, (960, 540), borderMode=cv2.BORDER_REPLICATE)
    light = np.linspace(0.55, 0.95, 960)[:, None] * (0.82, 0.92, 1)
    return (cv2.GaussianBlur(picture, (0, 0), 0.8) * light).astype(np.uint8)


def displays(protocol):
    """One order of each trial's cards."""
    trials = {frozenset(card.caption for card in each.scene): each for each in protocol.trials()}
    return [display for trial in trials.values() for display in trial.displays]


def test_the_simulator_senses_every_kind_of_card_and_relation(write):
    protocol = protocols.load(write(EVERY_KIND))
    relations = set()
    with sim.start(Episode(protocol)) as world:
        for scene in displays(protocol):
            view = world.show(scene)
            assert (view.scene, view.relations) == (scene, protocol.relations(scene))
            relations |= {relation.name for relation in view.relations}
    assert relations == {"larger", "as_large", "more_numerous", "brighter"}


def test_every_kind_of_card_is_read_from_the_printed_deck(write):
    protocol = protocols.load(write(EVERY_KIND))
    cards = cut_out(protocol, printing.document(protocol, "a4", with_mat=False))
    with TableSensors(protocol, protocol.labels(), "tesserocr") as sensors:
        for scene in displays(protocol):
            reading = sensors.read(filmed(scene, protocol, cards))
            assert (sensed(reading), reading.relations) == (scene, protocol.relations(scene))


def test_a_sheet_names_its_pictures_in_the_margin_and_not_its_words(one_phase):
    def ink_beside_the_first_row(top):
        protocol = one_phase('{ sample = "A1", response = "clap" }', top=top)
        (page,) = pypdfium2.PdfDocument(printing.document(protocol, "a4", with_mat=False))
        return (page.render(DOTS * 25.4 / 72).to_numpy()[100:180, 570:, :3] < 160).any()

    assert ink_beside_the_first_row('figures = ["A1"]')
    assert not ink_beside_the_first_row("")


def test_a_reinforcer_is_printed_with_the_deck():
    protocol = protocols.load("own-reinforcers")
    reinforcers = {card_for(t.reinforcer, protocol) for t in protocol.trials() if t.reinforcer}
    assert reinforcers
    assert reinforcers <= set(printing.deck(protocol))


def test_read_knows_a_protocols_deck(write, inline, tmp_path):
    protocol = protocols.load(write(EVERY_KIND))
    cards = cut_out(protocol, printing.document(protocol, "a4", with_mat=False))
    cv2.imwrite(str(tmp_path / "table.png"), filmed(displays(protocol)[0], protocol, cards))
    line = json.loads(inline("read", "table.png", "--deck", "mine.toml", "--json").stdout)
    size = pytest.approx(0.4, abs=0.03)
    sample = {"location": "sample", "text": None, "picture": "small", "amounts": {"size": size}}
    assert line["cards"][0] == sample
    assert sum(" * sample) --> larger>" in event for event in line["events"]) == 2
    assert "small (picture, size 0." in inline("read", "table.png", "--deck", "mine.toml").stdout
    both = inline("read", "table.png", "--deck", "mine.toml", "--labels", "A1")
    assert (both.returncode, "leave one out" in both.stderr) == (2, True)


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ('typeface = "font.ttf"', "", "unreadable-label", "'♞'; name a font that has them"),
        ('"ЖУК"', '"猫"', "unreadable-label", "typeface ="),
        ("size = 0.4", "size = 0.66", "close-amounts", "size of as_large and small"),
        ("brightness = 0.1", "brightness = 0.55", "close-amounts", "brightness of dark and pale"),
        ("[pictures]", '[pictures]\nF2 = "A1.png"', "alike-pictures", "A1 and F2"),
        ("[pictures]", '[pictures]\n"+" = "white.png"', "blank-picture", "nothing on +"),
        ('"ЖУК", foils = ["♞"', '"ВОТ", foils = ["BOT"', "alike-pictures", "ВОТ and BOT"),  # noqa: RUF001
    ],
)
def test_check_warns_of_what_a_camera_would_miss(write, inline, tmp_path, old, new, code, words):
    Image.new("RGB", (50, 50), "white").save(tmp_path / "white.png")
    path = write(EVERY_KIND.replace(old, new))
    warnings = json.loads(inline("check", path, "--json").stdout)["warnings"]
    assert any(words in each["message"] for each in warnings if each["code"] == code), warnings
    assert code not in [flaw.code for flaw in review(path).for_a_run("symbolic").warnings]


def test_cards_that_differ_draw_no_warning_from_the_camera(write):
    reviewed = review(write(EVERY_KIND))
    assert reviewed.with_camera().warnings == reviewed.for_a_run("symbolic").warnings


@pytest.mark.slow
def test_a_deck_holds_300_figures_that_the_sensor_tells_apart():
    drawn = (np.asarray(draw_face(Card(picture=number), 390)) for number in range(300))
    gallery = Gallery([Face(pixels, (str(number),)) for number, pixels in enumerate(drawn)])
    assert list(gallery.lookalikes()) == []


def test_amounts_that_would_be_sensed_as_equal_are_refused_before_any_trial(write, inline):
    done = inline("run", write(EVERY_KIND.replace("size = 0.4", "size = 0.695")))
    assert (done.returncode, "would misjudge the size" in done.stderr) == (2, True)


def outcome(done):
    summary = json.loads(done.stdout)
    return summary["world"], summary["passed"], summary["misreads"]


@pytest.mark.slow
def test_a_users_own_figures_pass_in_the_simulator(write, inline):
    assert outcome(inline("run", write(OWN_FIGURES), "--json")) == ("sim", True, 0)


@pytest.mark.slow
def test_a_users_own_figures_pass_from_a_video_of_their_printed_deck(write, inline, tmp_path):
    path = write(OWN_FIGURES)
    protocol = protocols.load(path)
    inline("print", path, "--out", "deck.pdf")
    cards = cut_out(protocol, (tmp_path / "deck.pdf").read_bytes())
    inline("run", path, "--world", "symbolic", "--out", "script")
    with (tmp_path / "script" / "trials.csv").open(encoding="utf-8") as file:
        layouts = [row["cards"] for row in csv.DictReader(file)]

    scenes = {describe(trial.scene): trial.scene for trial in protocol.trials()}
    codec = cv2.VideoWriter_fourcc(*"MJPG")
    video = cv2.VideoWriter(str(tmp_path / "lesson.avi"), codec, 2, (960, 540))
    for before, layout in zip([None, *layouts], layouts, strict=False):
        # The same cards count again only after the table was cleared.
        for scene in [(), scenes[layout]] if layout == before else [scenes[layout]]:
            picture = filmed(scene, protocol, cards)
            for _ in range(3):
                video.write(picture)
    video.release()
    assert outcome(inline("run", path, "--camera", "lesson.avi", "--json")) == ("camera", True, 0)
