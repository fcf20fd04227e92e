"""All that the sensors are told of a deck's looks. They are told no amount, and no trial."""

from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import combinations
from typing import NamedTuple

import numpy as np
from PIL.Image import fromarray
from PIL.Image import open as open_picture

from perception.wiring import Face, Image, Scales, as_frame
from scenarios.protocols.appearance import labels
from scenarios.protocols.appearance.cards import card_for, kinds
from scenarios.protocols.model import Protocol, Stimulus
from scenarios.protocols.plugins import Traits
from scenarios.support.errors import ScenarioError
from sim import SimulationError
from sim.wiring import draw_face, slots

WIDTH = 390  # pixels


def known_faces(protocol: Protocol) -> list[Face]:
    """The deck's faces, or none if OCR and the colour sensor can read it all."""
    deck = kinds(protocol)
    if all(labels.is_plain(stimulus, protocol.texts) for stimulus in deck):
        return []
    faces = []
    for stimulus in deck:
        try:
            faces.append(_face(stimulus, protocol))
        except SimulationError as error:
            # A label that we cannot print may yet be written by hand, and read by OCR.
            if stimulus.sensor == "picture":
                raise ScenarioError(f"{stimulus.caption}: {error}") from error
    return faces


def photographs(protocol: Protocol) -> Iterator[tuple[str, Image]]:
    """The picture files by name, since on a real table each may be met as the thing itself."""
    for card in kinds(protocol):
        if card.sensor == "picture" and not (card.parts or card.ground):
            picture = protocol.pictures[card.name]
            if isinstance(picture.source, bytes) and not picture.amounts:
                yield card.name, _decoded(picture.source)


def _decoded(content: bytes) -> Image:
    with open_picture(BytesIO(content)) as picture:
        pixels = as_frame(picture)
        if not picture.has_transparency_data:
            return pixels
        return np.dstack([pixels, np.asarray(picture.convert("RGBA"))[..., 3]])


def trait_reader(protocol: Protocol) -> Callable[[Image], Traits] | None:
    """What gives a card in the camera's picture to the user's own sensors, if there are any."""
    if not protocol.plugins.sensors:
        return None
    return lambda card: protocol.plugins.traits(fromarray(card[..., ::-1]))


class Comparison(NamedTuple):
    """Two cards that some trial lays together, and that both have a dimension."""

    dimension: str
    one: str
    other: str
    true: bool  # whether their faces measure as their amounts say
    clear: bool  # whether a camera can be sure of that


def measurable_faces(protocol: Protocol) -> list[Face]:
    """The known faces, unless the sensors would report a relation that does not hold."""
    faces = known_faces(protocol)
    for each in comparisons(protocol, faces):
        if not each.true:
            raise ScenarioError(
                f"the camera would misjudge the {each.dimension} of {each.one} beside that of "
                f"{each.other}; move the amounts further apart, or use --world symbolic"
            )
    return faces


def comparisons(protocol: Protocol, faces: list[Face]) -> Iterator[Comparison]:
    scales = Scales(faces)
    measured = {face.caption: face for face in scales.printed}
    pairs: set[tuple[str, str]] = set()
    for trial in protocol.trials():
        laid = {card.caption for card in trial.scene} & measured.keys()
        pairs.update(combinations(sorted(laid), 2))
    for one, other in sorted(pairs):
        amounts, others = protocol.pictures[one].amounts, protocol.pictures[other].amounts
        face, other_face = measured[one], measured[other]
        for dimension in sorted(amounts.keys() & others.keys()):
            due = amounts[dimension] - others[dimension]
            seen = scales.printed[face][dimension] - scales.printed[other_face][dimension]
            clear = due == 0 or scales.can_order(face, other_face, dimension)
            yield Comparison(dimension, one, other, np.sign(seen) == np.sign(due), clear)


def _face(stimulus: Stimulus, protocol: Protocol) -> Face:
    card = card_for(stimulus, protocol)
    measured = stimulus.sensor == "picture" and not stimulus.parts
    return Face(
        np.asarray(draw_face(card, WIDTH))[..., ::-1].copy(),
        stimulus.names,
        stimulus.sensor,
        stimulus.ground or None,
        dimensions=tuple(protocol.pictures[stimulus.name].amounts) if measured else (),
        slots=tuple(slots(card)),
        plain=labels.is_plain(stimulus, protocol.texts),
        spelled=labels.is_for_ocr(stimulus, protocol.texts),
    )
