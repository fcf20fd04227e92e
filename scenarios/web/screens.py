"""What the page is told of a turn. It holds no right answer, and no name of a picture or phase."""

from collections import defaultdict
from collections.abc import Mapping

from scenarios.protocols import Protocol, Scene
from scenarios.protocols.model import Option
from scenarios.protocols.places import COMPARISONS, PARTNER, SAMPLE, SURROUND
from scenarios.protocols.presentation import telling, typed, wording
from scenarios.protocols.presentation.options import Options
from scenarios.session.procedure import Outcome, Turn
from scenarios.web.cards import Cards, Json
from scenarios.web.progress import Progress

DIGITS, LETTERS = "123456789", "SDFGHJKLXCVBN"  # these letters lie alike on most keyboards
ACROSS = 4  # cards, which a phone can show side by side


class Screens:
    """One protocol's screens. They serve every assignment of a counterbalanced protocol's cards."""

    def __init__(
        self, protocol: Protocol, secret: str, made_up: Mapping[str, str], version: int
    ) -> None:
        self._protocol, self._made_up = protocol, made_up
        self.page, self.version, self.options = protocol.page, version, Options(protocol)
        self.cards, self.progress = Cards(protocol, secret, made_up), Progress(protocol)
        self._own_rows = _own_rows(protocol)
        self._introductions = telling.introductions(protocol)
        self._reintroductions = telling.introductions(protocol, again=True)
        self._keys = self._unlike_any_label()
        self._piles = {
            phase.name: max((len(t.row) for t in phase.trials if t.task == "sort"), default=0)
            for phase in protocol.phases
        }

    def wording(self) -> Json:
        """All that the page needs apart from the turns."""
        fields = {"language", "title", "words", "feedback_ms", "pause_ms"}
        more = {"direction": self.page.direction, "version": self.version}
        sounds = {"speaks": self.cards.speaks, "recorded": bool(self.cards.recordings)}
        return self.page.model_dump(include=fields) | more | sounds

    def trial(self, turn: Turn, done_in_phase: int, is_first: bool) -> Json:
        trial, phase = turn.trial, turn.phase
        texts = [self.page.instructions] if is_first else []
        if not (done_in_phase or turn.corrects):
            introductions = self._introductions if turn.attempt == 1 else self._reintroductions
            texts.append(introductions.get(phase.name, ""))
        scene, options, places = in_view(turn), self.offered(turn), self._places_of_round(turn)
        vacant = self._vacant(scene, places)
        screen: Json = {
            "texts": list(filter(None, texts)),
            "question": self._question(turn),
            "asks": turn.scored,
            "cards": [self.cards.shown(card) for card in scene],
            "vacant": [self.cards.where(place) for place in vacant],
            "ring": any(place in SURROUND for place in (*places, *(c.place for c in scene))),
            "options": [self._option(option, turn) for option in options],
            "keys": self._keys[: len(options)],
        }
        if trial.task == "order":  # a card keeps its key while the others go
            lying = {card.place for card in scene}
            keys = zip(self._keys, places, strict=False)
            screen["keys"] = "".join(key for key, place in keys if place in lying)
        if turn.kind == "demonstration":
            screen["shown"] = options.index(trial.answer)
        if trial.task == "type" and turn.scored:
            screen["longest"] = typed.LONGEST
        return screen | self._timing(turn)

    def offered(self, turn: Turn) -> list[Option]:
        """What there is a button for. Under a deadline, the way to do nothing is to wait."""
        trial = turn.trial
        if trial.task == "type":
            return [] if turn.scored else [trial.answer]
        options = self.options.of(trial, turn.phase)
        return [option for option in options if option or trial.deadline is None]

    def feedback(self, turn: Turn, outcome: Outcome) -> Json | None:
        """`rewarded` is null without a consequence, and `word` where a card is all that follows."""
        consequence = outcome.consequence
        word = telling.verdict(turn.trial, turn.phase, consequence, outcome.correct, outcome.late)
        if not (word or outcome.reinforcer):
            return None
        earned = self.cards.shown(outcome.reinforcer) if outcome.reinforcer else None
        rewarded = consequence == "reward" if consequence else None
        return {"rewarded": rewarded, "word": word, "card": earned}

    def _question(self, turn: Turn) -> str:
        trial = turn.trial
        if turn.kind == "demonstration":
            names = ["shown_typed" if trial.task == "type" else "shown"]
        elif turn.corrects and trial.task == "type":
            names = ["retype"]
        else:
            names = wording.question(trial, turn.phase, self.options)
        return " ".join(getattr(self.page.words, name) for name in names).strip()

    def _timing(self, turn: Turn) -> Json:
        trial, timing = turn.trial, Json()
        if trial.observe or trial.delay is not None:
            timing["first"] = [card.place for card in trial.above]
        if trial.observe:
            timing["observe"] = SAMPLE
        if trial.delay is not None:
            timing["delay_ms"] = trial.delay * self.page.step_ms
        if deadline := deadline_ms(turn):
            timing["deadline_ms"] = deadline
        return timing

    def _places_of_round(self, turn: Turn) -> tuple[str, ...]:
        """Where cards come and go during a sort or an order."""
        trial = turn.trial
        if trial.task == "order":
            return COMPARISONS[len(trial.row) + trial.step]
        return COMPARISONS.get(self._piles[turn.phase.name], ()) if trial.task == "sort" else ()

    def _vacant(self, scene: Scene, of_round: tuple[str, ...]) -> list[str]:
        """Empty places to leave room for, since where a card lies in its row may matter."""
        taken = {card.place for card in scene}
        rows = sorted({self.cards.where(place)["row"] for place in taken})
        own = (place for row in rows for place in self._own_rows.get(row, ()))
        return [place for place in dict.fromkeys((*own, *of_round)) if place not in taken]

    def _unlike_any_label(self) -> str:
        """The keys: digits, unless a card or a button shows one."""
        buttons = map(self._button, self._protocol.repertoire())
        printed = (label for label in self._protocol.labels() if label not in self._protocol.sounds)
        cards = (self.cards.worded.get(label, label) for label in printed)
        labels = {label.upper() for label in (*cards, *buttons)}
        is_counted = any(picture.number for picture in self._protocol.pictures.values())
        if is_counted or any(letter.isdigit() for label in labels for letter in label):
            return "".join(letter for letter in LETTERS if letter not in labels)
        return DIGITS

    def _button(self, option: Option) -> str:
        return wording.button_label(option, self._protocol, self._made_up)

    def _option(self, option: Option, turn: Turn) -> Json:
        is_typed = turn.trial.task == "type"
        place = PARTNER if is_typed else self.options.place(option, turn.trial)
        return {"name": str(option or "none"), "label": self._button(option), "place": place}


def deadline_ms(turn: Turn) -> int | None:
    """A demonstration has none."""
    return round(1000 * turn.trial.deadline) if turn.trial.deadline and turn.scored else None


def in_view(turn: Turn) -> Scene:
    """What is to be typed is shown only to teach it: in a demonstration, and after an error."""
    trial = turn.trial
    if trial.task != "type":
        return trial.scene
    if turn.counts:
        return trial.above
    return *trial.above, typed.answer(trial)._replace(place=PARTNER)


def _own_rows(protocol: Protocol) -> dict[float, list[str]]:
    """The places in use in each row that has any of the protocol's own, if they fit a screen."""
    rows = defaultdict(list)
    for place, position in protocol.place_map().items():
        rows[position.row].append(place)
    own = {position.row for place, position in protocol.places.items() if place not in SURROUND}
    return {row: places for row, places in rows.items() if row in own and len(places) <= ACROSS}
