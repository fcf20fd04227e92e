"""Which way up a picture is, as its cards tell."""

from collections.abc import Mapping

import cv2
import numpy as np

from perception.cards import Card
from perception.geometry import Image
from perception.verdict import Deck, Verdict

CLEAR_LEAD = 2  # how many times as many cards a turned picture must give

_ROTATIONS = {1: cv2.ROTATE_90_COUNTERCLOCKWISE, 2: cv2.ROTATE_180, 3: cv2.ROTATE_90_CLOCKWISE}


def evidence(verdicts: Mapping[Card, Verdict], deck: Deck) -> int:
    """How many cards bear a label or a word. A lone code may well spell another when turned."""
    texts = [text for text, _ in verdicts.values() if text and (text in deck or len(text) > 2)]
    return 0 if len(texts) == 1 and len(texts[0]) < 3 else len(texts)


def turns_to_try(verdicts: Mapping[Card, Verdict]) -> tuple[int, ...]:
    """The quarter turns that might set the cards upright; none if most of them were read."""
    printed = [card for card in verdicts if card.line]
    printed = [card for card in printed if card.edged] or printed
    standing = sum(card.outline.height > 1.1 * card.outline.width for card in printed)
    texts = [verdicts[card].text or "" for card in printed]
    if 2 * standing > len(printed):  # a glyph on its side reads as some other glyph
        return () if 2 * sum(len(text) > 1 for text in texts) > len(printed) else (1, 3, 2)
    return () if 2 * sum(map(bool, texts)) >= len(printed) else (2,)


def turned(frame: Image, quarters: int) -> tuple[Image, Image]:
    """The frame turned anticlockwise, and the warp that takes its pixels there."""
    warp = np.eye(3)
    for quarter in range(quarters):
        width = frame.shape[1 - quarter % 2]
        warp = np.array([(0, 1, 0), (-1, 0, width - 1), (0, 0, 1)]) @ warp
    return cv2.rotate(frame, _ROTATIONS[quarters]), warp
