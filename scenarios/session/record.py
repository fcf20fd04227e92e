"""All that is known of one trial once it is over."""

from collections.abc import Callable
from dataclasses import dataclass

from scenarios.protocols import Response
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Outcome, Turn
from scenarios.session.world import View


@dataclass(frozen=True, slots=True)
class Record:
    """One trial: what was due, what was seen, what was chosen and done, and what followed."""

    number: int  # from 1, through the whole episode
    turn: Turn
    view: View
    choice: Choice
    response: Response | None  # what the body did, which alone is scored
    outcome: Outcome
    sent: tuple[str, ...]  # every line that the subject got since the last record
    misreads: int = 0  # places where the subject was told something other than what lay there
    fumbles: int = 0  # attempts of the arms that came to nothing
    unread: bool = False  # the sensors were never sure, so the subject was not asked


Consumer = Callable[[Record], None]
