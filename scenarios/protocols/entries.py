"""From one item of a phase's `trials` to concrete, counterbalanced trials."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import lcm
from typing import TypeVar, get_args

from scenarios.protocols.deck import Deck
from scenarios.protocols.model import (
    AS_USUAL,
    CARRYING,
    JUDGING,
    Consequence,
    Protocol,
    Response,
    Scene,
    Sequel,
    Sequels,
    Trial,
    in_order,
)
from scenarios.protocols.places import (
    COMPARISONS,
    CUE,
    LONE,
    PARTNER,
    ROW,
    SAMPLE,
    STANDARD_PLACES,
    SURROUND,
)
from scenarios.protocols.schema import MAX_TRIALS, NO_RESPONSE, Entry, Part, Then
from scenarios.protocols.tasks.analogies import analogies
from scenarios.protocols.tasks.lessons import Lessons
from scenarios.protocols.tasks.piles import Plan, plans
from scenarios.protocols.tasks.problems import Card, Problem, matching, problems
from scenarios.protocols.tasks.sets import members
from scenarios.support.errors import ScenarioError, suggest

T = TypeVar("T")
Layout = tuple[Mapping[str, Card], list[Response]]  # the cards below the sample, and what is right


def response(words: str) -> Response:
    name, *arguments = words.split()
    return Response(name, tuple(arguments))


def choosing(place: str, matching: bool) -> str:
    """The usual response that chooses the card at a place, with a sample or without."""
    return f"match {SAMPLE} {place}" if matching else f"select {place}"


def rotated(cards: Sequence[T], shift: int) -> dict[str, T]:
    """The cards by place, with the first moved that many places to the right."""
    places = (LONE,) if len(cards) == 1 else COMPARISONS.get(len(cards), ())
    return {place: cards[(at - shift) % len(cards)] for at, place in enumerate(places)}


class Vocabulary:
    """Expands entries with the sets and cues of their own part of the protocol."""

    def __init__(self, part: Part, outline: Protocol, deck: Deck, vary_foils: bool) -> None:
        """`outline` has the protocol's places and gestures, and no phases yet."""
        self.part, self._outline, self._deck = part, outline, deck
        self._vary_foils = vary_foils
        self.derives = any(entry.words for entry in part.entries)
        self._places = {**STANDARD_PLACES, **SURROUND, **outline.places}

    def problems(self, entry: Entry, lessons: Lessons) -> Iterator[Problem]:
        yield from problems(entry, self.part, self._vary_foils)
        # The others were counted before any trial was made. These are known only now.
        derived, trials = [], 0
        for asked in (each for word in entry.words for each in lessons.matches(word, entry.cue)):
            derived.append(matching(asked, entry, self.part, self._vary_foils))
            trials += (len(derived[-1].foils) + 1) * entry.repeat
            if trials > MAX_TRIALS:
                raise ScenarioError(f"it passes the limit of {MAX_TRIALS:,} trials; name the pairs")
        if entry.words and not derived:
            raise ScenarioError(
                f"the training so far has no {' or '.join(entry.words)} relation to ask for; "
                "train more pairs first, or name another relation"
            )
        yield from derived

    def trials(self, entry: Entry, lessons: Lessons) -> list[Trial]:
        if entry.task in CARRYING:
            return [self._step(plan, entry) for plan in plans(entry, self.part)] * entry.repeat
        asked = self.problems(entry, lessons)
        if entry.task == "analogy":
            asked = analogies(asked)
        once = [self._trial(problem, layout, entry) for problem, layout in _layouts(asked, entry)]
        trials = once * entry.repeat
        if not entry.new:
            return trials
        named = self._named(entry.new, trials)
        return [replace(self._renewed([trial], named)[0], novel=True) for trial in trials]

    def with_new_cards(self, block: list[Trial], names: Sequence[str]) -> list[Trial]:
        """A phase's `new` cards last for a block, while an entry's change on every trial."""
        return self._renewed(block, self._named(names, block)) if names else block

    def _named(self, names: Sequence[str], trials: list[Trial]) -> set[str]:
        shown = _shown(trials)
        for name in names:
            if shown.isdisjoint(members(self.part, name)):
                mend = suggest(name, shown)
                raise ScenarioError(f"new has {name!r}, which is on no card; {mend}")
        return set(members(self.part, *names))

    def _renewed(self, trials: list[Trial], named: set[str]) -> list[Trial]:
        words = self._deck.renew(named & _shown(trials))
        return [trial.with_cards(lambda card: card.substituted(words)) for trial in trials]

    def _step(self, plan: Plan, entry: Entry) -> Trial:
        problem, lying, step = plan
        places = [place for place, card in lying.items() if card in problem.right]
        answers = [_choice(place, problem, entry) for place in places]
        if entry.task == "collect":  # whichever is taken is then seen on the tray
            problem = replace(problem, reinforcer=next(iter(lying.values())))
        return replace(self._trial(problem, (lying, answers), entry), step=step)

    def _trial(self, problem: Problem, layout: Layout, entry: Entry) -> Trial:
        row, answers = layout
        above = [(CUE, problem.cue), (SAMPLE, problem.sample), *entry.cards.items()]
        scene = self._scene([*((place, card) for place, card in above if card), *row.items()])
        for answer in answers:
            for place in self._outline.reach(answer):
                if all(card.place != place for card in scene):
                    raise ScenarioError(f"no card lies at {place}; lay one, or change the response")
        if entry.delay is not None and len({card.place in ROW for card in scene}) < 2:
            raise ScenarioError("a delay comes between a sample and comparisons; give both")
        places = {card.place for card in scene}
        if entry.observe and (SAMPLE not in places or places.isdisjoint(ROW)):
            raise ScenarioError("to observe a sample brings its comparisons; give both")
        reinforcer = problem.reinforcer
        return Trial(
            scene,
            answer=answers[0] if answers else None,
            probe=entry.probe,
            label=entry.label or problem.label,
            also=tuple(answers[1:]),
            reward=entry.reward,
            punish=entry.punish,
            task=entry.task,
            delay=entry.delay,
            reinforcer=self._deck.stimulus(SAMPLE, reinforcer) if reinforcer else None,
            observe=entry.observe,
            deadline=entry.deadline,
            then=self._sequels(entry.then) if entry.then and not entry.probe else AS_USUAL,
        )

    def _sequels(self, then: Then) -> Sequels:
        def sequel(names: list[str] | None) -> Sequel | None:
            if names is None:
                return None
            cards = (self._deck.stimulus(SAMPLE, name) for name in names if name in then.cards)
            consequences = (each for each in get_args(Consequence) if each in names)
            return Sequel(next(cards, None), next(consequences, None))

        return Sequels(sequel(then.right), sequel(then.wrong), sequel(then.none))

    def _scene(self, cards: list[tuple[str, Card]]) -> Scene:
        if not cards:
            raise ScenarioError("the table is empty; give a sample or cards")
        for place, _ in cards:
            if place not in self._places:
                raise ScenarioError(f"no place {place!r}; {suggest(place, self._places)}")
        if crowded := repeated([place for place, _ in cards]):
            raise ScenarioError(f"two cards lie at {crowded}; remove one")
        as_read = sorted(cards, key=lambda card: self._places[card[0]])
        return in_order(self._deck.stimulus(place, card) for place, card in as_read)


def _shown(trials: list[Trial]) -> set[str]:
    return {name for trial in trials for card in trial.cards for name in card.names}


def _layouts(asked: Iterable[Problem], entry: Entry) -> Iterator[tuple[Problem, Layout]]:
    lay_out = _judged if entry.task in JUDGING else _counterbalanced
    lay_out = _watched if entry.task == "watch" else lay_out
    for number, problem in enumerate(asked):
        layouts = list(lay_out(problem, entry))
        if entry.task == "type":  # people see no comparisons, so one way to lay them is enough
            layouts = [layouts[number % len(layouts)]]
        yield from ((problem, layout) for layout in layouts)


def _counterbalanced(problem: Problem, entry: Entry) -> Iterator[Layout]:
    """The problem with its right card equally often in every place, and in each of its rows."""
    rows = problem.rows or [[*problem.right, *problem.foils]]
    for number, cards in enumerate(rows):
        _check_row(problem.right, [*cards[:number], *cards[number + len(problem.right) :]])
    for turn in range(lcm(len(rows), len(rows[0]) or 1)):
        number = turn % len(rows)
        row = rotated(rows[number], turn - number)
        if entry.response:
            yield row, [response(words) for words in entry.response if words != NO_RESPONSE]
        else:
            places = {card: place for place, card in row.items()}
            yield row, [_choice(places[card], problem, entry) for card in problem.right]


def _watched(problem: Problem, entry: Entry) -> Iterator[Layout]:
    """The sample with each card that is right for it, or else the entry's cards as they are."""
    for card in problem.right:
        yield {PARTNER: card}, []
    if not problem.right:
        yield {}, []


def _judged(problem: Problem, entry: Entry) -> Iterator[Layout]:
    """The sample with one card at a time. Where both are due, true pairs are as many as false."""
    yes, no = JUDGING[entry.task]
    true = [({PARTNER: card}, [yes]) for card in problem.right]
    false = [({PARTNER: card}, [no] if no else []) for card in problem.foils]
    if not (true and false):
        yield from true or false
    for both in product(true, false):
        yield from both


def repeated(names: Sequence[object]) -> str:
    """A name that occurs twice, or else the empty string."""
    return next((str(name) for name, times in Counter(names).items() if times > 1), "")


def _choice(place: str, problem: Problem, entry: Entry) -> Response:
    usual = response(choosing(place, matching=bool(problem.sample)))
    return Response(entry.operation or usual.name, usual.arguments)


def _check_row(right: Sequence[Card], foils: Sequence[Card]) -> None:
    width = len(right) + len(foils)
    if width and width not in COMPARISONS:
        mend = "add foils" if width < 2 else "set comparisons, or drop foils"
        raise ScenarioError(f"a trial takes 2 to {max(COMPARISONS)} comparisons; {mend}")
    # Foils that are all one card make an oddity problem. Any other repetition is a slip.
    distinct = foils[:1] if len(set(foils)) == 1 else foils
    if name := repeated([*right, *distinct]):
        raise ScenarioError(f"{name} is twice among the comparisons; remove one")
