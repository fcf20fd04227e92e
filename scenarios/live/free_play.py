"""Free play: the robot answers whatever is laid, and a person is the experimenter.

Nothing here reads a key or a camera. Readings and the person's wishes are passed in. What happens
is told to `echo`, and a window or a page can show the latest `caption` and `notice`.
"""

from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path

from agent import Decision, MemoryFileError, Reasoner
from perception import Reading
from perception.wiring import Image
from scenarios.protocols import Protocol, Response, Scene
from scenarios.protocols.places import COMPARISONS, SAMPLE
from scenarios.session.captions import Caption
from scenarios.session.dialogue import Choice, Dialogue
from scenarios.session.procedure import Consequence, TurnKind
from scenarios.session.scenes import describe, doubts, sensed, unread
from scenarios.showing.trial_text import account
from scenarios.subjects.reasoner import ReasonerSubject
from scenarios.support.interrupts import uninterrupted
from scenarios.worlds.body import Body
from sim import SimulationError

SIGNS = ("clap", "wave", "point")  # gestures that touch no card
# In a fixed order, since the order of the repertoire decides what a seed guesses.
ROW = tuple(dict.fromkeys(COMPARISONS[2] + COMPARISONS[3] + COMPARISONS[4]))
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
        reasoner: Reasoner,
        save: Path | None,
        echo: Callable[[str], object],
        settings: Mapping[str, float] | None = None,
    ) -> None:
        self.body = body
        self.scene: Scene = ()  # empty unless every card on the table was read and placed
        self.decision: Decision | None = None
        self.response: Response | None = None  # what the arms made of the latest trial
        self.guessing = True
        self.taught = False
        self.waiting = False  # for the person's word on the latest trial
        self.caption = Caption(phase="Lay some cards")
        self.notice = ""  # the last thing said since the caption changed
        self.saved = False
        self.picture: Image | None = None  # of the cards, for the captions of their trials
        self.onlookers: list[Callable[[Caption], None]] = []  # told of each moment of a trial
        self._reasoner, self._file, self._echo = reasoner, save, echo
        self._dialogue = Dialogue(FREE_PLAY, ReasonerSubject(reasoner), settings)

    def say(self, text: str) -> None:
        self._echo(text)
        self.notice = text

    def look_away(self) -> None:
        """Other cards are being laid, so nothing can be taught of the last ones any more."""
        self.scene = ()

    def see(self, reading: Reading, remedy: str = "") -> None:
        """A new layout has come to rest. The `remedy` is offered for a card that is not read."""
        self.scene = sensed(reading) if reading.certain else ()
        if self.scene:
            self.say(f"Read  {describe(self.scene)}")
        elif reading.cards:
            offer = remedy if unread(reading) else ""
            self.say(f"No trial: {'; '.join(doubts(reading))}. {offer}".rstrip())
        else:
            self.say("The table is empty.")

    def ask(self) -> None:
        """A trial with the cards as they lie."""
        if not self._has_cards():
            return
        self.conclude()
        touching = {response.name for response in touches(self.scene)}
        self._dialogue.guess_among(touching or SIGNS)
        choice = self._dialogue.ask(self.scene, self.guessing)
        self.decision, self.waiting = choice.decision, True
        self._begin("train" if self.guessing else "test", choice)
        self.response = self._perform(choice.operation) if choice.operation else None
        self.say(f"  {account(self.scene, choice, self.response)}")
        self.notice = ""  # the caption says as much

    def judge(self, right: bool) -> None:
        if not self.waiting:
            self.say("  There is no answer to judge.")
            return
        self.conclude("reward" if right else "punishment")
        self.taught = True
        self.say("  Right: rewarded." if right else "  Wrong: punished.")

    def demonstrate(self, response: Response) -> None:
        """Lead the arms through a response to the cards as they lie, and reward it."""
        if not self._has_cards():
            return
        self.conclude()
        self._begin("demonstration", Choice(response))
        self.response = self._perform(response)
        if self.response != response:
            self.say(f"  The arms failed to {response}, so nothing was taught.")
            return
        self._dialogue.demonstrate(self.scene, response)
        self._dialogue.conclude("reward")
        self._show(self.caption.scored("reward"))
        self.taught = True
        self.say(f"  Shown and rewarded: {response}.")

    def demonstrate_choice(self, number: int) -> None:
        """Demonstrate touching a card of the bottom row, counted from 1 at the left."""
        choices = touches(self.scene)
        if 1 <= number <= len(choices):
            self.demonstrate(choices[number - 1])
        else:
            self.say(f"  The bottom row has no card {number}.")

    def conclude(self, consequence: Consequence | None = None) -> None:
        """End the open trial, if there is one."""
        if self.waiting:
            self.waiting = False
            self._dialogue.conclude(consequence)
            self._show(self.caption.scored(consequence))
        self._dialogue.take_sent()  # no transcript is kept, however long the play

    def explain(self) -> None:
        self.say(str(self.decision.why) if self.decision else "  There is no answer to explain.")

    def toggle_guessing(self) -> None:
        self.guessing = not self.guessing
        self.say(f"Guessing is {'on' if self.guessing else 'off'}.")

    def save(self) -> None:
        """To the file that was asked for, or else to a new one in the working folder."""
        self._file = self._file or unused_name()
        self.conclude()
        try:
            with uninterrupted():
                self._reasoner.save(self._file)
        except MemoryFileError as error:
            self.say(f"Not saved: {error}")
        else:
            self.saved = True
            self.say(f"Saved to {self._file}.")

    def _begin(self, kind: TurnKind, choice: Choice) -> None:
        number = self.caption.trial + 1
        cards = Caption(
            phase=FREE_PLAY.title, trial=number, kind=kind, picture=self.picture, read=self.scene
        )
        self._show(cards)
        self._show(cards.chosen(choice))

    def _show(self, caption: Caption) -> None:
        self.caption, self.notice = caption, ""
        for onlooker in self.onlookers:
            onlooker(caption)

    def _has_cards(self) -> bool:
        if not self.scene:
            self.say("  Lay some cards first.")
        return bool(self.scene)

    def _perform(self, response: Response) -> Response | None:
        try:
            return self.body.perform(response)
        except SimulationError:  # a loaded memory may know operations that this table lacks
            return None


def unused_name() -> Path:
    """For a memory file in the working folder."""
    names = (Path(f"memory-{number}.json") for number in count(1))
    return next(path for path in names if not path.exists())


def touches(scene: Scene) -> list[Response]:
    """The ways to choose a card of the bottom row."""
    places = [stimulus.place for stimulus in scene]
    comparisons = [place for place in places if place in ROW]
    if SAMPLE in places:
        return [Response("match", (SAMPLE, place)) for place in comparisons]
    return [Response("select", (place,)) for place in comparisons]
