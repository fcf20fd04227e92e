"""Small copies of the cards that a name does not describe: pictures, and print on a colour."""

from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.plugins import png
from scenarios.report.style import data_address
from scenarios.support.errors import ScenarioError

WIDTH = 130  # pixels: about twice what is shown, for sharp screens


class Thumbnails:
    """Each is drawn once for a page or a figure, however often that refers to it."""

    def __init__(self, protocol: Protocol) -> None:
        self._protocol = protocol
        pictured = (card for card in protocol.stimuli() if card.sensor == "picture" or card.ground)
        self._cards = {card.caption: card for card in sorted(pictured)}
        self._anchors: dict[str, str] = {}

    def __contains__(self, caption: str) -> bool:
        return caption in self._cards

    def anchor(self, caption: str) -> str:
        """The id that the card's image will have."""
        return self._anchors.setdefault(caption, f"card-{len(self._anchors)}")

    def images(self) -> dict[str, str]:
        """A data address for each anchor that was asked for."""
        return {id_: self._address(self._cards[name]) for name, id_ in self._anchors.items()}

    def _address(self, card: Stimulus) -> str:
        from scenarios.protocols.appearance.cards import face_of  # which loads Pillow

        try:
            face = face_of(card, self._protocol, 3 * WIDTH).reduce(3)
        except ScenarioError:  # a symbolic run may have cards that cannot be printed
            return "data:,"
        return data_address("png", png(face.quantize(64)))
