"""Which way round a picture is, as the printed faces in it tell."""

from perception.faces.pictures.face import Face
from perception.faces.pictures.gallery import Gallery
from perception.finding.orientation import CLEAR_LEAD, TURNS, UPRIGHT, Turn
from perception.geometry import Image, Quad


def pictured_turn(outlines: list[Quad], frame: Image, gallery: Gallery) -> Turn:
    """The one turn after which clearly more cards are known faces, if there is one."""

    def faces(turn: Turn) -> dict[Quad, Face]:
        matches = {
            outline: gallery.identify(turn.corners(outline), frame, printed_only=True)
            for outline in outlines
        }
        return {outline: match.face for outline, match in matches.items() if match and match.face}

    as_they_lie = faces(UPRIGHT).items()
    gains = {}
    for turn in TURNS:
        turned = faces(turn).items()
        # A deck may hold a picture and its mirror image, so no card may become another.
        gains[turn] = len(turned - as_they_lie) if as_they_lie <= turned else 0
    best, second, *_ = sorted(gains, key=lambda turn: -gains[turn])
    # A card or two among strangers may just be mirror images of some in the deck.
    unknown = len(outlines) - len(as_they_lie) - gains[best]
    return best if gains[best] > max(1, gains[second], CLEAR_LEAD * unknown) else UPRIGHT
