"""An experiment once it is expanded: phases of concrete trials, whatever file they came from."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from math import floor
from typing import Literal, NamedTuple, Self

from perception import PhysicalRelation
from scenarios.protocols.page import Page
from scenarios.protocols.places import (
    CUE,
    PARTNER,
    ROW,
    SAMPLE,
    STANDARD_PLACES,
    SURROUND,
    TRAY,
    Position,
)
from scenarios.protocols.plugins import Plugins, Traits

Kind = Literal["train", "test", "watch"]
Task = Literal[
    "respond", "watch", "yes-no", "go-no-go", "analogy", "type", "sort", "collect", "order"
]
CARRYING = ("sort", "collect", "order")  # the tasks whose trials go on at one table, in rounds
Consequence = Literal["reward", "punishment"]

ASSOCIATE = "associate"  # the label of a trial that gives a card a history
TOKEN = "token"  # and of one that gives a token its worth


class Stimulus(NamedTuple):
    """A card in its place."""

    place: str
    name: str
    sensor: str = "ocr"  # or "picture", or "color"
    parts: tuple[str, ...] = ()  # of a compound: its two words or pictures, from left to right
    ground: str = ""  # the colour of the card under its print
    traits: Traits = ()  # what each of the user's own sensors says of it

    @property
    def names(self) -> tuple[str, ...]:
        """Each word, picture or colour that its sensor names."""
        return self.parts or (self.name,)

    @property
    def caption(self) -> str:
        return f"{self.name} on {self.ground}" if self.ground else self.name

    @property
    def color(self) -> str:
        """The colour of the whole card, or of its ground. It is empty for a white card."""
        return self.name if self.sensor == "color" else self.ground

    def renamed(self, names: tuple[str, ...]) -> Self:
        """The same kind of card in the same place, with these in place of its `names`."""
        return self._replace(name=" + ".join(names), parts=names if self.parts else ())

    def substituted(self, substitutes: Mapping[str, str]) -> Self:
        """With the substitute for each of its `names` that has one."""
        return self.renamed(tuple(substitutes.get(name, name) for name in self.names))


Scene = tuple[Stimulus, ...]  # top to bottom and left to right, but with the comparisons last


def in_order(cards: Iterable[Stimulus]) -> Scene:
    """Cards that are in the order of reading, as a scene: a sample comes before its comparisons."""
    cards = tuple(cards)
    if all(card.place not in SURROUND for card in cards):
        return cards
    return tuple(sorted(cards, key=lambda card: card.place in ROW))


def captions(scene: Scene) -> dict[str, str]:
    """The caption of the card at each place."""
    return {card.place: card.caption for card in scene}


@dataclass(frozen=True)
class Picture:
    """A stimulus that is not print. It is compared with others along the dimensions it is given."""

    source: bytes | int | None = field(default=None, repr=False)
    """A PNG or JPEG file's content, or the number of a generated figure. None is a plain dot."""
    size: float | None = None  # its height and width, as a share of the most that fits
    number: int | None = None  # how many times the card shows it
    brightness: float | None = None  # 0 is full ink, and 1 would be bare paper

    @property
    def amounts(self) -> dict[str, float]:
        amounts = {"size": self.size, "number": self.number, "brightness": self.brightness}
        return {dimension: amount for dimension, amount in amounts.items() if amount is not None}


class Sound(NamedTuple):
    """A stimulus that people hear. For the robot, a card with its name stands in."""

    says: str = ""  # for the browser's voice, if there is no recording
    recording: bytes | None = None  # a WAV, MP3 or Ogg file's content


class Response(NamedTuple):
    """An operation of the subject, or a gesture of the body: `match sample left`, `clap`."""

    name: str
    arguments: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join((self.name, *self.arguments))

    @property
    def objects(self) -> tuple[str, ...]:
        """The arguments that may stand for cards: the middle of a wave is a strength."""
        return () if self.name == "wave" else self.arguments


Option = Response | None  # None is to do nothing
YES, NO = Response("press", ("YES",)), Response("press", ("NO",))
# The tasks that judge one pair at a time, with the answers for a true pair and for a false one.
JUDGING: dict[str, tuple[Response, Option]] = {
    "yes-no": (YES, NO),
    "go-no-go": (Response("press", ("GO",)), None),
}


class Sequel(NamedTuple):
    """What follows a trial: a card by itself, and then a consequence. Either may be missing."""

    card: Stimulus | None = None
    consequence: Consequence | None = None


class Sequels(NamedTuple):
    """What follows a right response, a wrong one, and none. None leaves it as usual."""

    right: Sequel | None = None
    wrong: Sequel | None = None
    none: Sequel | None = None

    def with_cards(self, change: Callable[[Stimulus], Stimulus]) -> "Sequels":
        def changed(sequel: Sequel | None) -> Sequel | None:
            return sequel._replace(card=change(sequel.card)) if sequel and sequel.card else sequel

        return Sequels(*map(changed, self))


AS_USUAL = Sequels()


@dataclass(frozen=True, slots=True)
class Trial:
    """The cards on the table, and what it is right to do."""

    scene: Scene
    answer: Response | None  # None: the right thing is to do nothing
    probe: bool = False  # a test trial, in a phase of either kind
    label: str = ""
    also: tuple[Response, ...] = ()  # further right answers
    reward: bool = True  # False: on this trial, whatever the phase does on others
    punish: bool = True
    task: Task = "respond"
    delay: int | None = None  # time steps between the sample's going and the comparisons' coming
    reinforcer: Stimulus | None = None  # laid by itself after a right response, before any reward
    novel: bool = False  # whether it has cards that no other trial has
    step: int = 0  # how many trials of its round come before it
    observe: bool = False  # the comparisons come only once the sample has been touched
    deadline: float | None = None  # seconds, after which a response is too late
    then: Sequels = AS_USUAL

    @property
    def above(self) -> Scene:
        """The cards that are no comparisons, such as the cue and the sample."""
        return tuple(card for card in self.scene if card.place not in ROW)

    @property
    def row(self) -> Scene:
        """The comparisons."""
        return tuple(card for card in self.scene if card.place in ROW)

    @property
    def displays(self) -> tuple[Scene, ...]:
        """What lies on the table, one display after the other, until the response."""
        return (self.scene,) if self.delay is None else (self.above, self.row)

    @property
    def tray(self) -> str:
        """Where the cards of an order are put: as far from the others as a cue allows."""
        return TRAY if any(card.place == CUE for card in self.scene) else CUE

    @property
    def unteaches(self) -> bool:
        """Whether its right answer is the one that is punished, to see what is done instead."""
        return bool(self.then.right and self.then.right.consequence == "punishment")

    @property
    def following(self) -> Scene:
        """The cards that may follow the response, each by itself."""
        cards = self.reinforcer, *(sequel.card for sequel in self.then if sequel)
        return tuple(dict.fromkeys(filter(None, cards)))

    @property
    def cards(self) -> Scene:
        return *self.scene, *self.following

    def with_cards(self, change: Callable[[Stimulus], Stimulus]) -> "Trial":
        reinforcer = change(self.reinforcer) if self.reinforcer else None
        scene, then = tuple(map(change, self.scene)), self.then.with_cards(change)
        return replace(self, scene=scene, reinforcer=reinforcer, then=then)

    @property
    def pairing(self) -> tuple[str, str] | None:
        """The two cards that belong together, in a trial that is watched or judged true."""
        names = captions(self.scene)
        affirmed = self.task in JUDGING and self.answer == JUDGING[self.task][0]
        if (affirmed or self.task == "watch") and SAMPLE in names and PARTNER in names:
            return names[SAMPLE], names[PARTNER]
        return None

    @property
    def recurs(self) -> bool:
        """New cards and the pairs of an analogy are met once, so nothing can be learned of them."""
        return not (self.novel or self.task == "analogy")

    @property
    def answers(self) -> tuple[Response | None, ...]:
        return (self.answer, *self.also)

    @property
    def expected(self) -> str:
        """All that is right, in words. Empty, if that is to do nothing."""
        return " or ".join(str(answer) for answer in self.answers if answer)


class Schedule(NamedTuple):
    """Exactly `given` of every `trials` trials have feedback."""

    given: int
    trials: int


class RunLimits(NamedTuple):
    """The most trials in a row with one sample, and with the right card at one place."""

    sample: int | None = None
    place: int | None = None


ANY_RUNS = RunLimits()


@dataclass(frozen=True)
class Phase:
    """A block of trials, how often it is given, and with what consequences."""

    name: str
    kind: Kind
    trials: tuple[Trial, ...]  # one block
    blocks: int = 1  # with a criterion, the most that are given
    criterion: float | None = None  # the share of a block that must be right
    consecutive: int = 1  # blocks in a row that must meet the criterion
    feedback: float = 0.0  # the share of responses that have a consequence
    noise: float = 0.0  # the share of consequences that are the wrong one
    punish: bool = True
    demonstrate: bool = False
    shuffle: bool = True
    pretraining: bool = False
    reward: bool = True
    later: tuple[tuple[Trial, ...], ...] = ()  # the blocks after the first, if they have new cards
    pass_mark: float = 1.0  # the share of a test's trials that must be right
    forced_choice: bool = False
    on_fail: str | None = None  # the phase to go back to; with None, only this one is repeated
    attempts: int = 1  # the most times that it is given until it is passed
    correction: bool = False  # a wrong trial is repeated until it is right
    schedule: Schedule | None = None  # with None, `feedback` is each trial's chance
    max_run: RunLimits = ANY_RUNS
    # It is in no verdict. It changes no trial either, so a stored study does not know it by this.
    pretest: bool = field(default=False, compare=False)

    def block(self, number: int) -> tuple[Trial, ...]:
        """The trials of a block, counting from 1."""
        return self.later[number - 2] if self.later and number > 1 else self.trials

    @property
    def asked(self) -> list[Trial]:
        """The trials of one block that call for an answer."""
        return [trial for trial in self.trials if trial.task != "watch"]

    @property
    def may_withhold(self) -> bool:
        """Whether doing nothing is one of its answers."""
        return any(trial.answer is None for trial in self.asked)

    def errors_allowed(self, test_trials: int) -> int:
        return floor(round((1 - self.pass_mark) * test_trials, 6))

    def teaches(self, trial: Trial) -> bool:
        """Whether the subject may find out, on this trial, what is right."""
        return bool(self.feedback or self.demonstrate) and not (trial.probe or trial.unteaches)


@dataclass(frozen=True)
class Protocol:
    """A whole experiment: its phases in order, and the places and gestures that they use."""

    name: str
    title: str
    phases: tuple[Phase, ...]
    places: Mapping[str, Position] = field(default_factory=dict)  # beyond the standard ones
    gestures: Mapping[Response, Response] = field(default_factory=dict)
    distractions: tuple[Response, ...] = ()  # responses that may be tried and are never right
    concurrent: bool = False
    spares: frozenset[Stimulus] = frozenset()  # in the deck, though their phases are left out
    origin: tuple[str, ...] = field(default=(), compare=False)  # as `aarr run` is told of it
    pictures: Mapping[str, Picture] = field(default_factory=dict)  # by the stimulus's name
    typeface: str | None = None  # a font file, for the labels that ours cannot print
    scatter: float = 0.0  # centimetres by which a simulated card may lie off its place
    page: Page = field(default_factory=Page, compare=False)
    plugins: Plugins = field(default_factory=Plugins, compare=False)
    adult: bool = False  # the subject has had the adult's history before the first phase
    texts: Mapping[str, str] = field(default_factory=dict)  # what a card says, if not its name
    sounds: Mapping[str, Sound] = field(default_factory=dict)  # by the stimulus's name
    tokens: Mapping[str, int] = field(default_factory=dict)  # what a card adds to the total
    exchange: int | None = None  # so many tokens are traded for a reward
    effort_ms: float = 0.0  # the time that stands in for one step of the reasoner's effort
    counterbalanced: tuple[tuple[str, ...], ...] = ()  # groups of cards that may exchange roles
    roles: Mapping[str, str] = field(default_factory=dict)  # by card: the one whose role it has

    @property
    def has_pretraining(self) -> bool:
        return self.adult or any(phase.pretraining for phase in self.phases)

    def without_pretraining(self) -> Self:
        phases = tuple(phase for phase in self.phases if not phase.pretraining)
        return replace(self, phases=phases, adult=False, origin=(*self.origin, "--no-pretraining"))

    def in_role(self, card: Stimulus) -> Stimulus:
        """The card that the file names where this subject gets the given one."""
        return card.substituted(self.roles)

    def with_cards(self, change: Callable[[Stimulus], Stimulus]) -> Self:
        """The same trials, with each card changed so."""

        def changed(block: tuple[Trial, ...]) -> tuple[Trial, ...]:
            return tuple(trial.with_cards(change) for trial in block)

        phases = (
            replace(phase, trials=changed(phase.trials), later=tuple(map(changed, phase.later)))
            for phase in self.phases
        )
        return replace(self, phases=tuple(phases))

    def trials(self) -> Iterator[Trial]:
        for phase in self.phases:
            yield from chain(phase.trials, *phase.later)

    def stimuli(self) -> set[Stimulus]:
        return {stimulus for trial in self.trials() for stimulus in trial.cards} | self.spares

    def names(self) -> list[str]:
        """Every word, picture and colour that a card may be named by."""
        return sorted({name for stimulus in self.stimuli() for name in stimulus.names})

    def labels(self) -> list[str]:
        printed = (stimulus for stimulus in self.stimuli() if stimulus.sensor == "ocr")
        return sorted({name for stimulus in printed for name in stimulus.names})

    def relations(self, scene: Scene) -> tuple[PhysicalRelation, ...]:
        """All that perfect sensors would report of the sizes, numbers and brightnesses in view."""
        amounts: dict[str, dict[str, float]] = defaultdict(dict)
        for card in scene:
            if card.sensor == "picture" and not card.parts:
                for dimension, amount in self.pictures[card.name].amounts.items():
                    amounts[dimension][card.place] = amount
        found = (PhysicalRelation.among(amounts[dimension], dimension) for dimension in amounts)
        return tuple(sorted(chain.from_iterable(found)))

    def place_map(self) -> dict[str, Position]:
        """Every place in use, unless the arrangement of the cards is enough to name them.

        The arrangement cannot name a protocol's own places, those in a row that has gaps, or a
        cue that has no sample below it.
        """
        used = {stimulus.place for stimulus in self.stimuli()}
        trays = {trial.tray for trial in self.trials() if trial.task == "order"}
        lone = any(len(trial.row) == 1 for trial in self.trials())
        bare_cue = any([card.place for card in trial.above] == [CUE] for trial in self.trials())
        if self.places.keys().isdisjoint(used) and not (lone or trays or bare_cue):
            return {}
        known = {**STANDARD_PLACES, **self.places}
        return {name: known[name] for name in sorted(used | trays)}

    def repertoire(self) -> list[Response]:
        """Everything that the subject may try."""
        answers = {answer for trial in self.trials() for answer in trial.answers if answer}
        for task in JUDGING.keys() & {trial.task for trial in self.trials()}:
            answers.update(filter(None, JUDGING[task]))
        return sorted(answers.union(self.distractions))

    def gesture(self, response: Response) -> Response:
        """What the body does for a response: by default, the gesture of the same name."""
        if whole := self.gestures.get(response):
            return whole
        if verb := self.gestures.get(Response(response.name)):
            return Response(verb.name, verb.arguments + response.arguments)
        return response

    def reach(self, response: Response) -> list[str]:
        """The places where a response needs a card. A button is always there."""
        gesture = self.gesture(response)
        reached = () if gesture.name == "press" else gesture.objects
        return [word for word in reached if word in STANDARD_PLACES or word in self.places]

    def target(self, response: Response | None) -> str | None:
        """The word by which a response chooses a card, if one lies at a place of that name."""
        if response and response.arguments and self.gesture(response).name != "wave":
            return response.arguments[-1]
        return None
