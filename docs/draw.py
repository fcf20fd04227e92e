"""Redraw the pictures of the README and the docs: `make pictures`."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from perception import Sensors, annotate
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.report.network import draw_network
from scenarios.session.captions import Caption
from scenarios.showing import panel
from scenarios.showing.video import Film
from sim import Card, Gesture, Simulation

IMAGES = Path(__file__).with_name("images")
SCENE = {"rel": Card("SAME"), "sample": Card("A1"), "left": Card("B1"), "right": Card("B2")}
POSES = {  # and the seconds into each gesture at which it is most itself
    Gesture("match", ("sample", "left")): 2.11,
    Gesture("press", ("R1",)): 1.18,
    Gesture("clap"): 1.23,
    Gesture("wave"): 1.6,
    Gesture("point"): 1.2,
    Gesture("raise"): 1.0,
}
TILE = (400, 360)
CROP = (80, 127, 988, 800)  # leaves out the headroom that raised hands need
STORY = {  # the trials of the opening GIF, by phase and cards, and the speed of each
    ("train functions", ("B1",)): 2.0,
    ("train functions", ("B2",)): 2.0,
    ("transformation", ("SAME", "C1")): 1.0,
    ("transformation", ("OPPOSITE", "C1")): 1.0,
}
EXCERPTS = {  # where a network is too large for a page, the cards whose trials are drawn
    "deictic": {"Beach"},
    "all-frames": {"RAKU", "SUMA", "TEVA"},
}
ANSWERS = {  # the scenarios whose first derived answer is pictured, and in which phase
    "steele-hayes": "new sizes and numbers",
    "coins": "combinatorial entailment",
    "oddity": "new figures",
    "exclusion": "exclusion",
    "yes-no": "derived pairs",
    "analogy": "analogies",
    "transitive-inference": "inner pairs",
    "pairing": "equivalence",
    "syllogisms": "three premises",
    "own-reinforcers": "merged classes",
    "cue-equivalence": "new cues",
    "sorting": "sorting",
    "foraging": "foraging",
    "derived-reinforcers": "retention",
    "ranked-reinforcers": "retention",
    "derived-avoidance": "derived avoidance",
    "sequence-classes": "derived orders",
    "naming": "listening",
    "resurgence": "resurgence",
}
NO_NETWORK = {
    *("oddity", "exclusion", "analogy", "transitive-inference", "syllogisms", "sorting"),
    *("derived-reinforcers", "ranked-reinforcers", "derived-avoidance", "sequence-classes"),
    *("naming", "resurgence"),
}


def photograph(gesture: Gesture, size: tuple[int, int]) -> Image.Image:
    frames: list[np.ndarray] = []
    buttons = ("R1", "R2") if gesture.name == "press" else ()
    with Simulation(np.random.default_rng(1), buttons=buttons) as simulation:

        def shoot(seconds: float) -> None:
            if seconds >= POSES[gesture] and not frames:
                frames.append(simulation.spectate((3 * size[0], 3 * size[1])))

        simulation.lay(SCENE)
        simulation.watch(shoot)
        simulation.perform(gesture)
    # The renderer does not smooth edges, so draw large and reduce.
    return Image.fromarray(frames[0][..., ::-1]).reduce(3)


def scene() -> None:
    picture = photograph(Gesture("match", ("sample", "left")), (1068, 800))
    picture.crop(CROP).save(IMAGES / "scene.png", optimize=True)


def one_trial() -> None:
    """The picture of `explanation/one-trial.md`, made as that page makes it."""
    with Simulation(np.random.default_rng(1)) as simulation:
        simulation.lay({"sample": Card("C1"), "left": Card("B1"), "right": Card("B2")})
        pixels = simulation.picture()
    with Sensors(["A1", "A2", "B1", "B2", "C1", "C2"]) as sensors:
        annotated = annotate(pixels, sensors.read(pixels))
    Image.fromarray(annotated[..., ::-1]).save(IMAGES / "trial.png", optimize=True)


def gestures() -> None:
    sheet = Image.new("RGB", (3 * TILE[0], 2 * TILE[1]))
    for index, gesture in enumerate(POSES):
        tile = photograph(gesture, TILE)
        panel.stamp(tile, gesture.name)
        sheet.paste(tile, (index % 3 * TILE[0], index // 3 * TILE[1]))
    sheet.save(IMAGES / "gestures.png", optimize=True)


def derived_response() -> None:
    """Four trials of a real run, with the captions that it gave."""
    due = dict(STORY)

    def pace(caption: Caption) -> float | None:
        return due.pop((caption.phase, tuple(card.name for card in caption.read)), None)

    with (
        closing(Film(IMAGES / "derived.gif", pace, oversampling=2)) as film,
        runner.start(Episode(protocols.load("opposition")), [film]) as records,
    ):
        for _ in records:
            if not due:
                return
    raise SystemExit(f"The run had no such trials: {list(due)}")


def excerpt(phase: protocols.Phase, cards: set[str]) -> protocols.Phase:
    trials = (trial for trial in phase.trials if any(card.name in cards for card in trial.scene))
    return replace(phase, trials=tuple(trials))


def gallery() -> None:
    (IMAGES / "networks").mkdir(exist_ok=True)
    for name in set(protocols.builtin_names()) - NO_NETWORK:
        protocol = protocols.load(name)
        if name in EXCERPTS:
            phases = tuple(excerpt(phase, EXCERPTS[name]) for phase in protocol.phases)
            protocol = replace(protocol, phases=phases)
        (IMAGES / "networks" / f"{name}.svg").write_text(draw_network(protocol), encoding="utf-8")


class Onlooker:
    """A spectator who keeps the latest caption."""

    caption = Caption()

    def attend(self, simulation: Simulation) -> None:
        pass

    def show(self, caption: Caption) -> None:
        self.caption = caption


def answer(name: str) -> None:
    """The panel that the window and the film show beside the robot."""
    onlooker = Onlooker()
    with runner.start(Episode(protocols.load(name)), [onlooker]) as records:
        for _ in records:
            if onlooker.caption.phase == ANSWERS[name] and onlooker.caption.derived_in_a_test:
                picture = panel.draw(onlooker.caption, (panel.WIDTH, panel.HEIGHT))
                picture.quantize().save(IMAGES / "answers" / f"{name}.png", optimize=True)
                return
    raise SystemExit(f"{name} gave no derived answer in {ANSWERS[name]}")


if __name__ == "__main__":
    gallery()
    for scenario in ANSWERS:
        answer(scenario)
    scene()
    one_trial()
    gestures()
    derived_response()
