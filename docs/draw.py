"""Redraw the picture of the scene: `python docs/draw.py`."""

from pathlib import Path

import numpy as np
from PIL import Image

from sim import Card, Gesture, Simulation

SCENE = {"rel": Card("SAME"), "sample": Card("A1"), "left": Card("B1"), "right": Card("B2")}
MOMENT = 1.5  # seconds into the gesture, as the finger meets the chosen card
CROP = (240, 380, 2960, 2400)  # leaves out the headroom that raised hands need


def main() -> None:
    frames: list[np.ndarray] = []
    with Simulation(np.random.default_rng(1)) as simulation:

        def photograph(seconds: float) -> None:
            if seconds >= MOMENT and not frames:
                frames.append(simulation.spectate((3200, 2400)))

        simulation.lay(SCENE)
        simulation.watch(photograph)
        simulation.perform(Gesture("match", ("sample", "left")))
    # The renderer does not smooth edges, so draw large and reduce.
    picture = Image.fromarray(frames[0][..., ::-1]).crop(CROP).reduce(3)
    picture.save(Path(__file__).with_name("images") / "scene.png", optimize=True)


if __name__ == "__main__":
    main()
