"""A card face of your own. Run this file, or give it to a command with `--plugin face.py`."""

from PIL import Image, ImageDraw

import aarr


class Polygon(aarr.Face):
    """Draws the cards that are named for a polygon. The others stay print."""

    def draw(self, name):
        corners = {"triangle": 3, "square": 4, "hexagon": 6}.get(name)
        if corners is None:
            return None
        picture = Image.new("RGB", (400, 400), "white")
        ImageDraw.Draw(picture).regular_polygon((200, 200, 195), corners, fill="navy")
        return picture


if __name__ == "__main__":
    fields = {
        "pretraining": "equivalence",
        "sets": {"shapes": ["triangle", "square", "hexagon"], "words": ["THREE", "FOUR", "SIX"]},
        "phase": [
            {"name": "train", "kind": "train", "trials": [{"relation": "shapes-words"}]},
            {"name": "symmetry", "kind": "test", "trials": [{"relation": "words-shapes"}]},
        ],
    }
    print(aarr.run(aarr.Protocol.from_dict(fields), plugin=Polygon))
