"""What `aarr check` warns of: flaws of the `design`, `blind` ways to pass, and `legibility`.

The checks of `declarations` need the file as well as the protocol, so `review` calls them apart. It
does the same for how the cards look to a camera, and for what matters only to `people`.
"""

from scenarios.protocols.checks.blind import blind_flaws
from scenarios.protocols.checks.design import design_flaws
from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.checks.legibility import legibility
from scenarios.protocols.model import Protocol


def flaws(protocol: Protocol) -> list[Flaw]:
    return [*design_flaws(protocol), *blind_flaws(protocol), *legibility(protocol)]
