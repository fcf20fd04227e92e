"""A protocol's deck and mat as a PDF. Lengths are millimetres."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain
from tempfile import TemporaryFile

from PIL import Image

from perception.wiring import Mat
from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.appearance.cards import card_for
from scenarios.support.errors import ScenarioError
from scenarios.support.signatures import PDF_CREATOR
from sim import Card, SimulationError
from sim.wiring import draw_sheets

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
DOTS = 10  # to a millimetre
NARROWEST_CARD = 30  # that a 720p camera reads with the whole mat in view
MOST_CARDS = 1000


def deck(protocol: Protocol) -> list[Card]:
    """Every card, as often as any one scene shows it."""
    return [card_for(stimulus, protocol) for stimulus in _stimuli(protocol)]


def _stimuli(protocol: Protocol) -> list[Stimulus]:
    needed: Counter[Stimulus] = Counter()
    for trial in protocol.trials():
        for laid in (trial.scene, [trial.reinforcer] if trial.reinforcer else []):
            needed |= Counter(stimulus._replace(place="") for stimulus in laid)
    return sorted(needed.elements(), key=lambda stimulus: (stimulus.sensor, stimulus))


def document(protocol: Protocol, paper: str, with_mat: bool) -> bytes:
    """The PDF: the sheets of the deck, and then the mat."""
    mat = Mat(protocol.places if with_mat else None)
    if mat.card[0] < NARROWEST_CARD:
        raise ScenarioError("the places lie too far apart for a mat; move them closer together")
    stimuli = _stimuli(protocol)
    if not 0 < len(stimuli) <= MOST_CARDS:
        raise ScenarioError(
            f"the deck has {len(stimuli)} cards; print a protocol with 1 to {MOST_CARDS}"
        )
    last = []
    if with_mat:
        places = sorted({stimulus.place for stimulus in protocol.stimuli()})
        if lost := [place for place in places if place not in mat.places]:
            raise ScenarioError(f"places: a declared place lies on {lost[0]}; move it half a card")
        last = [mat.draw(places, PAPERS[paper], DOTS)]
    # The person is asked for a picture by its name, which is not on its face.
    names = [each.caption if each.sensor == "picture" else None for each in stimuli]
    try:
        cards = list(zip(deck(protocol), names, strict=True))
        sheets = draw_sheets(cards, mat.card, PAPERS[paper], DOTS, protocol.name)
        return _bound(chain(sheets, last), protocol.name)
    except SimulationError as error:
        raise ScenarioError(str(error)) from error


def _bound(pages: Iterable[Image.Image], title: str) -> bytes:
    """The pages as one PDF. They are added one at a time, since each takes 25 MB."""
    with TemporaryFile() as pdf:
        for number, page in enumerate(pages):
            page.save(
                pdf,
                "PDF",
                append=number > 0,
                resolution=DOTS * 25.4,
                quality=92,
                title=title,
                creator=PDF_CREATOR,
            )
            pdf.seek(0)
        return pdf.read()
