"""`--deck` for the commands that play freely at a real table."""

from collections.abc import Sequence
from pathlib import Path

from scenarios.library import frontend, protocol
from scenarios.live.deck_file import Deck
from scenarios.protocols import loading


def open_deck(given: str | None, allow_files: Sequence[str]) -> Deck:
    """Enrolments are added to a deck, also to one that does not exist yet, but to no protocol."""
    if given is None:
        return Deck()
    file = Path(given)
    if file.suffix.lower() == ".toml" and not file.exists():
        frontend.current().remark(f"{file} is a new deck, which the first picture will begin.")
        return Deck(file=file)
    draft = loading.read_deck(given, allow_files)
    return Deck.of(protocol.deck_of(draft), file if draft.is_deck else None)
