"""How reading degrades with the camera's noise, for each kind of card, with and without scatter."""

import argparse
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from string import ascii_uppercase
from tempfile import TemporaryDirectory

import numpy as np

from perception import Sensors
from perception.wiring import Image
from scenarios.protocols import Protocol, Scene, load
from scenarios.protocols.places import STANDARD_PLACES
from scenarios.session.scenes import sensed
from scenarios.worlds.body import embody
from scenarios.worlds.places import TableSensors
from scenarios.worlds.sim import LOOKS
from sim import Simulation
from sim.table.webcam import Webcam
from sim.wiring import COLORS

KINDS = "codes", "words", "colours", "figures", "amounts", "compounds"
AMOUNTS = {"size": (0.3, 0.5, 0.7, 1), "number": (1, 2, 5, 6), "brightness": (0, 0.2, 0.4, 0.6)}
CONSONANTS, VOWELS = "BDFGKLMNPRSTVZ", "AEIOU"


def deck(kind: str, rng: Random) -> tuple[list[str], str]:
    """The names of new cards of that kind, and what a protocol's file must say of them."""
    letters = rng.sample(ascii_uppercase, 4)
    codes = [letter + digit for letter, digit in product(letters, rng.sample("123456789", 3))]
    figure_seed = f"figure_seed = {rng.randrange(1000)}"
    if kind == "codes":
        return codes, ""
    if kind == "words":  # in pairs that differ in one letter
        stems = ["".join(map(rng.choice, [CONSONANTS, VOWELS] * 2)) for _ in range(6)]
        return [stem + last for stem in stems for last in rng.sample(CONSONANTS, 2)], ""
    if kind == "colours":
        return list(COLORS), f"colors = {list(COLORS)}"
    if kind == "figures":
        return codes, f"figures = {codes}\n{figure_seed}"
    if kind == "amounts":
        fields = [f"{name} = {amount}" for name in AMOUNTS for amount in AMOUNTS[name]]
        cards = [f"{code} = {{ {field} }}" for code, field in zip(codes, fields, strict=True)]
        return codes, "\n".join([f"figures = {codes}", figure_seed, "[cards]", *cards])
    pairs = rng.sample(list(product(codes[:3], codes[3:6])), 6)
    fields = [f"shows = {list(pair)}" for pair in pairs]
    fields += [f"shows = '{rng.choice(codes)}', color = '{color}'" for color in COLORS]
    cards = [f"card{number} = {{ {field} }}" for number, field in enumerate(fields)]
    return [f"card{number}" for number in range(len(cards))], "\n".join(["[cards]", *cards])


def protocol_of(kind: str, trials: int, rng: Random) -> Protocol:
    """Each trial has a sample and three comparisons, drawn from one deck."""
    names, declarations = deck(kind, rng)
    lines = ["format = 1", declarations, "[[phase]]", "name = 'cards'", "kind = 'test'"]
    for _ in range(trials + len(names)):  # the further ones bring in the whole deck
        first = names.pop(0)
        correct, *foils = rng.sample(names, 3)
        names.append(first)
        lines += ["[[phase.trials]]", f"sample = '{first}'", f"correct = '{correct}'"]
        lines.append(f"foils = {foils}")
    with TemporaryDirectory() as folder:
        path = Path(folder, "deck.toml")
        path.write_text("\n".join(lines))
        return load(path)


def looks(simulation: Simulation, level: float, rng: np.random.Generator) -> Iterator[Image]:
    """Pictures of the table, in a room and through a lens that no other trial has."""
    height, width = simulation.picture().shape[:2]
    webcam = Webcam(level, (width, height), rng)
    return (webcam.capture(simulation.picture()) for _ in range(LOOKS))


def outcome(sensors: Sensors, pictures: Iterator[Image], protocol: Protocol, laid: Scene) -> str:
    """The first certain reading decides. Any difference from what was laid is a misread."""
    for look, reading in enumerate(map(sensors.read, pictures)):
        if reading.certain:
            same_cards = set(sensed(reading)) == set(laid)
            if not (same_cards and set(reading.relations) == set(protocol.relations(laid))):
                return "misread"
            return "later" if look else "first"
    return "unread"


def measure(kind: str, level: float, scatter: float, trials: int, seed: int) -> Counter[str]:
    rng = Random(f"{seed} {kind} {level} {scatter}")
    rooms = np.random.default_rng(rng.randrange(2**32))
    protocol = protocol_of(kind, trials, rng)
    counts: Counter[str] = Counter()
    with embody(protocol, rng.randrange(2**32), scatter / 100) as body:
        pixels = {place: body.simulation.pixel(place) for place in STANDARD_PLACES if scatter}
        with TableSensors(protocol, protocol.labels(), "tesserocr", pixels=pixels) as sensors:
            for trial in rng.sample(list(protocol.trials()), trials):
                body.lay(trial.scene)
                pictures = looks(body.simulation, level, rooms)
                counts[outcome(sensors, pictures, protocol, trial.scene)] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--levels", type=float, nargs="+", default=[0, 0.5, 1, 1.5, 2])
    parser.add_argument("--scatters", type=float, nargs="+", default=[0, 4], help="in cm")
    parser.add_argument("--trials", type=int, default=20, help="in each cell of the table")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print(f"Of {args.trials} trials, those read at the first look / within {LOOKS} looks.\n")
    print(f"| noise | scatter | {' | '.join(KINDS)} | misreads |")
    print("|--:" * (len(KINDS) + 3) + "|")
    for level, scatter in product(args.levels, args.scatters):
        row = [measure(kind, level, scatter, args.trials, args.seed) for kind in KINDS]
        cells = [f"{counts['first']} / {counts['first'] + counts['later']}" for counts in row]
        misreads = sum(counts["misread"] for counts in row)
        print(f"| {level:g} | {scatter:g} cm | {' | '.join(cells)} | {misreads} |", flush=True)


if __name__ == "__main__":
    main()
