"""What matters only where people take a protocol, or where simulated people stand in for them."""

from collections.abc import Iterator, Mapping

from scenarios.protocols.checks.blind import spelling_flaws
from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.model import ASSOCIATE, Protocol
from scenarios.protocols.presentation import typed
from scenarios.protocols.presentation.made_up import as_worded
from scenarios.protocols.presentation.wording import still_english
from scenarios.support.errors import a_few


def flaws(protocol: Protocol, made_up: Mapping[str, str]) -> Iterator[Flaw]:
    yield from spelling_flaws(protocol, as_worded(protocol, made_up))
    for obstacle in dict.fromkeys(typed.obstacles(protocol, made_up)):
        yield Flaw("untypable", None, obstacle)
    page = protocol.page
    if not page.is_english and (fields := list(still_english(protocol))):
        message = (
            f"the language is {page.language}, but people would meet English; "
            f"under [page], give {', '.join(fields)}"
        )
        yield Flaw("untranslated", None, message)


def replaced_labels(made_up: Mapping[str, str]) -> Iterator[str]:
    if made_up:
        examples = a_few(f"{word} for {label}" for label, word in made_up.items())
        yield (
            f"In a browser, people see made-up words: {examples}. "
            "To show the labels as written, put made_up = false under [page]."
        )


def unequal_tasks(protocol: Protocol) -> Iterator[str]:
    """How the task of simulated people differs from that of people, who skip the pretraining."""
    own = protocol.without_pretraining()
    gestures = [response for response in own.repertoire() if not protocol.reach(response)]
    extra = [
        each for each in protocol.repertoire() if not (protocol.reach(each) or each in gestures)
    ]
    if gestures and extra:
        yield (
            f"Simulated people also guess among the pretraining's responses ({a_few(extra)}), "
            "which people in a browser are not offered, so their chance is lower on such trials."
        )
    if any(trial.label == ASSOCIATE for trial in protocol.trials()):
        yield (
            "The associates are part of the pretraining, which people in a browser skip. "
            "For them, give those cards familiar pictures or words."
        )
