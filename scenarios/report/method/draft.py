"""The whole method section."""

from scenarios.episode import Episode
from scenarios.protocols.balance.roles import as_written
from scenarios.report.method.participants import participants
from scenarios.report.method.procedure import procedure
from scenarios.report.method.stimuli import stimuli


def method(episode: Episode, subjects: int, made_up: bool = False) -> str:
    """For so many subjects like this one. With `made_up`, people saw words in place of codes."""
    protocol = as_written(episode.protocol)
    step_ms = protocol.page.step_ms if episode.world == "browser" else None
    paragraphs = {
        "Participants": participants(episode, subjects),
        "Stimuli": stimuli(protocol, made_up),
        "Procedure": procedure(protocol, step_ms),
    }
    return "\n\n".join(f"{heading}. {' '.join(text)}" for heading, text in paragraphs.items())
