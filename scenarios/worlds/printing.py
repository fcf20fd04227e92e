"""A protocol's deck and mat as a PDF. Lengths are millimetres."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, product
from tempfile import TemporaryFile

from PIL import Image

from perception.wiring import Mat
from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.appearance.cards import card_for
from scenarios.support.errors import ScenarioError, a_few
from scenarios.support.signatures import PDF_CREATOR
from sim import Card, SimulationError
from sim.wiring import CARD_HEIGHT, draw_sheets, sentence_size

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
DOTS = 10  # to a millimetre
NARROWEST_CARD = 30  # that a 720p camera reads with the whole mat in view
MOST_CARDS = 1000
LEAST_TYPE = 2.8  # of a sentence: 8 points


def deck(protocol: Protocol) -> list[Card]:
    """Every card, as often as any one scene shows it to any subject."""
    return [card_for(stimulus, protocol) for stimulus in _stimuli(protocol)]


def _stimuli(protocol: Protocol) -> list[Stimulus]:
    needed: Counter[Stimulus] = Counter()
    for trial in protocol.trials():
        for laid in (trial.scene, *([card] for card in trial.following)):
            needed |= Counter(stimulus._replace(place="") for stimulus in laid)
    groups = {name: group for group in protocol.counterbalanced for name in group}
    for stimulus, copies in list(needed.items()):  # as any other subject would have it
        for names in product(*(groups.get(name, [name]) for name in stimulus.names)):
            if len(set(names)) == len(set(stimulus.names)):
                peer = stimulus.renamed(names)
                needed[peer] = max(needed[peer], copies)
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
    names = [each.caption if _hides_name(each, protocol) else None for each in stimuli]
    try:
        cards = list(zip(deck(protocol), names, strict=True))
        size = _card_size(protocol, stimuli, mat.card, with_mat)
        sheets = draw_sheets(cards, size, PAPERS[paper], DOTS, protocol.name)
        return _bound(chain(sheets, last), protocol.name)
    except SimulationError as error:
        raise ScenarioError(str(error)) from error


def _hides_name(stimulus: Stimulus, protocol: Protocol) -> bool:
    """The person is asked for a card by its name, which need not be on its face."""
    return stimulus.sensor == "picture" or any(name in protocol.texts for name in stimulus.names)


def _card_size(
    protocol: Protocol, stimuli: list[Stimulus], usual: tuple[float, float], with_mat: bool
) -> tuple[float, float]:
    """All cards grow until people can read every sentence, unless they must fit a mat."""
    width, height = usual
    sizes = {each.caption: sentence_size(card_for(each, protocol)) for each in stimuli}
    heights = {caption: LEAST_TYPE / size for caption, size in sizes.items() if size}
    tallest = height if with_mat else 1000 * CARD_HEIGHT
    if crowded := [repr(caption) for caption, needed in heights.items() if needed > tallest]:
        mend = "shorten it, or print larger cards without --mat" if with_mat else "shorten it"
        raise ScenarioError(f"the text of {a_few(crowded)} would be too small to read; {mend}")
    scale = max([height, *heights.values()]) / height
    return scale * width, scale * height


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
