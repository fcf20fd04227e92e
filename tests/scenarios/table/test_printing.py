"""The round trip: print, cut out, lay, photograph and read."""

from functools import cache

import cv2
import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from shared_sensors import shared_sensors  # noqa: F401

from perception import Sensors
from perception.places.mat import HEIGHT, STANDARD, WIDTH, Mat
from scenarios import protocols
from scenarios.cli import aarr
from scenarios.protocols.model import Phase, Protocol, Stimulus, Trial
from scenarios.protocols.places import STANDARD_PLACES, Position
from scenarios.support.errors import ScenarioError
from scenarios.worlds import printing
from sim.table.sheets import MARGIN

DOTS = 4  # to a millimetre
SCENE = {"rel": "OPPOSITE", "sample": "A1", "left": "A1", "middle": "red", "right": "B2"}


def protocol_of(scene, places=None):
    cards = tuple(Stimulus(p, n, "color" if n == "red" else "ocr") for p, n in scene.items())
    phase = Phase("only", "test", (Trial(cards, None),), 1, None, 1, 0, 0, *[False] * 4)
    return Protocol("trip", "", (phase,), places or {})


def lay(scene, places=None, paper="a4", on_mat=True):
    """The table from above, with each card cut from the printed sheet."""
    protocol, mat = protocol_of(scene, places), Mat(places)
    pdf = pypdfium2.PdfDocument(printing.document(protocol, paper, with_mat=True))
    sheet, table = (page.render(DOTS * 25.4 / 72).to_numpy()[..., :3].copy() for page in pdf)
    if not on_mat:
        table[:] = (50, 80, 120)
    # The outermost cut marks tell where the cards begin.
    ink = sheet.max(axis=2) < 170
    left = np.flatnonzero(ink.any(axis=0))[0] + 7 * DOTS
    top = np.flatnonzero(ink[:, left - 5 * DOTS])[0]
    width, height = np.multiply(mat.card, DOTS)
    columns = int((printing.PAPERS[paper][0] - 2 * MARGIN) // mat.card[0])
    names = [card.text or card.color for card in printing.deck(protocol)]
    origin = (table.shape[1::-1] - np.multiply((WIDTH, HEIGHT), DOTS)) / 2
    for place, name in scene.items():
        row, column = divmod(index := names.index(name), columns)
        names[index] = None
        face = sheet[top + int(row * height) :, left + int(column * width) :]
        x, y = (origin + np.multiply(mat.places[place], DOTS) - (width / 2, height / 2)).astype(int)
        table[y : y + int(height), x : x + int(width)] = face[: int(height), : int(width)]
    return table


@cache
def noise():
    return np.random.default_rng(1).normal(0, 3, (720, 1280, 1))


def photograph(table, degrees):
    """A noisy 720p picture, at a slant, in warm and uneven light."""
    height, width = table.shape[:2]
    pose = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 0.55)
    pose[:, 2] -= (width / 2, height / 2)
    camera = np.array([(1, 0, 640), (0, 1, 345), (0, 0, 1)]) @ [
        (1, 0, 0),
        (0, 0.85, 0),
        (0, -4e-4, 1),
    ]
    warp = camera @ np.vstack([pose, (0, 0, 1)])
    picture = cv2.warpPerspective(table, warp, (1280, 720), borderValue=(50, 80, 120))
    light = np.linspace(0.55, 0.95, 1280)[:, None] * (0.82, 0.92, 1)
    lit = cv2.GaussianBlur(picture, (0, 0), 0.8) * light
    return (lit + noise()).clip(0, 255).astype(np.uint8)


def seen(picture, **options):
    with Sensors(["OPPOSITE", "SAME", "A1", "B1", "B2"], **options) as sensors:
        return [(card.location, card.text or card.color) for card in sensors.read(picture).cards]


@pytest.fixture(scope="module")
def table():
    return lay(SCENE)


@pytest.mark.parametrize("degrees", [180, 270, 140])
def test_places_on_the_mat_are_right_from_any_side(table, degrees):
    assert seen(photograph(table, degrees)) == list(SCENE.items())


def in_shadow(picture, degrees):
    """With a hard edge through the middle of the sample."""
    y, x = np.mgrid[:720, :1280]
    way = np.radians(degrees)
    beyond = (x - 640) * np.cos(way) + (y - 345) * np.sin(way)
    return (picture * (1 - 0.55 * np.clip(beyond / 3, 0, 1))[..., None]).astype(np.uint8)


@pytest.mark.parametrize("on_mat", [False, True])
def test_the_printed_deck_is_read_under_a_hard_shadow(on_mat):
    scene = {"sample": "A1", "left": "B1", "right": "B2"}
    picture = photograph(lay(scene, on_mat=on_mat), 3)
    for degrees in (10, 100, 215, 325):
        assert seen(in_shadow(picture, degrees)) == list(scene.items()), degrees


@pytest.mark.parametrize("sample", ["C2", "Y1"])
def test_a_shadow_between_two_glyphs_does_not_halve_the_label(sample):
    scene = {"sample": sample, "left": "B1", "right": "B2"}
    picture = in_shadow(photograph(lay(scene, on_mat=False), 3), 171)
    with Sensors() as sensors:
        assert [card.text for card in sensors.read(picture).cards] == list(scene.values())


def test_a_shadow_on_the_cleared_table_is_no_card():
    picture = photograph(np.full((840, 1188, 3), (50, 80, 120), np.uint8), 3)
    for degrees in (70, 130, 250):
        assert seen(in_shadow(picture, degrees)) == [], degrees


def test_a_marker_may_be_covered(table):
    covered = cv2.circle(table.copy(), (130, 90), 70, (120, 150, 200), -1)
    assert seen(photograph(covered, 200)) == list(SCENE.items())


def test_a_mirrored_mat_is_put_right(table):
    picture = photograph(table, 20)[:, ::-1].copy()
    assert seen(picture) == list(SCENE.items())
    with Sensors() as sensors:
        assert sensors.read(picture).mirrored


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_markers_and_words_of_half_a_mat_are_no_cards(table, mirrored):
    picture = photograph(table, 0)[230:]
    assert seen(picture[:, :: -1 if mirrored else 1].copy()) == list(SCENE.items())


def test_outlines_are_in_the_pixels_of_the_frame(table):
    picture = photograph(table, 180)
    with Sensors() as sensors:
        (red,) = (card for card in sensors.read(picture).cards if card.color)
    x, y = np.mean(red.outline, axis=0).astype(int)
    assert picture[y, x, 2] > 3 * int(picture[y, x, 0])


@pytest.fixture(scope="module")
def bare_mat():
    pdf = pypdfium2.PdfDocument(printing.document(protocol_of(SCENE), "a4", with_mat=True))
    return pdf[1].render(DOTS * 25.4 / 72).to_numpy()[..., :3].copy()


@pytest.mark.parametrize("laid", [{}, {"right": "B2"}])
def test_empty_places_are_no_cards(table, bare_mat, laid):
    bare = bare_mat.copy()
    if laid:
        bare[:, 840:] = table[:, 840:]
    assert seen(photograph(bare, 10)) == list(laid.items())


def test_without_the_mat_places_come_from_the_layout():
    table = lay(SCENE, paper="letter", on_mat=False)
    assert seen(photograph(table, 4)) == list(SCENE.items())


def test_declared_places_are_known_only_to_sensors_of_that_mat():
    places = {"s1": Position(2, -2), "s2": Position(2, 2)}
    scene = {"s1": "B1", "sample": "A1", "s2": "B2"}
    picture = photograph(lay(scene, places), 90)
    assert seen(picture, mat=places) == list(scene.items())
    assert {place for place, _ in seen(picture)} == {None}


def test_the_standard_mat_has_the_places_of_the_protocols():
    assert STANDARD == STANDARD_PLACES


def test_places_too_far_apart_are_refused():
    with pytest.raises(ScenarioError, match="too far apart"):
        printing.document(protocol_of({"far": "A1"}, {"far": Position(2, 20)}), "a4", True)


def test_the_command_replaces_only_its_own_files(tmp_path):
    out = tmp_path / "cards.pdf"

    def run(*flags):
        return CliRunner().invoke(aarr, ["print", "opposition", "--out", str(out), *flags])

    out.write_bytes(b"%PDF my thesis")
    assert "is yours" in str(run("--overwrite").exception)
    assert out.read_bytes() == b"%PDF my thesis"
    out.unlink()
    assert run("--overwrite").exit_code == 0
    result = run("--no-pretraining", "--paper", "Letter", "--mat")
    cards = printing.deck(protocols.load("opposition").without_pretraining())
    assert f"{len(cards)} cards and a mat" in result.output
    sizes = [tuple(map(round, page.get_size())) for page in pypdfium2.PdfDocument(out)]
    assert sizes == [(612, 792), (792, 612)]
    out.write_bytes(out.read_bytes() + b"\n9 0 obj (a remark) endobj\n%%EOF\n")
    assert "is yours" in str(run().exception)
