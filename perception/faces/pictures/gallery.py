"""The deck's known faces, and which of them a card shows."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import product

import cv2
import numpy as np

from perception.faces.pictures.dimensions import Scales
from perception.faces.pictures.face import Face, Match
from perception.faces.pictures.figure import Figure, Surround
from perception.faces.pictures.fit import Fit
from perception.faces.pictures.photographed import LEAD, PhotographedFit
from perception.faces.pictures.printed import PrintedFit
from perception.faces.pictures.silhouette import Silhouette
from perception.faces.pictures.template import BLACK, Plane, Template, from_above, signature, sketch
from perception.geometry import Image, Quad

SHIFTS = list(product((-2, 0, 2), (-1, 0, 1)))  # at which a sketch is tried, in its pixels
# Likeness is the correlation of two sketches.
REMOTE = 0.5  # below this, no template is tried
CLOSE = 0.8  # from this on, a card that fits no template must not be read as print either
LEEWAY = 0.06  # by which a rival may be less like a card than its best match, and yet be tried
POOR_LEEWAY = 0.25  # what that comes to in a poor picture
MOST_RIVALS = 6
SLANT = 1.6  # the factor by which it may change a card's width over its height
LOWEST = 24  # pixels of a card's height; in fewer, any picture looks like many
BLANK = 0.06  # of full ink; a face with no deeper spot is bare paper to a camera
OTHER_CARD, OTHER_THING = 1.5, 1.1  # the misfit from which it is more than a poor view of one

UNKNOWN = "it shows none of the deck's cards"


class Gallery:
    """Recognises a card by its whole face, and abstains unless one face alone explains it.

    A printed face counts only upright, since a deck may hold a figure in several turns. A
    photographed one counts at any angle.
    """

    def __init__(self, faces: Collection[Face] = ()) -> None:
        self._templates: list[Template] = []
        self._things: dict[Face, Silhouette] = {}
        self._scales, self._surround = Scales(faces), cache(Surround)
        self.add(faces)

    def __bool__(self) -> bool:
        return bool(self._templates or self._things)

    @property
    def has_photographs(self) -> bool:
        return bool(self._things or self._photographed.any())

    def add(self, faces: Iterable[Face]) -> None:
        for face in faces:
            if face.is_a_thing:
                self._things[face] = Silhouette(face.pixels)
                continue
            turned = (Template(face, turn) for turn in range(4 if face.photographed else 1))
            self._templates += [template for template in turned if template.shape * SLANT > 1]
        self._signatures: Plane | None = None  # stacked when needed, and not for every addition
        self._photographed = np.array([each.face.photographed for each in self._templates], bool)
        self._shapes = np.array([each.shape for each in self._templates])

    def forget(self, name: str) -> None:
        """Drop the faces of that name."""
        self._templates = [each for each in self._templates if each.face.caption != name]
        self._things = {face: each for face, each in self._things.items() if face.caption != name}
        self.add(())

    def identify(self, outline: Quad, frame: Image, printed_only: bool = False) -> Match | None:
        """What lies within an outline. None if it is plain print, or like nothing in the deck."""
        fits, likeness = self._fits(outline, frame, LEEWAY, printed_only)
        if not fits:
            return None
        sound = sorted((fit for fit in fits if fit.misfit < 1), key=lambda fit: fit.misfit)
        if not sound:
            return _near_miss(fits) if likeness >= CLOSE else None
        for fit in sound:
            if not _unbeaten(fit, fits):
                return None if fit.template.face.plain else self._measured(fit)
        close = [sound[0].template.face, *_unbeaten(sound[0], fits)]
        return None if all(face.plain for face in close) else _either(*close[:2])

    def identify_thing(self, cut_out: Image) -> Match | None:
        """Which thing a BGRA picture shows. None if it is like none."""
        if not self._things:
            return None
        seen = Silhouette(cut_out)
        likeliest = sorted(self._things, key=lambda face: -self._things[face].likeness(seen).max())
        misfits = {face: self._things[face].misfit(seen) for face in likeliest[:MOST_RIVALS]}
        best, *others = sorted(misfits, key=lambda face: misfits[face])
        if misfits[best] >= 1:
            return _like(best) if misfits[best] < OTHER_THING else None
        rivals = [face for face in others if misfits[face] < LEAD * misfits[best]]
        return _either(best, rivals[0]) if rivals else Match(best)

    def outlines_around(self, ink: Image) -> list[Quad]:
        """Where the edges would be of the cards that this ink is most like, the likeliest first."""
        seen = Figure.of(ink)
        unturned = {each.face: each for each in reversed(self._templates) if not each.face.plain}
        guesses = [
            guess for each in unturned.values() for guess in self._surround(each).outlines(seen)
        ]
        guesses.sort(key=lambda guess: -guess[0])
        return [outline for likeness, outline in guesses if likeness > REMOTE]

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

    def _fits(
        self, outline: Quad, frame: Image, leeway: float, printed_only: bool = True
    ) -> tuple[list[Fit], float]:
        """Those of the likeliest templates, the likeliest first, and its likeness."""
        is_tall = outline.height > outline.width
        outline = outline.turned(1) if is_tall else outline  # since every template lies lengthwise
        eligible = np.abs(np.log(self._shapes / outline.elongation)) < np.log(SLANT)
        eligible &= np.where(self._photographed, not printed_only, not is_tall)
        if outline.height < LOWEST or not eligible.any():
            return [], 0
        edges = sketch(from_above(outline, frame))
        shifted = np.array([signature(_shifted(edges, shift)) for shift in SHIFTS])
        rough = self._likenesses(shifted) * eligible[:, None]
        best, at = np.unravel_index(rough.argmax(), rough.shape)
        if rough[best, at] < REMOTE:
            return [], 0

        def fit(number: int) -> Fit:
            template, shift = self._templates[number], SHIFTS[rough[number].argmax()]
            kind = PhotographedFit if template.face.photographed else PrintedFit
            return kind(template, outline, frame, edges, shift)

        # Faces that differ in a detail can be ranked only once the card is aligned.
        first = fit(int(best))
        aligned = self._likenesses(signature(sketch(first.card))[None])
        likeness = np.hstack([aligned, rough]).max(axis=1) * eligible
        least = max(1 - 2 * (1 - likeness.max()) - leeway, 0)
        ranked = [n for n in np.argsort(-likeness)[:MOST_RIVALS].tolist() if likeness[n] > least]
        if all(self._templates[number].face.plain for number in ranked):
            return [], 0
        return [first if number == best else fit(number) for number in ranked], likeness.max()

    def _likenesses(self, signatures: Plane) -> Plane:
        """Of each template to each of these."""
        if self._signatures is None:
            self._signatures = np.array([signature(each.sketch) for each in self._templates])
        # Row by row: one large product would wake threads that spin for longer than they work.
        return np.asarray((self._signatures[:, None] @ signatures.T)[:, 0])

    def _measured(self, fit: Fit) -> Match:
        face, amounts = fit.template.face, []
        if not isinstance(fit, PrintedFit):
            return Match(face)
        for dimension, amount in self._scales.read(fit).items():
            if amount is None:
                return Match(None, f"it is like {face.caption}, but its {dimension} is unclear")
            amounts.append((dimension, amount))
        return Match(face, amounts=tuple(amounts))


def _unbeaten(fit: Fit, fits: list[Fit]) -> list[Face]:
    """The other faces that the card might as well show."""
    own = fit.template.face
    rivals = (rival for rival in fits if not own.is_same_stimulus(rival.template.face))
    return [rival.template.face for rival in rivals if not fit.beats(rival)]


def _near_miss(fits: list[Fit]) -> Match | None:
    """For a card that resembles these templates, and fits none."""
    nearest = fits[0].template.face
    if nearest.photographed:
        best = min(fits, key=lambda fit: fit.misfit)
        return _like(best.template.face) if best.misfit < OTHER_CARD else None
    return None if nearest.spelled or nearest.plain else _like(nearest)


def _like(face: Face) -> Match:
    return Match(None, f"it is like {face.caption}, but not clearly the same")


def _either(face: Face, other: Face) -> Match:
    return Match(None, f"it could be {face.caption} or {other.caption}")


def _shifted(edges: Plane, shift: tuple[int, int]) -> Plane:
    return np.roll(edges, (-shift[1], -shift[0]), axis=(0, 1))
