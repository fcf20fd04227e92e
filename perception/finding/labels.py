"""From the detector's boxes to labels: lift each line, join those of a label, drop small print."""

from dataclasses import replace

import cv2
import numpy as np

from perception.faces.ink.lifting import Print, lift_face, lift_line
from perception.faces.ink.line import CUT, SIDEWAYS, Line
from perception.geometry import Image, Quad

LONG = 1.8  # the elongation from which a box tells the direction of its print
SPACE = 0.6  # between the boxes of two words of one line, at most, in their height
SHORTFALL = 1.1  # by which a box may be longer than its print, in its height
LEADING, SAME_CARD = 2.1, 3.2  # heights of a label: to its next line, and to its card's small print
SQUARE = 0.9  # an outline that is less square may be a shadow's work, and would skew the print
SAME_HEIGHT = 1.15  # the ratio up to which an outline is as high as one inside it
PANEL = 2.4  # the elongation from which a shape is likelier printed on a card than a card


def find_labels(boxes: list[Quad], outlines: list[Quad], grey: Image) -> list[Print]:
    """The labels, the most prominent first. `outlines` tell lines on different cards apart."""
    boxes = [box for box in boxes if not any(_is_boxed(outline, box) for outline in outlines)]
    lines = filter(None, (_lift(box, outlines, grey) for box in _merged(boxes)))
    free = sorted(lines, key=lambda line: -line.prominence)
    labels = []
    while free:
        block = [free.pop(0)]
        for line in [line for line in free if _is_near(block[0], line)]:
            if _lie_apart(block[0], line, outlines):
                continue
            if any(line.box.share_in(member.box) > 0.1 for member in block):
                free.remove(line)  # the same ink, from a second box
            elif any(_continues(member, line) for member in block):
                block.append(line)
                free.remove(line)
            elif _is_small_print(block[0], line):
                free.remove(line)
        labels.append(_joined(block))
    return labels


def _is_boxed(outline: Quad, box: Quad) -> bool:
    """Whether the detector took a whole card with figures on it for a line."""
    return outline.area > 0.5 * box.area and outline.share_in(box) > 0.9


def _merged(boxes: list[Quad]) -> list[Quad]:
    """The boxes, with the words of one line in one."""
    lines: list[Quad] = []
    for box in sorted(boxes, key=lambda box: float(box.centre[0])):
        for number, line in enumerate(lines):
            offset = line.offset(box.centre)
            gap = offset.real - (line.width + box.width) / 2
            height = max(line.height, box.height)
            alike = min(line.height, box.height) > 0.6 * height and offset.real > 0
            if alike and gap < SPACE * height and abs(offset.imag) < 0.35 * height:
                corners = np.concatenate([line.corners, box.corners])
                lines[number] = Quad.through(cv2.boxPoints(cv2.minAreaRect(corners)))
                break
        else:
            lines.append(box)
    return lines


def _lift(box: Quad, outlines: list[Quad], grey: Image) -> Print | None:
    if box.elongation >= LONG and box.height > box.width:
        on_its_side = lift_line(Quad(box.corners[[1, 2, 3, 0]]), grey)
        if on_its_side and (on_its_side.line.shapes > 1 or on_its_side.line.is_word):
            return on_its_side.flawed(SIDEWAYS)
    around = [o for o in outlines if o.area > 1.3 * box.area and box.share_in(o) > 0.85]
    around = [outline for outline in around if outline.squareness > SQUARE]
    if not around:
        return lift_line(box, grey)
    # A card's outline knows the perspective better than a box does, and shuts out its neighbours.
    card, *wider = sorted(around, key=lambda outline: outline.area)
    face = _face_of(card, box, grey)
    # A shadow's edge makes an outline of half a card, which may hold half a label.
    halved = (outline for outline in wider if outline.height < SAME_HEIGHT * card.height)
    for whole in filter(None, (_face_of(outline, box, grey) for outline in halved)):
        if face and whole.box.width > face.box.width + 0.3 * face.height:
            return whole
    if face and _is_within(face.box, box, face.height):
        return face
    if box.elongation < LONG:
        box = Quad.around(box.centre, box.width, box.height, card.rightward)
    line = lift_line(box, grey)
    if line and box.width - line.box.width > SHORTFALL * box.height:
        line = line.flawed(CUT)  # the detector saw glyphs that are too faint to lift
    if not line or line.line.flaw:  # the box may hold half a word, or a part of a figure
        return _face_around(card, box, grey) or line
    return line


def _face_of(card: Quad, box: Quad, grey: Image) -> Print | None:
    """The print that stands out on a card, if it is that in the box and no border or emblem."""
    face = _face_around(card, box, grey)
    return face if face and face.height < 1.3 * box.height else None


def _face_around(card: Quad, box: Quad, grey: Image) -> Print | None:
    """The print that stands out on a card, if it is flawless and takes in the box."""
    face = lift_face(card, grey) if card.elongation < PANEL else None
    sound = face and face.alone and not face.line.flaw
    return face if face and sound and _is_within(box, face.box, face.height) else None


def _is_within(inner: Quad, outer: Quad, print_height: float) -> bool:
    return inner.share_in(outer.grown(0.5 * print_height)) > 0.95


def _is_near(label: Print, line: Print) -> bool:
    offset = label.box.offset(line.box.centre)
    reach = (label.box.width + line.box.width) / 2
    return abs(offset.real) < reach and abs(offset.imag) < 2 * LEADING * label.height


def _lie_apart(one: Print, other: Print, outlines: list[Quad]) -> bool:
    """Whether each lies on a card of its own."""
    cards = [outline for outline in outlines if outline.elongation < PANEL]
    under_one = {card for card in cards if one.lies_in(card)}
    under_other = {card for card in cards if other.lies_in(card)}
    return bool(under_one - under_other and under_other - under_one)


def _continues(label: Print, line: Print) -> bool:
    """Whether the line is one more of the same label: just above or below, in the same print."""
    offset = label.box.offset(line.box.centre)
    return (
        0.72 < line.height / label.height < 1.4
        and 0.88 < line.line.contrast / label.line.contrast < 1.14
        and abs(offset.real) < max(label.box.width, line.box.width) / 2
        and abs(offset.imag) < LEADING * label.height
    )


def _is_small_print(label: Print, line: Print) -> bool:
    apart = abs(label.box.offset(line.box.centre).imag)
    return line.prominence < 0.9 * label.prominence and apart < SAME_CARD * label.height


def _joined(block: list[Print]) -> Print:
    first = block[0]
    if len(block) == 1:
        return first
    rows = sorted(block, key=lambda row: first.box.offset(row.box.centre).imag)
    lines = []
    for row in rows:  # each was lifted at the scale of its own box
        scale = row.height / len(row.line.ink) * len(first.line.ink) / first.height
        lines.append(replace(row.line, ink=cv2.resize(row.line.ink, None, fx=scale, fy=scale)))
    # The lines need not be centred on one another.
    corners = np.array([first.box.offset(corner) for row in rows for corner in row.box.corners])
    level = Quad.around(first.box.centre, 1, 1, first.box.rightward)
    across, down = 0.5 + corners.real, 0.5 + corners.imag
    box = level.part(across.min(), down.min(), across.max(), down.max())
    return Print(Line.joined(lines), box, first.height)
