"""Free play: the robot answers whatever is laid, and a person is the experimenter.

Nothing here reads a key or prints. A front end passes layouts and the person's wishes in, and gets
sentences back through `say` and captions through `show`.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from agent import Decision, MemoryFileError, Reasoner
from perception import Reading
from scenarios.episode import Source
from scenarios.live.laying import Laying
from scenarios.protocols import Protocol, Response, Scene
from scenarios.protocols.model import COMPARISONS, SAMPLE
from scenarios.session.captions import Caption
from scenarios.session.dialogue import Choice, Dialogue
from scenarios.session.persistence import persistent_reasoner
from scenarios.session.procedure import Consequence, TurnKind
from scenarios.session.scenes import SensorNotes, describe, doubts, sensed
from scenarios.showing.trial_text import account
from scenarios.subjects.reasoner import ReasonerSubject
from scenarios.support.errors import Cutoff
from scenarios.support.interrupts import uninterrupted
from scenarios.worlds.body import Body, embody
from scenarios.worlds.feed import watching
from sim import SimulationError

Say = Callable[[str], object]
Show = Callable[[Caption], object]

SEEN_CARD = re.compile(r' \* (\w+|"(?:[^"\\]|\\.)*")\) --> \(loc \* ocr\)')
SIGNS = ("clap", "wave", "point")  # gestures that touch no card
# In a fixed order, since the order of the repertoire decides what a seed guesses.
ROW = tuple(dict.fromkeys(place for row in COMPARISONS.values() for place in row))
FREE_PLAY = Protocol(
    name="live",
    title="Free play",
    phases=(),
    distractions=(
        *(Response(name) for name in SIGNS),
        *(Response("match", (SAMPLE, place)) for place in ROW),
        *(Response("select", (place,)) for place in ROW),
    ),
)


class FreePlay:
    """One subject at the table. Each public method is something that the person can do."""

    def __init__(
        self,
        body: Body,
        feed: Laying,
        subject: ReasonerSubject,
        save: Path | None,
        say: Say,
        show: Show,
    ) -> None:
        self.body, self.feed = body, feed
        self.scene: Scene = ()  # empty unless every card on the table was read and placed
        self.decision: Decision | None = None
        self.guessing = True
        self.taught = False
        self.waiting = False  # for the person's word on the latest trial
        self._subject, self._file, self._say = subject, save, say
        self._dialogue = Dialogue(FREE_PLAY, subject)
        self._show, self._caption, self._trials = show, Caption(), count(1)
        self._notes = SensorNotes()

    def look_away(self) -> None:
        """Other cards are being laid, so nothing can be taught of the last ones any more."""
        self.scene = ()

    def see(self, reading: Reading) -> None:
        """A new layout has come to rest."""
        for note in self._notes.news(reading):
            self._say(f"Note: {note}.")
        self.scene = sensed(reading) if reading.certain else ()
        if self.scene:
            self._say(f"Read  {describe(self.scene)}")
            self.body.copy(self.scene)
            self.ask()
        elif reading.cards:
            self._say(f"No trial: {'; '.join(doubts(reading))}.")
        else:
            self._say("The table is empty.")

    def ask(self) -> None:
        """A trial with the cards as they lie."""
        if not self._has_cards():
            return
        self.conclude()
        touching = {response.name for response in _touches(self.scene)}
        self._dialogue.guess_among(touching or SIGNS)
        choice = self._dialogue.ask(self.scene, self.guessing)
        self.decision, self.waiting = choice.decision, True
        self._begin("train" if self.guessing else "test", choice)
        response = self._perform(choice.operation) if choice.operation else None
        self._say(f"  {account(self.scene, choice, response)}")
        self._show(self._caption)

    def judge(self, right: bool) -> None:
        if not self.waiting:
            self._say("  There is no answer to judge.")
            return
        self.conclude("reward" if right else "punishment")
        self.taught = True
        self._say("  Right: rewarded." if right else "  Wrong: punished.")

    def demonstrate(self, response: Response) -> None:
        """Lead the arms through a response to the cards as they lie, and reward it."""
        if not self._has_cards():
            return
        self.conclude()
        self._begin("demonstration", Choice(response))
        made = self._perform(response)
        if made != response:
            self._say(f"  The arms failed to {response}, so nothing was taught.")
            return
        self._dialogue.demonstrate(self.scene, made)
        self._dialogue.conclude("reward")
        self._show(self._caption.scored("reward"))
        self.taught = True
        self._say(f"  Shown and rewarded: {response}.")

    def demonstrate_choice(self, number: int) -> None:
        """Demonstrate touching a card of the bottom row, counted from 1 at the left."""
        touches = _touches(self.scene)
        if 1 <= number <= len(touches):
            self.demonstrate(touches[number - 1])
        else:
            self._say(f"  The bottom row has no card {number}.")

    def conclude(self, consequence: Consequence | None = None) -> None:
        """End the open trial, if there is one."""
        if self.waiting:
            self.waiting = False
            self._dialogue.conclude(consequence)
            self._show(self._caption.scored(consequence))
        self._dialogue.take_sent()  # no transcript is kept, however long the play

    def explain(self) -> None:
        self._say(str(self.decision.why) if self.decision else "  There is no answer to explain.")

    def toggle_guessing(self) -> None:
        self.guessing = not self.guessing
        self._say(f"Guessing is {'on' if self.guessing else 'off'}.")

    def save(self) -> None:
        """To the file that was asked for, or else to a new one in the working folder."""
        names = (Path(f"memory-{number}.json") for number in count(1))
        self._file = self._file or next(path for path in names if not path.exists())
        self.conclude()
        try:
            with uninterrupted():
                self._subject.reasoner.save(self._file)
        except MemoryFileError as error:
            self._say(f"Not saved: {error}")
        else:
            self._say(f"Saved to {self._file}.")

    def _begin(self, kind: TurnKind, choice: Choice) -> None:
        cards = Caption(phase=FREE_PLAY.title, trial=next(self._trials), kind=kind, read=self.scene)
        self._caption = cards.chosen(choice)
        self._show(self._caption)

    def _has_cards(self) -> bool:
        if not self.scene:
            self._say("  Lay some cards first.")
        return bool(self.scene)

    def _perform(self, response: Response) -> Response | None:
        try:
            return self.body.perform(response)
        except SimulationError:  # a loaded memory may know operations that this table lacks
            return None


def _touches(scene: Scene) -> list[Response]:
    """The ways to choose a card of the bottom row."""
    places = [stimulus.place for stimulus in scene]
    comparisons = [place for place in places if place in ROW]
    if SAMPLE in places:
        return [Response("match", (SAMPLE, place)) for place in comparisons]
    return [Response("select", (place,)) for place in comparisons]


def _familiar(reasoner: Reasoner) -> set[str]:
    """The texts of the cards that a subject has met."""
    statements = (belief.statement for belief in reasoner.beliefs("ocr"))
    names = {name for statement in statements for name in SEEN_CARD.findall(statement)}
    return {json.loads(name) if name.startswith('"') else name for name in names}


@contextmanager
def start(
    source: Source,
    labels: Collection[str] | None,
    ocr: str,
    seed: int,
    without: tuple[str, ...],
    load: Path | None,
    save: Path | None,
    say: Say,
    show: Show = lambda caption: None,
) -> Iterator[FreePlay]:
    with (
        persistent_reasoner(seed, without, load, save) as reasoner,
        watching(source, FREE_PLAY, labels, ocr, _familiar(reasoner)) as feed,
        embody(FREE_PLAY, seed) as body,
    ):
        play = FreePlay(body, Laying(feed), ReasonerSubject(reasoner), save, say, show)
        try:
            yield play
        except Cutoff:
            if play.taught and not save:  # the person had no chance to press the key
                play.save()
            raise
        finally:
            play.conclude()
