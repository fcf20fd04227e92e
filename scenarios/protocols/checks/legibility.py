"""Labels that cannot be printed, and cards that a camera would not see or not tell apart."""

from collections import defaultdict
from collections.abc import Iterator

from scenarios.protocols.appearance import labels
from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.model import Protocol
from scenarios.support.errors import a_few

CAMERA_CODES = {"confusable-labels", "unreadable-label"}


def legibility(protocol: Protocol) -> Iterator[Flaw]:
    shapes = defaultdict(list)
    for label in protocol.labels():
        if labels.is_spelled(label) and label not in protocol.texts:
            shapes[labels.shape(label).lstrip(labels.SIGNS) or label].append(label)
    yield from _unprintable(protocol)
    for alike in shapes.values():
        if len(alike) > 1:
            message = f"OCR may confuse the labels {' and '.join(map(repr, alike))}; rename one"
            yield Flaw("confusable-labels", None, message)


def _unprintable(protocol: Protocol) -> Iterator[Flaw]:
    texts = {label: protocol.texts.get(label, label) for label in protocol.labels()}
    foreign = {label: text for label, text in texts.items() if not text.isascii()}
    if not foreign:
        return
    from sim.wiring import lacking  # which loads Pillow and the typeface

    hard = [
        repr(label)
        for label, text in foreign.items()
        if lacking(text) and lacking(text, protocol.typeface)
    ]
    if hard:
        message = (
            f"the cards' typeface lacks characters of {a_few(hard)}; name a font that has them, "
            'as typeface = "file.ttf" at the top of the protocol, or run with --world symbolic'
        )
        yield Flaw("unreadable-label", None, message)


MOST_PAIRS = 10  # that are named; one file for every card would make thousands


def look_flaws(protocol: Protocol, printed: bool = True) -> Iterator[Flaw]:
    """Cards that need not be `printed` are not compared: if two are alike, a reading says so."""
    if all(labels.is_plain(card, protocol.texts) for card in protocol.stimuli()):
        return
    from perception.wiring import Gallery  # which loads OpenCV
    from scenarios.protocols.appearance.faces import comparisons, known_faces

    faces = known_faces(protocol)
    gallery = Gallery(faces)
    blank = gallery.blanks()
    if blank:
        message = (
            f"the camera sees next to nothing on {a_few(face.caption for face in blank)}; "
            "pictures are printed on white, so use darker or thicker lines"
        )
        yield Flaw("blank-picture", None, message)

    close = defaultdict(list)
    for each in comparisons(protocol, faces):
        if not (each.true and each.clear):
            close[each.dimension].append(f"{each.one} and {each.other}")
    for dimension, pairs in close.items():
        message = (
            f"the camera may misjudge the {dimension} of {a_few(pairs)}; "
            "move the amounts further apart"
        )
        yield Flaw("close-amounts", None, message)

    for number, (face, twin) in enumerate(gallery.lookalikes() if printed else ()):
        if number == MOST_PAIRS:
            yield Flaw("alike-pictures", None, "more cards look alike; mend those above first")
            break
        message = f"{face.caption} and {twin.caption} look alike to the camera in print; change one"
        yield Flaw("alike-pictures", None, message)
