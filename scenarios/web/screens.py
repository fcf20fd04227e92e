"""What the page is told of a turn. It holds no right answer, and no name of a picture or phase."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate
from random import Random
from typing import Any

from scenarios.protocols import Phase, Protocol, Scene, Stimulus
from scenarios.protocols.appearance.cards import face_of, kinds
from scenarios.protocols.model import STANDARD_PLACES, Option
from scenarios.protocols.plugins import png
from scenarios.protocols.presentation import wording
from scenarios.protocols.presentation.made_up import as_seen
from scenarios.protocols.presentation.options import Options
from scenarios.session.procedure import Outcome, Turn
from scenarios.support.errors import ScenarioError
from sim.wiring import COLORS

WIDTH = 520  # pixels of a picture's card
DIGITS, LETTERS = "123456789", "SDFGHJKL"  # these letters lie alike on most keyboards
ACROSS = 4  # cards, which a phone can show side by side
USUAL_BLOCKS = 3  # to a criterion, for the progress bar

Json = dict[str, Any]


class Screens:
    """One protocol's screens. Its pictures are drawn at once, so that no reply waits for one."""

    def __init__(
        self, protocol: Protocol, secret: str, made_up: Mapping[str, str], version: int
    ) -> None:
        self._protocol, self._made_up = protocol, made_up
        self.page, self.version, self.options = protocol.page, version, Options(protocol)
        self._places = {**STANDARD_PLACES, **protocol.places}
        self._own_rows = _own_rows(protocol)
        self._introductions = wording.introductions(protocol)
        self._keys = self._unlike_any_label()
        lengths = [_expected_turns(phase) for phase in protocol.phases]
        starts = accumulate(lengths, initial=0)
        self._starts = {phase.name: at for phase, at in zip(protocol.phases, starts, strict=False)}
        self._length = sum(lengths)
        pictured = [card for card in kinds(protocol) if card.sensor == "picture"]
        Random(secret).shuffle(pictured)  # in the order A1, A2, B1, a number would betray its class
        self._numbers = {card: number for number, card in enumerate(pictured)}
        self.pictures = {str(number): self._drawn(card) for card, number in self._numbers.items()}
        names = sorted({name for card in pictured for name in card.names})
        Random(secret).shuffle(names)
        self._aliases = {name: number for number, name in enumerate(names, 1)}

    def wording(self) -> Json:
        """All that the page needs apart from the turns."""
        fields = {"language", "title", "words", "feedback_ms", "pause_ms"}
        more = {"direction": self.page.direction, "version": self.version}
        return self.page.model_dump(include=fields) | more

    def trial(self, turn: Turn, done_in_phase: int, is_first: bool) -> Json:
        trial, phase = turn.trial, turn.phase
        texts = [self.page.instructions] if is_first else []
        if not done_in_phase:
            texts.append(self._introductions.get(phase.name, ""))
        options = self.options.of(trial, phase)
        asked = wording.question(trial, phase, self.options)
        screen: Json = {
            "texts": list(filter(None, texts)),
            "question": self._say(*(["shown"] if turn.kind == "demonstration" else asked)),
            "progress": self._progress(phase, done_in_phase),
            "asks": turn.scored,
            "cards": [self._card(card) for card in trial.scene],
            "vacant": self._vacant(trial.scene),
            "options": [self._option(option, turn) for option in options],
            "keys": self._keys[: len(options)],
        }
        if trial.delay is not None:
            screen["first"] = [card.place for card in trial.displays[0]]
            screen["delay_ms"] = trial.delay * self.page.step_ms
        if turn.kind == "demonstration":
            screen["shown"] = options.index(trial.answer)
        return screen

    def feedback(self, outcome: Outcome) -> Json | None:
        """`rewarded` is null where a card is all that follows."""
        if not (outcome.consequence or outcome.reinforcer):
            return None
        earned = self._card(outcome.reinforcer) if outcome.reinforcer else None
        rewarded = outcome.consequence == "reward" if outcome.consequence else None
        return {"rewarded": rewarded, "card": earned}

    def _say(self, *names: str) -> str:
        return " ".join(getattr(self.page.words, name) for name in names).strip()

    def _progress(self, phase: Phase, done: int) -> float:
        """Nobody knows when a criterion will be met, so there the bar moves ever more slowly."""
        expected = _expected_turns(phase)
        covered = done if phase.criterion is None else expected * done / (done + expected / 2)
        return (self._starts[phase.name] + covered) / self._length

    def _vacant(self, scene: Scene) -> list[Json]:
        """Empty places to leave room for, since where a card lies in its row may matter."""
        taken = {card.place for card in scene}
        rows = sorted({self._places[place].row for place in taken})
        places = (place for row in rows for place in self._own_rows.get(row, ()))
        return [self._where(place) for place in places if place not in taken]

    def _where(self, place: str) -> Json:
        return {"place": place, **self._places[place]._asdict()}

    def _unlike_any_label(self) -> str:
        """The keys: digits, unless a card or a button shows one."""
        buttons = map(self._button, self._protocol.repertoire())
        cards = (self._made_up.get(label, label) for label in self._protocol.labels())
        labels = {label.upper() for label in (*cards, *buttons)}
        is_counted = any(picture.number for picture in self._protocol.pictures.values())
        if is_counted or any(letter.isdigit() for label in labels for letter in label):
            return "".join(letter for letter in LETTERS if letter not in labels)
        return DIGITS

    def _button(self, option: Option) -> str:
        return wording.button_label(option, self._protocol, self._made_up)

    def _option(self, option: Option, turn: Turn) -> Json:
        place = self.options.place(option, turn.trial)
        return {"name": str(option or "none"), "label": self._button(option), "place": place}

    def _card(self, card: Stimulus) -> Json:
        shown: Json = self._where(card.place)
        labels = []
        if card.sensor == "picture":
            shown["picture"] = self._numbers[card._replace(place="")]
            labels = [f"{self.page.words.picture} {self._aliases[name]}" for name in card.names]
        elif card.sensor == "ocr":
            labels = shown["words"] = list(as_seen(card, self._made_up).names)
        if card.color:
            shown["colour"] = COLORS[card.color]
            labels = [*labels, self.page.responses.get(card.color, card.color)]
        return shown | {"label": ", ".join(labels)}

    def _drawn(self, card: Stimulus) -> bytes:
        return png(face_of(card, self._protocol, 2 * WIDTH).reduce(2))


def _own_rows(protocol: Protocol) -> dict[float, list[str]]:
    """The places in use in each row that has any of the protocol's own, if they fit a screen."""
    rows = defaultdict(list)
    for place, position in protocol.place_map().items():
        rows[position.row].append(place)
    own = {position.row for position in protocol.places.values()}
    return {row: places for row, places in rows.items() if row in own and len(places) <= ACROSS}


def _expected_turns(phase: Phase) -> int:
    blocks = phase.blocks if phase.criterion is None else min(phase.blocks, USUAL_BLOCKS)
    return len(phase.trials) * (blocks + phase.demonstrate)


def check_colours(protocol: Protocol) -> None:
    for card in protocol.stimuli():
        if card.color and card.color not in COLORS:
            raise ScenarioError(f"no card has the colour {card.color!r}; use {', '.join(COLORS)}")
