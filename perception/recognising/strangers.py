"""Tell a picture that is not in the deck from print that cannot be read.

The search for print makes fragments of a picture, and finds fault with each as if it were a word.
"""

from math import inf

import cv2
import numpy as np

from perception.faces.ink.lifting import lift_face
from perception.faces.ink.line import SIDEWAYS
from perception.faces.ink.sheet import is_crossed, is_one_sheet
from perception.faces.noise import BEYOND_NOISE
from perception.faces.pictures.gallery import UNKNOWN
from perception.faces.pictures.template import HEIGHT, WIDTH, from_above, ink_on
from perception.faces.text.transcript import PICTURE, Transcript
from perception.finding.cards import Card, is_in_view, is_on_any
from perception.finding.orientation import Reader
from perception.finding.outlines import CARD_LIKE, light_outlines
from perception.finding.things import find_things
from perception.geometry import Image, Quad

INK = 0.2  # of the paper's light, that a line takes at least
SPREAD = 0.55  # of a card's breadth, over which a picture reaches and a line of print does not
RICH = 0.35  # of a card, that ink covers in a picture and never in a label
OFF_CENTRE = 0.08  # of its length; what a cover leaves of a label lies further off
CROSSED = 0.06  # of the table around a card, that a hand must hide to reach it
TRAY = 0.05  # of a shape, from which a card on it makes it a tray


def find_strangers(transcripts: dict[Card, Transcript], frame: Image, read: Reader) -> list[Quad]:
    """The outlines of whole cards that show a picture, where nothing was made of any print."""
    matched = [card for card in transcripts if card.match and card.match.doubt != UNKNOWN]
    meant = matched + [card for card, said in transcripts.items() if said.loss < inf]
    if transcripts and len(meant) == len(transcripts):
        return []
    lightest = light_outlines(frame, CARD_LIKE)
    edged = [card.outline for card in transcripts if card.edged]
    edged += filter(None, (thing.outline for thing in find_things(frame)))
    found: list[Quad] = []
    for outline in sorted(edged + lightest, key=lambda outline: -outline.area):
        is_free = not is_on_any(outline, meant) and not _bears([c.outline for c in meant], outline)
        is_new = all(outline.share_in(other) < 0.5 for other in found)
        is_tray = _bears([each for each in lightest if each.area < outline.area / 2], outline)
        if is_free and is_new and not is_tray and _is_a_picture(outline, frame, read):
            found.append(outline)
    return found


def _bears(shapes: list[Quad], outline: Quad) -> bool:
    large = (shape for shape in shapes if shape.area > TRAY * outline.area)
    return any(shape.share_in(outline) > 0.5 for shape in large)


def _is_a_picture(outline: Quad, frame: Image, read: Reader) -> bool:
    """Whether it is rich in ink, or is one sheet with a figure in its middle that is no print."""
    is_whole = is_in_view(outline, frame[..., 0]) and _lies_clear(outline, frame)
    if not is_whole or is_crossed(outline, frame) or outline.breadth < HEIGHT / 2:
        return False
    lengthwise = outline.turned(1) if outline.height > outline.width else outline
    inked = (ink_on(from_above(lengthwise, frame)).max(axis=2) > INK).astype(np.uint8)
    if inked.mean() > RICH:
        return True
    # What touches the rim may be the table, at the corner between two sheets.
    _, numbered = cv2.connectedComponents(np.pad(inked, 1, constant_values=1))
    inked[numbered[1:-1, 1:-1] == numbered[0, 0]] = 0
    left, _, across, down = cv2.boundingRect(inked)
    is_centred = abs(2 * left + across - inked.shape[1]) < 2 * OFF_CENTRE * WIDTH
    if not (inked.any() and is_centred and is_one_sheet(outline, frame)):
        return False
    if min(across / WIDTH * outline.elongation, down / HEIGHT) > SPREAD:
        return True
    grey = cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
    labels = filter(None, (lift_face(outline.turned(quarters), grey) for quarters in range(4)))
    lines = [label.line for label in labels if label.line.flaw != SIDEWAYS]
    return all(line.readable for line in lines) and all(t.doubt == PICTURE for t in read(lines))


def _lies_clear(outline: Quad, frame: Image) -> bool:
    """Whether the table shows all round it. Its light may vary, but not from spot to spot."""
    seen = outline.grown(0.12 * outline.breadth).rectify(frame, 24).astype(np.float32)
    around = np.concatenate([seen[0], seen[:, -1], seen[-1, ::-1], seen[::-1, 0]])
    table = np.median(around, axis=0)
    light = (around.sum(axis=1) / (table.sum() + 1)).clip(0.6, 1.4)
    is_hidden = np.abs(around - light[:, None] * table).max(axis=1) > BEYOND_NOISE
    return bool(is_hidden.mean() < CROSSED)
