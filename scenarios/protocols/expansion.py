"""From a valid file to a protocol: joins its parts, bounds its size and expands its phases."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from scenarios.protocols.deck import Deck
from scenarios.protocols.draft import EntryError, Names
from scenarios.protocols.entries import Vocabulary, repeated, response
from scenarios.protocols.model import STANDARD_PLACES, Phase, Position, Protocol, Response, Trial
from scenarios.protocols.presentation.made_up import written_labels
from scenarios.protocols.schema import MAX_TRIALS, Document, Included, Part, PhaseTable, Training
from scenarios.protocols.tasks.novelty import Novelty, with_associates
from scenarios.support.errors import ScenarioError, located, suggest


def expand(document: Document, name: str, files: Mapping[str, bytes] | None = None) -> Protocol:
    """`files` holds the content of those of the document's pictures that could be read."""
    parts: list[Part] = [*document.pretraining, *document.include, document]
    places = {name: Position(p.row, p.column) for part in parts for name, p in part.places.items()}
    if taken := sorted(places.keys() & STANDARD_PLACES):
        raise ScenarioError(f"places: {taken[0]} is a standard place; choose another name")
    deck = Deck(parts, files or {}, document.figure_seed)
    outline = Protocol(
        name=name,
        title=document.title,
        phases=(),
        places=places,
        gestures={response(a): response(b) for part in parts for a, b in part.gestures.items()},
        distractions=tuple(response(words) for part in parts for words in part.distractions),
        concurrent=document.concurrent,
        typeface=document.typeface,
        page=document.page,
    )
    vocabularies = [Vocabulary(part, outline, deck, document.vary_foils) for part in parts]
    tables = list(_tables(vocabularies, document.retest))

    total = 0
    for table, words in tables:
        total = _bounded(total, table, document, words)

    novelty = Novelty(document, deck)
    phases = tuple(_phase(table, document, words, novelty) for table, words in tables)
    if document.associates:
        phases = with_associates(phases, document, deck, novelty)
    protocol = replace(outline, phases=phases, pictures=deck.pictures)
    _check_gestures(protocol)
    _check_page(protocol)
    return protocol


def _tables(
    vocabularies: list[Vocabulary], retest: bool
) -> Iterator[tuple[PhaseTable, Vocabulary]]:
    """Every phase in order. The parts are written apart, so their names may clash."""
    names, retests = Names(), []

    def named(table: PhaseTable, name: str) -> PhaseTable:
        return table.model_copy(update={"name": names.unique(name)})

    for words in vocabularies:
        part = words.part
        if twice := repeated([table.name for table in part.phase]):
            raise ScenarioError(f"two phases are named {twice!r}; rename one")
        for table in part.phase:
            name = f"{part.name}: {table.name}" if isinstance(part, Included) else table.name
            yield named(table, name), words
            if retest and isinstance(part, Included) and table.kind == "test":
                retests.append((named(table, f"retest {name}"), words))
    yield from retests


@contextmanager
def _within(table: PhaseTable, number: int) -> Iterator[None]:
    try:
        yield
    except ScenarioError as error:
        raise EntryError(table.name, number, str(error)) from None


def _bounded(total: int, table: PhaseTable, document: Document, words: Vocabulary) -> int:
    """The running total with this phase's trials added, refused as soon as it is too large."""
    blocks = _distinct_blocks(table, _settings(table, words.part, document))
    for number, entry in enumerate(table.trials, 1):
        with _within(table, number):
            for count in words.count(entry):
                total += count * blocks
                if total > MAX_TRIALS:
                    mend = "fewer new blocks" if blocks > 1 else "blocks in place of repeat"
                    raise ScenarioError(
                        f"the protocol passes the limit of {MAX_TRIALS:,} expanded trials; "
                        f"use fewer classes, or {mend}"
                    )
    return total


def _phase(table: PhaseTable, document: Document, words: Vocabulary, novelty: Novelty) -> Phase:
    settings = _settings(table, words.part, document)
    blocks = (_block(table, words, novelty) for _ in range(_distinct_blocks(table, settings)))
    first, *later = blocks
    asked = [trial for trial in first if trial.task != "watch"]
    only_probes = table.kind == "train" and all(trial.probe for trial in asked)
    if only_probes or not (first if table.kind == "watch" else asked):
        raise ScenarioError(f"phase {table.name!r}: has nothing to {table.kind}; add trials")
    if table.to_criterion and settings.consecutive > settings.max_blocks:
        raise ScenarioError(f"phase {table.name!r}: consecutive is over max_blocks; raise that")
    if table.forced_choice and any(trial.answer is None for trial in asked):
        raise ScenarioError(
            f"phase {table.name!r}: no response is a right answer here; remove forced_choice"
        )
    return Phase(
        name=table.name,
        kind=table.kind,
        trials=first,
        blocks=_blocks(table, settings),
        criterion=settings.criterion if table.to_criterion else None,
        consecutive=settings.consecutive,
        feedback=settings.feedback,
        noise=settings.noise,
        punish=settings.punish,
        demonstrate=table.demonstrate,
        shuffle=table.shuffle,
        pretraining=not isinstance(words.part, Document | Included),
        reward=settings.reward,
        later=tuple(later),
        pass_mark=table.pass_mark,
        forced_choice=table.forced_choice,
    )


def _block(table: PhaseTable, words: Vocabulary, novelty: Novelty) -> tuple[Trial, ...]:
    """An entry's `new` cards change from trial to trial, and a phase's from block to block."""
    trials: list[Trial] = []
    for number, entry in enumerate(table.trials, 1):
        with _within(table, number):
            made = words.trials(entry)
            trials += novelty.on_every_trial(made, entry.new, words.part)
    with located(f"phase {table.name!r}"):
        return tuple(novelty.once(trials, table.new, words.part))


def _blocks(table: PhaseTable, settings: Training) -> int:
    return settings.max_blocks if table.to_criterion else (table.blocks or 1)


def _distinct_blocks(table: PhaseTable, settings: Training) -> int:
    has_new_cards = table.new or any(entry.new for entry in table.trials)
    return _blocks(table, settings) if has_new_cards else 1


def _settings(table: PhaseTable, part: Part, document: Document) -> Training:
    if table.kind == "train":
        return _layered(document.training, part.training, table)
    return _layered(Training(feedback=0.0), table)


def _layered(*layers: Training) -> Training:
    """Each setting from the last layer that states it."""
    settings = {}
    for layer in layers:
        for name in layer.model_fields_set & Training.model_fields.keys():
            settings[name] = getattr(layer, name)
    return Training(**settings)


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
