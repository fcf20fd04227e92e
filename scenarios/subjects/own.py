"""A subject of the user's: any callable. It takes a protocol as a person does, but in text."""

import inspect
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from functools import partial
from itertools import groupby
from pathlib import Path
from random import Random
from typing import Any

from scenarios.episode import Episode
from scenarios.protocols.digest import fingerprint
from scenarios.protocols.entries import choosing, response
from scenarios.protocols.model import Option, Stimulus
from scenarios.protocols.places import ROW, STANDARD_PLACES
from scenarios.protocols.presentation import telling, typed, wording
from scenarios.protocols.presentation.made_up import CODE, as_seen, as_worded, made_up_labels
from scenarios.protocols.presentation.options import Options
from scenarios.session import captions
from scenarios.session.procedure import Turn
from scenarios.session.record import Record
from scenarios.session.respondent import Respondent
from scenarios.session.world import View
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.support.own_code import defined_in, guarded, name_of


class Trial(str):
    """What a subject of your own is called with: the trial as plain text, with its parts.

    The subject returns one of the options, a place, a sentence that names just one option, or None
    for no response. It is also called on trials that are only watched or shown. Like people, it
    gets made-up words for codes such as A1, whose digit would tell it the class.

    Attributes:
        cards: What lies at each place.
        options: The answers on offer. There are none where it is to watch, or to type.
        shown: The right answer on a trial that shows it, and otherwise None.
        feedback: "right", "wrong" or None, for the trial before this one.
        transcript: Every trial and answer so far and then this trial, as a prompt.
        rng: A `random.Random` that the run's seed fixes.

    Example:
        >>> texts = []
        >>> run = aarr.run("discrimination", world="symbolic", subject=texts.append)
        >>> print(texts[0])
        In this part, you will be told whether you were right. Guess if you have to.
        You see these rows:
        left: green | right: blue
        Choose a card.
        Answer with one of: green | blue
    """

    cards: dict[str, str]
    options: list[str]
    shown: str | None
    feedback: str | None
    rng: Random
    _said: list[str]  # the whole dialogue, which goes on growing
    _earlier: int  # how much of it came before this trial

    @property
    def transcript(self) -> str:
        return "\n\n".join([*self._said[: self._earlier], self])


class Interview(Respondent):
    """Puts each trial to the user's callable, and makes out its answer."""

    def __init__(self, episode: Episode) -> None:
        self._name, self._subject = episode.subject, episode.own
        if isinstance(self._subject, type):
            with guarded(f"--subject {self._name}"):
                self._subject = self._subject()
        self._protocol = protocol = episode.protocol
        self._options, self._made_up = Options(protocol), made_up_labels(protocol)
        self._introductions = telling.introductions(protocol)
        self._reintroductions = telling.introductions(protocol, again=True)
        self._begun: tuple[str, int] | None = None  # a phase, and its attempt
        self._said: list[str] = []
        self._news: list[str] = []  # for the next trial to begin with
        if "instructions" in protocol.page.model_fields_set:  # ours speak of clicks and keys
            self._news.append(protocol.page.instructions)
        self._pictures = _numbered("picture", protocol.pictures)
        coded = _numbered("sound", filter(CODE.fullmatch, protocol.sounds))
        self._worded = coded | as_worded(protocol, self._made_up)
        self._rng = Random(f"subject {episode.seed}")
        self._feedback: str | None = None
        self._was_unclear = False

    def respond(self, turn: Turn, seen: View, guessing: bool) -> Option:
        is_typed = turn.trial.task == "type"
        scene = tuple(map(self._disguised, seen.scene))
        in_view = (card for card in seen.scene if not (is_typed and card.place in ROW))
        cards = {card.place: self._words(card) for card in in_view}
        offered = self._offered(turn, {card.place: card.caption for card in scene})
        shown = None
        if turn.kind == "demonstration" or (is_typed and turn.corrects):
            shown = next((label for label in offered if offered[label] == turn.trial.answer), None)

        lines = [*self._news, self._introduction(turn), *self._displays(turn, cards)]
        lines.append("" if is_typed else captions.seen(seen.relations, scene))
        lines.append(f"The right answer is {shown}." if shown else "")
        if turn.kind != "demonstration":
            asked = wording.question(turn.trial, turn.phase, self._options, timed=False)
            lines.append(" ".join(getattr(self._protocol.page.words, name) for name in asked))
        if turn.scored and not is_typed:
            lines.append(f"Answer with one of: {' | '.join(offered)}")

        trial = Trial("\n".join(filter(None, lines)))
        trial.cards, trial.options, trial.shown = cards, [] if is_typed else list(offered), shown
        trial.feedback, trial.rng = self._feedback, self._rng
        trial._said, trial._earlier = self._said, len(self._said)
        with guarded(f"--subject {self._name}", Cutoff):
            answer = self._subject(trial)
        if not turn.scored:
            self._said.append(str(trial))
            return None
        if is_typed and isinstance(answer, str):
            self._said.append(f"{trial}\nYour answer: {answer}")
            return _typed(answer, turn, offered)
        label = self._understood(answer, turn, offered)
        self._said.append(f"{trial}\nYour answer: {label or 'none'}")
        return offered[label] if label else None

    def learn(self, record: Record) -> None:
        turn, outcome, words = record.turn, record.outcome, self._protocol.page.words
        judged = outcome.consequence, outcome.correct, outcome.late
        word = telling.verdict(turn.trial, turn.phase, *judged)
        word = "wrong" if word == "late" else word  # it has no clock, and chose to do nothing
        self._feedback = word if word in ("right", "wrong") else None
        self._news = [f"{getattr(words, word)}."] if word else []
        if outcome.reinforcer:
            self._news.append(f"You get {self._words(outcome.reinforcer)}.")
        if outcome.tokens is not None:
            self._news.append(f"{words.tokens}: {outcome.tokens}")

    def _introduction(self, turn: Turn) -> str:
        begun, self._begun = self._begun, (turn.phase.name, turn.attempt)
        introductions = self._introductions if turn.attempt == 1 else self._reintroductions
        return "" if begun == self._begun else introductions.get(turn.phase.name, "")

    def _disguised(self, card: Stimulus) -> Stimulus:
        if card.sensor == "picture":
            return card.renamed(tuple(self._pictures[name] for name in card.names))
        return as_seen(card, self._worded)

    def _words(self, card: Stimulus) -> str:
        traits = ["heard"] if card.name in self._protocol.sounds else []
        traits += [f"{sensor} {value}" for sensor, value in card.traits]
        caption = self._disguised(card).caption
        return f"{caption} ({', '.join(traits)})" if traits else caption

    def _displays(self, turn: Turn, cards: dict[str, str]) -> Iterator[str]:
        """A line for each row of cards, as the questions speak of rows."""
        positions = {**STANDARD_PLACES, **self._protocol.places}
        for number, display in enumerate(turn.trial.displays):
            places = [card.place for card in display if card.place in cards]
            if number:
                yield "They are taken away, and then you see:" if places else "They are taken away."
            else:
                yield "You see these rows:"
            places.sort(key=positions.__getitem__)
            for _, row in groupby(places, lambda place: positions[place].row):
                yield " | ".join(f"{place}: {cards[place]}" for place in row)

    def _offered(self, turn: Turn, cards: dict[str, str]) -> dict[str, Option]:
        """By their labels. A choice goes by its card, or by its place where two cards are alike."""
        options = self._options.of(turn.trial, turn.phase)
        places = [self._options.place(option, turn.trial) for option in options]
        buttons = [wording.button_label(each, self._protocol, self._made_up) for each in options]
        by_card = [
            cards.get(place or "", button) for place, button in zip(places, buttons, strict=True)
        ]
        by_place = [place or button for place, button in zip(places, buttons, strict=True)]
        labellings = by_card, by_place, [str(option) for option in options]
        labels = next(each for each in labellings if len(set(each)) == len(options))
        return dict(zip(labels, options, strict=True))

    def _understood(self, answer: object, turn: Turn, offered: dict[str, Option]) -> str | None:
        """The label of the option that the answer means."""
        if answer is None:
            return None
        if not isinstance(answer, str):
            raise Cutoff(
                f"--subject {self._name} answered {answer!r:.80}; "
                f"return one of the trial's options, such as {next(iter(offered))!r}, or None"
            )
        if answer in offered:
            return answer
        places = {self._options.place(each, turn.trial): label for label, each in offered.items()}
        meant = _named(answer, offered) or [places.get(_bare(answer), "")]
        if len(meant) == 1 and meant[0]:
            return meant[0]
        if not self._was_unclear:
            self._was_unclear = True
            warnings.warn(
                f"The subject {self._name} answered {answer!r:.80}, which is not clearly one of "
                f"{', '.join(offered)}. Every such answer counts as no response.",
                stacklevel=1,
            )
        return None


def find(given: object) -> Any:
    """A callable as it is, or the one that `FILE.py` or `FILE.py:NAME` defines."""
    if callable(given):
        return given
    file, *named = re.split(r":(?=\w+$)", str(given))  # a drive's letter has a colon too
    defined = defined_in(Path(file))
    names = named or list(defined)
    if len(names) != 1 or names[0] not in defined:
        raise ScenarioError(
            f"--subject: say which class or function of {file} is the subject, "
            f"as in {file}:NAME; it has {', '.join(defined) or 'none'}"
        )
    return defined[names[0]]


def digest(subject: Any) -> str:
    """Of its code and of the values that it holds, so that a study is resumed by the same one."""
    if isinstance(subject, partial):
        return fingerprint([digest(subject.func), _steady((subject.args, subject.keywords))])
    owner = getattr(subject, "__self__", subject)
    if inspect.isfunction(subject):
        functions, values = [subject], inspect.getclosurevars(subject).nonlocals
    else:
        kind = owner if isinstance(owner, type) else type(owner)
        functions = [each for _, each in inspect.getmembers(kind, inspect.isfunction)]
        values = {name: each for name, each in inspect.getmembers(owner) if name[:2] != "__"}
    code = [
        (each.__code__.co_consts, each.__code__.co_code, each.__code__.co_names, each.__defaults__)
        for each in functions
    ]
    return fingerprint([name_of(subject), _steady(code), _steady(values)])


def _steady(value: object) -> str:
    """Its description, without the addresses, files and lines that differ from run to run."""
    return re.sub(r' at 0x\w+(, file ".*?", line \d+)?', "", repr(value))


def _numbered(kind: str, names: Iterable[str]) -> dict[str, str]:
    shuffled = sorted(names)
    Random(f"{kind}s").shuffle(shuffled)  # in the order A1, A2, B1, a number tells the class
    return {name: f"{kind} {at}" for at, name in enumerate(shuffled, 1)}


def _typed(answer: str, turn: Turn, offered: dict[str, Option]) -> Option:
    """Text that names no comparison is an error, like a reach for a place that holds no card."""
    wanted = {typed.plain(answer), typed.plain(_ending(answer))}
    if named := [option for label, option in offered.items() if typed.plain(label) in wanted]:
        return named[0]
    empty = min(ROW.intersection(STANDARD_PLACES) - {card.place for card in turn.trial.row})
    return response(choosing(empty, matching=True))


def _ending(answer: str) -> str:
    return _bare(re.split(r"[:\n]", answer.strip())[-1])


def _bare(text: str) -> str:
    return text.strip(" \n\t.!*_`'\"").casefold()


def _named(answer: str, labels: Collection[str]) -> list[str]:
    """The labels that the answer is, or ends on as in `Answer: B1`, or else those that it holds."""
    if exact := [label for label in labels if _bare(label) in (_bare(answer), _ending(answer))]:
        return exact
    words = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    return list(set(re.findall(rf"(?<!\w)(?:{words})(?!\w)", answer)))
