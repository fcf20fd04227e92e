"""From a valid file to a protocol: joins its parts, bounds its size and expands its phases."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from scenarios.protocols.deck import Deck
from scenarios.protocols.draft import Names
from scenarios.protocols.entries import Vocabulary, repeated, response
from scenarios.protocols.model import (
    ASSOCIATE,
    PARTNER,
    PATCH,
    SAMPLE,
    STANDARD_PLACES,
    Phase,
    Position,
    Protocol,
    Response,
    Trial,
)
from scenarios.protocols.presentation.made_up import written_labels
from scenarios.protocols.schema import MAX_TRIALS, Document, Included, Part, PhaseTable
from scenarios.protocols.tasks.problems import most_trials
from scenarios.protocols.tasks.sets import members
from scenarios.protocols.validation import EntryError
from scenarios.support.errors import ScenarioError, located, suggest

# The fields that a phase takes from its table as they are.
AS_WRITTEN = {
    *("name", "kind", "consecutive", "feedback", "noise", "reward", "punish"),
    *("demonstrate", "shuffle", "pass_mark", "forced_choice"),
}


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
    )
    vocabularies = [Vocabulary(part, outline, deck, document.vary_foils) for part in parts]
    tables = list(_tables(document, vocabularies))
    _check_size(tables)
    phases = tuple(_phase(table, words) for table, words in tables)
    if document.associates:
        phases = _with_associates(phases, document, deck)
    protocol = replace(
        outline, phases=phases, pictures=deck.pictures, texts=deck.texts, sounds=deck.sounds
    )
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
        for table in part.phase:
            name = f"{part.name}: {table.name}" if isinstance(part, Included) else table.name
            yield _completed(table, names.unique(name), part, document), words
            if document.retest and isinstance(part, Included) and table.kind == "test":
                retest = _completed(table, names.unique(f"retest {name}"), part, document)
                retests.append((retest, words))
    yield from retests


def _completed(table: PhaseTable, name: str, part: Part, document: Document) -> PhaseTable:
    """The table under that name. What it leaves unsaid comes from its part, or else the file."""
    inherited = {"feedback": 0.0}
    if table.kind == "train":
        own = {key: value for key, value in part.training if key in part.training.model_fields_set}
        inherited = dict(document.training) | own
    unsaid = {key: value for key, value in inherited.items() if key not in table.model_fields_set}
    return table.model_copy(update={**unsaid, "name": name})


@contextmanager
def _within(table: PhaseTable, number: int) -> Iterator[None]:
    try:
        yield
    except ScenarioError as error:
        raise EntryError(table.name, number, str(error)) from None


def _check_size(tables: list[tuple[PhaseTable, Vocabulary]]) -> None:
    """Refuse too many trials before any is made, and blame the entry that passes the limit."""
    total = 0
    for table, words in tables:
        blocks = table.distinct_blocks
        for number, entry in enumerate(table.trials, 1):
            with _within(table, number):
                for count in most_trials(entry, words.part):
                    total += count * blocks
                    if total > MAX_TRIALS:
                        mend = "fewer new blocks" if blocks > 1 else "blocks in place of repeat"
                        raise ScenarioError(
                            f"the protocol passes the limit of {MAX_TRIALS:,} expanded trials; "
                            f"use fewer classes, or {mend}"
                        )


def _phase(table: PhaseTable, words: Vocabulary) -> Phase:
    first, *later = (_block(table, words) for _ in range(table.distinct_blocks))
    asked = [trial for trial in first if trial.task != "watch"]
    only_probes = table.kind == "train" and all(trial.probe for trial in asked)
    if only_probes or not (first if table.kind == "watch" else asked):
        raise ScenarioError(f"phase {table.name!r}: has nothing to {table.kind}; add trials")
    if table.to_criterion and table.consecutive > table.max_blocks:
        raise ScenarioError(f"phase {table.name!r}: consecutive is over max_blocks; raise that")
    if table.forced_choice and any(trial.answer is None for trial in asked):
        raise ScenarioError(
            f"phase {table.name!r}: no response is a right answer here; remove forced_choice"
        )
    return Phase(
        trials=first,
        later=tuple(later),
        blocks=table.most_blocks,
        criterion=table.criterion if table.to_criterion else None,
        pretraining=not isinstance(words.part, Document | Included),
        **table.model_dump(include=AS_WRITTEN),
    )


def _block(table: PhaseTable, words: Vocabulary) -> tuple[Trial, ...]:
    trials: list[Trial] = []
    for number, entry in enumerate(table.trials, 1):
        with _within(table, number):
            trials += words.trials(entry)
    with located(f"phase {table.name!r}"):
        return tuple(words.with_new_cards(trials, table.new))


def _with_associates(
    phases: tuple[Phase, ...], document: Document, deck: Deck
) -> tuple[Phase, ...]:
    """The phases, with one more of pretraining, in which each card is seen with made-up words."""
    earlier = [phase for phase in phases if phase.pretraining]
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
    *_, name = map(Names().unique, [*(phase.name for phase in phases), "associates"])
    return *earlier, Phase(name, "watch", tuple(trials), pretraining=True), *experiment


def _check_gestures(protocol: Protocol) -> None:
    """The score comes from the body, so no two responses may look alike."""
    meanings: dict[Response, Response] = {}
    for operation in protocol.repertoire():
        gesture = protocol.gesture(operation)
        if (other := meanings.setdefault(gesture, operation)) != operation:
            raise ScenarioError(
                f"gestures: '{other}' and '{operation}' are both '{gesture}'; give each its own"
            )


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
