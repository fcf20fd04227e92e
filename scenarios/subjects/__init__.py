"""Who takes the trials: our `reasoner`, the `baselines`, a `program`, or the user's `own`."""

from contextlib import AbstractContextManager, nullcontext

from scenarios.episode import Episode
from scenarios.session.dialogue import Subject
from scenarios.subjects import baselines, own, program, reasoner


def start(episode: Episode) -> AbstractContextManager[Subject]:
    match episode.subject:
        case "reasoner":
            return reasoner.start(episode)
        case "program":
            return program.start(episode)
        case "random":
            return nullcontext(baselines.RandomChooser(episode))
        case "associative":
            return nullcontext(baselines.RoteLearner(episode))
    return nullcontext(own.Interview(episode))
