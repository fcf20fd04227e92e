"""Cards that no trial has shown before: made-up words, or generated figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from random import Random

from scenarios.protocols.deck import Deck
from scenarios.protocols.draft import Names
from scenarios.protocols.model import ASSOCIATE, PARTNER, SAMPLE, Phase, Stimulus, Trial
from scenarios.protocols.schema import MAX_TRIALS, Document, Part
from scenarios.protocols.tasks.sets import members
from scenarios.support.errors import ScenarioError, suggest

CONSONANTS, VOWELS = "BDFGKMNPRSTVZ", "AEU"  # without I, L and O, which a camera takes for digits
FEW_WORDS = 5000  # beyond which the words get a syllable more


class Novelty:
    """Makes the new cards of one protocol. They are the same whenever it is read."""

    def __init__(self, document: Document, deck: Deck) -> None:
        self._deck, self._words = deck, _unused_words(document)

    def words(self, count: int) -> list[str]:
        return list(islice(self._words, count))

    def once(self, trials: list[Trial], names: Sequence[str], part: Part) -> list[Trial]:
        """The trials, with one new card in the stead of each that is named."""
        if not names:
            return trials
        return self._renewed(trials, _named(names, part, trials))

    def on_every_trial(self, trials: list[Trial], names: Sequence[str], part: Part) -> list[Trial]:
        if not names:
            return trials
        named = _named(names, part, trials)
        renewed = (self._renewed([trial], named)[0] for trial in trials)
        return [replace(trial, novel=True) for trial in renewed]

    def _renewed(self, trials: list[Trial], named: set[str]) -> list[Trial]:
        words = {name: next(self._words) for name in sorted(named & _shown(trials))}
        self._deck.add_like(words)

        def renamed(card: Stimulus) -> Stimulus:
            return card.renamed(tuple(words.get(name, name) for name in card.names))

        return [trial.with_cards(renamed) for trial in trials]


def _named(names: Sequence[str], part: Part, trials: list[Trial]) -> set[str]:
    shown = _shown(trials)
    for name in names:
        if shown.isdisjoint(members(part, [name])):
            raise ScenarioError(f"new has {name!r}, which is on no card; {suggest(name, shown)}")
    return set(members(part, names))


def _shown(trials: list[Trial]) -> set[str]:
    return {name for trial in trials for card in trial.cards for name in card.names}


def _unused_words(document: Document) -> Iterator[str]:
    # Not the paths or the page, so that moving or rewording a protocol changes no card.
    text = document.model_dump_json(exclude={"pictures", "typeface", "page"})
    taken = set(re.findall("[A-Z]+", text.upper()))
    rng, made = Random("new cards"), 0
    while True:
        syllables = 2 if made < FEW_WORDS else 4
        letters = [CONSONANTS, VOWELS] * syllables + [CONSONANTS]
        word = "".join(map(rng.choice, letters))
        if word not in taken:
            taken.add(word)
            made += 1
            yield word


def with_associates(
    phases: tuple[Phase, ...], document: Document, deck: Deck, novelty: Novelty
) -> tuple[Phase, ...]:
    """The phases, with one more of pretraining, in which each card is seen with made-up words."""
    earlier = [phase for phase in phases if phase.pretraining]
    experiment = [phase for phase in phases if not phase.pretraining]
    scenes = (trial.scene for phase in experiment for trial in phase.trials)
    shown = {name for scene in scenes for card in scene for name in card.names}
    counts = {
        card: count
        for name, count in document.associates.items()
        for card in members(document, [name])
    }
    if sum(counts.values()) > MAX_TRIALS:
        raise ScenarioError(f"associates: there are over {MAX_TRIALS:,}; give fewer")
    trials = []
    for card, count in counts.items():
        if card not in shown:
            raise ScenarioError(f"associates: no trial shows {card!r}; {suggest(card, shown)}")
        for word in novelty.words(count):
            scene = deck.stimulus(SAMPLE, card), deck.stimulus(PARTNER, word)
            trials.append(Trial(scene, answer=None, label=ASSOCIATE, task="watch"))
    names = Names()
    *_, name = map(names.unique, [*(phase.name for phase in phases), "associates"])
    history = Phase(
        name,
        "watch",
        tuple(trials),
        blocks=1,
        criterion=None,
        consecutive=1,
        feedback=0.0,
        noise=0.0,
        punish=True,
        demonstrate=False,
        shuffle=True,
        pretraining=True,
    )
    return (*earlier, history, *experiment)
