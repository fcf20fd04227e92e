"""The deck's known faces, and which of them a card shows."""

from collections.abc import Collection, Iterator
from itertools import product

import cv2
import numpy as np

from perception.faces.pictures.dimensions import Scales
from perception.faces.pictures.face import Face, Match
from perception.faces.pictures.fit import Fit
from perception.faces.pictures.template import BLACK, Plane, Template, from_above, signature, sketch
from perception.geometry import Image, Quad

SHIFTS = list(product((-2, 0, 2), (-1, 0, 1)))  # at which a sketch is tried, in its pixels
# Likeness is the correlation of two sketches.
REMOTE = 0.5  # below this, no template is tried
CLOSE = 0.8  # from this on, a card that fits no template must not be read as print either
LEEWAY = 0.06  # by which a rival may be less like a card than its best match, and yet be tried
POOR_LEEWAY = 0.25  # what that comes to in a poor picture
MOST_RIVALS = 6
SHAPES = 1.1, 2.7  # a card's width over its height, under any slant
LOWEST = 24  # pixels of a card's height; in fewer, any picture looks like many
BLANK = 0.06  # of full ink; a face with no deeper spot is bare paper to a camera

UNKNOWN = "it shows none of the deck's cards"


class Gallery:
    """Recognises a card by its whole face, and abstains unless one face alone explains it."""

    def __init__(self, faces: Collection[Face]) -> None:
        self._templates = [Template(face) for face in faces]
        self._signatures = np.array([signature(each.sketch) for each in self._templates])
        self._scales = Scales(faces)

    def identify(self, outline: Quad, frame: Image) -> Match | None:
        """What lies within an outline. None if it is plain print, or like nothing in the deck."""
        if not (SHAPES[0] < outline.width / outline.height < SHAPES[1] and outline.height > LOWEST):
            return None
        fits, likeness = self._fits(outline, frame, LEEWAY)
        if not fits:
            return None
        sound = sorted((fit for fit in fits if fit.misfit < 1), key=lambda fit: fit.misfit)
        if not sound:
            nearest = fits[0].template.face
            if nearest.spelled or nearest.plain or likeness < CLOSE:
                return None
            return Match(None, f"it is like {nearest.caption}, but not clearly the same")
        for fit in sound:
            if not _unbeaten(fit, fits):
                return None if fit.template.face.plain else self._measured(fit)
        close = [sound[0].template.face, *_unbeaten(sound[0], fits)]
        if all(face.plain for face in close):
            return None
        return Match(None, f"it could be {close[0].caption} or {close[1].caption}")

    def blanks(self) -> list[Face]:
        """The faces on which a camera sees next to nothing."""
        return [template.face for template in self._templates if template.ink.max() < BLANK]

    def lookalikes(self) -> Iterator[tuple[Face, Face]]:
        """The pairs that a camera might not tell apart, even in a good light."""
        told: set[frozenset[Face]] = set()
        for template in self._templates:
            if template.face.plain:
                continue
            for twin in self._twins(template):
                if (pair := frozenset((template.face, twin))) not in told:
                    told.add(pair)
                    yield template.face, twin

    def _twins(self, template: Template) -> list[Face]:
        """What else its own face might be, once it is printed and a little blurred."""
        pixels = template.face.pixels
        height, width = pixels.shape[:2]
        seen = cv2.GaussianBlur(255 * BLACK + (1 - BLACK) * pixels, (0, 0), height / 90)
        fits, _ = self._fits(Quad.upright(-0.5, -0.5, width - 0.5, height - 0.5), seen, POOR_LEEWAY)
        if own := next((fit for fit in fits if fit.template is template), None):
            return _unbeaten(own, fits)
        # With many twins, a face may not even be on its own shortlist.
        return [fit.template.face for fit in fits[:1]]

    def _fits(self, outline: Quad, frame: Image, leeway: float) -> tuple[list[Fit], float]:
        """Those of the likeliest templates, the likeliest first, and its likeness."""
        edges = sketch(from_above(outline, frame))
        shifted = np.array([signature(_shifted(edges, shift)) for shift in SHIFTS])
        rough = self._likenesses(shifted)
        best, at = np.unravel_index(rough.argmax(), rough.shape)
        if rough[best, at] < REMOTE:
            return [], 0

        def fit(number: int) -> Fit:
            shift = SHIFTS[rough[number].argmax()]
            return Fit(self._templates[number], outline, frame, edges, shift)

        # Faces that differ in a detail can be ranked only once the card is aligned.
        first = fit(int(best))
        aligned = self._likenesses(signature(sketch(first.card))[None])
        likeness = np.hstack([aligned, rough]).max(axis=1)
        least = 1 - 2 * (1 - likeness.max()) - leeway
        ranked = [n for n in np.argsort(-likeness)[:MOST_RIVALS].tolist() if likeness[n] > least]
        if all(self._templates[number].face.plain for number in ranked):
            return [], 0
        return [first if number == best else fit(number) for number in ranked], likeness.max()

    def _likenesses(self, signatures: Plane) -> Plane:
        """Of each template to each of these."""
        # Row by row: one large product would wake threads that spin for longer than they work.
        return np.asarray((self._signatures[:, None] @ signatures.T)[:, 0])

    def _measured(self, fit: Fit) -> Match:
        face, amounts = fit.template.face, []
        for dimension, amount in self._scales.read(fit).items():
            if amount is None:
                return Match(None, f"it is like {face.caption}, but its {dimension} is unclear")
            amounts.append((dimension, amount))
        return Match(face, amounts=tuple(amounts))


def _unbeaten(fit: Fit, fits: list[Fit]) -> list[Face]:
    """The other faces that the card might as well show."""
    return [rival.template.face for rival in fits if rival is not fit and not fit.beats(rival)]


def _shifted(edges: Plane, shift: tuple[int, int]) -> Plane:
    return np.roll(edges, (-shift[1], -shift[0]), axis=(0, 1))
