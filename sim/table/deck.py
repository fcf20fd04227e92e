"""The cards as bodies with mass and friction: which is which, and where each has come to lie."""

from collections.abc import Collection, Mapping
from math import atan2, dist

from PIL import Image, ImageFilter

from sim.bullet.physics import Physics
from sim.cards import CARD_HEIGHT, CARD_WIDTH, Card, draw_face, sentence_size
from sim.layout import CARD_TOP, Lie, Places, Spot

_MASS = 0.025  # kilograms
_FACE_WIDTH = 390  # texels
_LENS = 1.2  # texels of blur: about half a pixel of the camera
_STOWED = (0.0, 0.0, -0.025)  # inside the table top
_ON_A_PLACE = 0.025  # metres from it, for a card that has been moved


class Deck:
    """The bodies are used again and again, since PyBullet frees none: repainted, or else stowed."""

    def __init__(self, physics: Physics, places: Places) -> None:
        self._physics, self._places = physics, places
        self._textures: dict[Card, int] = {}
        self._spare: list[str] = []
        self._laid: dict[str, tuple[Card, str, Spot]] = {}  # each body's face, place and spot
        self.cards: dict[str, str | None] = {}
        """The place of each body on the table: where it was laid, or where an arm has left it."""

    @property
    def faces(self) -> int:
        """How many different faces have been printed, and so are held in memory."""
        return len(self._textures)

    def lay(
        self, scene: Mapping[str, Card], lies: Mapping[str, Lie], kept: Collection[str]
    ) -> None:
        """Take all but the `kept` bodies away, and lay the scene's cards."""
        # Print first: a card that is refused then leaves the last scene whole.
        textures = {place: self._texture(card) for place, card in scene.items()}
        for body in [body for body in reversed(self.cards) if body not in kept]:
            self._stow(body)
        for place, card in scene.items():
            body, lie = self._spare.pop() if self._spare else self._new_body(), lies[place]
            self._physics.move(body, (*lie.spot, CARD_TOP / 2), lie.turn)
            self._physics.set_solid(body, True)
            self._physics.paint(body, textures[place])
            self._physics.sleep(body)
            self.cards[body], self._laid[body] = place, (card, place, lie.spot)

    def lie(self, body: str) -> Lie:
        (x, y, z), (_, _, sine, cosine) = self._physics.pose(body)
        return Lie((x, y), 2 * atan2(sine, cosine), z + CARD_TOP / 2)

    def survey(self) -> dict[str, str | None]:
        """The place where the engine has each body, or None. The lowest comes first."""
        lies = {body: self.lie(body) for body in self.cards}
        upwards = sorted(lies, key=lambda body: lies[body].top)
        return {body: self._place_of(body, lies[body]) for body in upwards}

    def piles(self) -> dict[str, list[Card]]:
        piles: dict[str, list[Card]] = {}
        for body, place in self.survey().items():
            if place:
                piles.setdefault(place, []).append(self._laid[body][0])
        return piles

    def _place_of(self, body: str, lie: Lie) -> str | None:
        _, place, spot = self._laid[body]
        spots = [(place, spot), *self._places.items()]
        near = (name for name, at in spots if dist(at, lie.spot) < _ON_A_PLACE)
        return next(near, None) if lie.top > 0 else None

    def _new_body(self) -> str:
        body = f"card {len(self.cards) + 1}"
        self._physics.add_plate(body, (CARD_WIDTH, CARD_HEIGHT, CARD_TOP), _STOWED, _MASS)
        return body

    def _stow(self, body: str) -> None:
        self._physics.set_solid(body, False)
        self._physics.move(body, _STOWED)
        self._physics.sleep(body)
        self._spare.append(body)
        del self.cards[body], self._laid[body]

    def _texture(self, card: Card) -> int:
        if card not in self._textures:
            self._textures[card] = self._physics.load_texture(_face(card))
        return self._textures[card]


def _face(card: Card) -> Image.Image:
    """The renderer takes one texel for a pixel, where a lens would average those around it.

    Our bold print survives that. Anything finer would break up, and a ground's edge would fray.
    """
    face = draw_face(card, _FACE_WIDTH)
    is_plain = card in (Card(card.text), Card(color=card.color)) and not sentence_size(card)
    return face if is_plain else face.filter(ImageFilter.GaussianBlur(_LENS))
