"""From a valid file to a protocol: joins its parts, bounds its size and expands its phases."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from scenarios.protocols.balance.roles import interchangeable
from scenarios.protocols.deck import Deck
from scenarios.protocols.draft import Names
from scenarios.protocols.entries import Vocabulary, repeated, response
from scenarios.protocols.model import (
    ASSOCIATE,
    TOKEN,
    Phase,
    Protocol,
    Response,
    Sequel,
    Sequels,
    Trial,
)
from scenarios.protocols.phases import expand_phases
from scenarios.protocols.places import PARTNER, PATCH, SAMPLE, STANDARD_PLACES, SURROUND, Position
from scenarios.protocols.presentation.made_up import written_labels
from scenarios.protocols.schema import MAX_TRIALS, Document, Included, Part, PhaseTable
from scenarios.protocols.tasks.sets import members
from scenarios.support.errors import ScenarioError, suggest

PAIRINGS = 8  # of each token with a reward or a punishment


def expand(
    document: Document, name: str, files: Mapping[str, bytes], recordings: Mapping[str, bytes]
) -> Protocol:
    """`files` and `recordings` hold the pictures and the sounds that could be read, by card."""
    parts = document.parts
    places = {name: Position(p.row, p.column) for part in parts for name, p in part.places.items()}
    if taken := sorted(places.keys() & STANDARD_PLACES):
        raise ScenarioError(f"places: {taken[0]} is a standard place; choose another name")
    collects = any(entry.task == "collect" for part in parts for entry in part.entries)
    patch = PATCH if collects else {}
    places = {name: at for name, at in patch.items() if name not in STANDARD_PLACES} | places
    distractions = [response(words) for part in parts for words in part.distractions]
    distractions += [Response("select", (place,)) for place in patch]
    deck = Deck(document, files, recordings)
    outline = Protocol(
        name=name,
        title=document.title,
        phases=(),
        places=places,
        gestures={response(a): response(b) for part in parts for a, b in part.gestures.items()},
        distractions=tuple(distractions),
        concurrent=document.concurrent,
        typeface=document.typeface,
        scatter=document.scatter,
        page=document.page,
        tokens=document.tokens,
        exchange=document.exchange,
        effort_ms=document.stand_in.effort_ms or 0.0,
    )
    vocabularies = [Vocabulary(part, outline, deck, document.vary_foils) for part in parts]
    taught_cues = {cue for part in document.pretraining for e in part.entries for cue in e.cue}
    phases = expand_phases(list(_tables(document, vocabularies)), taught_cues)
    if document.associates:
        watched = Phase("associates", "watch", tuple(_associates(phases, document, deck)))
        phases = _after_pretraining(watched, phases)
    if any(document.tokens.values()):
        pairings = tuple(_token_pairings(document, deck))
        watched = Phase("pretrain tokens", "watch", pairings, shuffle=False)
        phases = _after_pretraining(watched, phases)
    used = {card.place for phase in phases for trial in phase.trials for card in trial.scene}
    protocol = replace(
        outline,
        phases=phases,
        places={name: at for name, at in SURROUND.items() if name in used} | places,
        pictures=deck.pictures,
        texts=deck.texts,
        sounds=deck.sounds,
    )
    if document.counterbalance:
        protocol = replace(protocol, counterbalanced=interchangeable(document, protocol))
    _check_tokens(protocol)
    _check_stand_ins(protocol, document)
    _check_gestures(protocol)
    _check_page(protocol)
    return protocol


def _tables(
    document: Document, vocabularies: list[Vocabulary]
) -> Iterator[tuple[PhaseTable, Vocabulary]]:
    """Every phase in order. The parts are written apart, so their names may clash."""
    names, retests = Names(), []
    for words in vocabularies:
        part = words.part
        if twice := repeated([table.name for table in part.phase]):
            raise ScenarioError(f"two phases are named {twice!r}; rename one")
        so_far: dict[str, str] = {}  # the part's own names, and what they have become
        for table in part.phase:
            name = f"{part.name}: {table.name}" if isinstance(part, Included) else table.name
            so_far[table.name] = names.unique(name)
            if table.on_fail and table.on_fail not in so_far:
                raise ScenarioError(
                    f"phase {table.name!r}, on_fail: no earlier phase is named {table.on_fail!r}; "
                    + suggest(table.on_fail, so_far)
                )
            own = {"name": so_far[table.name], "on_fail": so_far.get(table.on_fail or "")}
            yield _completed(table, part, document).model_copy(update=own), words
            if document.retest and isinstance(part, Included) and table.kind == "test":
                own = {"name": names.unique(f"retest {name}"), "on_fail": None}
                retests.append((_completed(table, part, document).model_copy(update=own), words))
    yield from retests


def _completed(table: PhaseTable, part: Part, document: Document) -> PhaseTable:
    """What the table leaves unsaid comes from its part, or else the file."""
    inherited = {"feedback": 0.0}
    if table.kind == "train":
        inherited = dict(document.training)
        if part is not document:
            del inherited["max_run"]  # which only the file's own trials were written to keep
        inherited |= {key: getattr(part.training, key) for key in part.training.model_fields_set}
    unsaid = {key: value for key, value in inherited.items() if key not in table.model_fields_set}
    return table.model_copy(update=unsaid)


def _after_pretraining(last: Phase, phases: tuple[Phase, ...]) -> tuple[Phase, ...]:
    """The phases, with one more at the end of the pretraining."""
    earlier = [phase for phase in phases if phase.pretraining]
    *_, name = map(Names().unique, [*(phase.name for phase in phases), last.name])
    return *earlier, replace(last, name=name, pretraining=True), *phases[len(earlier) :]


def _token_pairings(document: Document, deck: Deck) -> Iterator[Trial]:
    """People know what points are for. For the robot, the more a token is, the more it pays.

    The rewards are spread evenly, since a run of them would pass for a change of the world.
    """
    most = max(map(abs, document.tokens.values()))
    for name, value in document.tokens.items():
        share, scene = (1 + value / most) / 2, (deck.stimulus(SAMPLE, name),)
        for number in range(PAIRINGS):
            is_paid = round(share * (number + 1)) > round(share * number)
            then = Sequels(none=Sequel(None, "reward" if is_paid else "punishment"))
            yield Trial(scene, answer=None, label=TOKEN, task="watch", then=then)


def _associates(phases: tuple[Phase, ...], document: Document, deck: Deck) -> list[Trial]:
    """Each card is seen with made-up words."""
    experiment = [phase for phase in phases if not phase.pretraining]
    scenes = (trial.scene for phase in experiment for trial in phase.trials)
    shown = {name for scene in scenes for card in scene for name in card.names}
    counts = {
        card: count
        for name, count in document.associates.items()
        for card in members(document, name)
    }
    if sum(counts.values()) > MAX_TRIALS:
        raise ScenarioError(f"associates: there are over {MAX_TRIALS:,}; give fewer")
    trials = []
    for card, count in counts.items():
        if card not in shown:
            raise ScenarioError(f"associates: no trial shows {card!r}; {suggest(card, shown)}")
        for word in islice(deck.new_words, count):
            scene = deck.stimulus(SAMPLE, card), deck.stimulus(PARTNER, word)
            trials.append(Trial(scene, answer=None, label=ASSOCIATE, task="watch"))
    return trials


def _check_gestures(protocol: Protocol) -> None:
    """The score comes from the body, so no two responses may look alike."""
    meanings: dict[Response, Response] = {}
    for operation in protocol.repertoire():
        gesture = protocol.gesture(operation)
        if (other := meanings.setdefault(gesture, operation)) != operation:
            raise ScenarioError(
                f"gestures: '{other}' and '{operation}' are both '{gesture}'; give each its own"
            )


def _check_tokens(protocol: Protocol) -> None:
    if protocol.exchange and not protocol.tokens:
        raise ScenarioError("exchange: trades tokens for a reward; list them under [tokens]")
    if protocol.tokens:
        earned = {card.name for trial in protocol.trials() for card in trial.following}
        for name in sorted(protocol.tokens.keys() - earned):
            mend = suggest(name, earned) if earned else f'write then = {{ right = "{name}" }}'
            raise ScenarioError(f"tokens: {name!r} follows no trial; {mend}")


def _check_stand_ins(protocol: Protocol, document: Document) -> None:
    """A result must not seem to be of a procedure that its subject could not take."""
    trials, declared = list(protocol.trials()), document.stand_in
    lack = None
    if protocol.sounds and not declared.speech:
        lack = "has no ears", 'speech = "print"', "to show it each sound's name on a card"
    elif any(trial.task == "type" for trial in trials) and not declared.typing:
        lack = "cannot type", 'typing = "choice"', "to let it choose among the names"
    elif any(trial.deadline for trial in trials) and declared.effort_ms is None:
        lack = (
            "has no clock for a deadline",
            "effort_ms = 100",
            "the time of one step of its effort",
        )
    if lack:
        raise ScenarioError("the robot {}; under [stand_in], write {}, {}".format(*lack))


def _check_page(protocol: Protocol) -> None:
    """A misspelt name would silently leave people without their instructions."""
    page, phases = protocol.page, [phase.name for phase in protocol.phases]
    for name in page.phases.keys() - set(phases):
        raise ScenarioError(f"page, phases: no phase is named {name!r}; {suggest(name, phases)}")
    if page.responses:
        colours = (card.color for card in protocol.stimuli())
        known = {*map(str, protocol.repertoire()), *filter(None, colours)}
        for name in page.responses.keys() - known:
            raise ScenarioError(f"page, responses: there is no {name!r}; {suggest(name, known)}")
    if isinstance(page.made_up, list):
        labels = written_labels(protocol)
        for name in set(page.made_up) - labels:
            raise ScenarioError(f"page, made_up: no card says {name!r}; {suggest(name, labels)}")
