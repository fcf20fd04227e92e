"""The cycle of a trial, which joins a procedure, a world and a subject."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scenarios.protocols import Protocol
from scenarios.session.commentary import Commentary, Spectator
from scenarios.session.dialogue import Choice, Dialogue, Subject
from scenarios.session.procedure import Procedure, Turn
from scenarios.session.record import Record
from scenarios.session.respondent import Respondent
from scenarios.session.world import Presenter, View, World
from scenarios.support.errors import SubjectLost


def run(
    protocol: Protocol,
    world: World,
    subject: Subject,
    seed: int,
    audience: Sequence[Spectator] = (),
    settings: Mapping[str, float] | None = None,
    limits: Mapping[str, float] | None = None,
    always_answers: bool = False,
) -> Iterator[Record]:
    """Each trial: the cards are shown, the subject chooses, the body acts, and that is scored.

    The `limits` begin after the pretraining, which stands for years of practice.
    """
    forced = {
        phase.name: phase.forced_choice or (always_answers and not phase.may_withhold)
        for phase in protocol.phases
    }
    procedure, dialogue = Procedure(protocol, seed), Dialogue(protocol, subject, settings)
    commentary = Commentary(protocol, audience)
    number = 0
    while turn := procedure.turn:
        number += 1
        if limits and not turn.phase.pretraining:
            dialogue.limit(limits)
            limits = None

        presenter = Presenter(protocol, world, turn.step)
        first, *delayed = turn.trial.displays
        view = presenter.show(first)
        commentary.seen("read", number, turn, view)
        for scene in delayed:
            dialogue.show(view.scene, view.relations, pause=turn.trial.delay)
            view = presenter.show(scene)
            commentary.seen("delayed", number, turn, presenter.seen)
        seen = presenter.seen

        choice, response = Choice(), None
        if not presenter.unread:
            choice = _choose(dialogue, subject, turn, view, seen, forced[turn.phase.name])
            meant = Choice(turn.trial.answer) if turn.kind == "demonstration" else choice
            if turn.kind != "watch":
                commentary.chosen(replace(meant, operation=presenter.deed(meant.operation)))
            response = presenter.perform(meant.operation)
            if not (turn.scored or presenter.dropped):
                dialogue.demonstrate(view.scene, response, view.relations)

        attempted, void = choice.operation is not None, presenter.unread or presenter.dropped
        outcome = procedure.score(response, attempted, void, presenter.piles())
        reinforcer = presenter.show_earned(outcome.reinforcer) if outcome.reinforcer else None
        lost = None
        try:
            dialogue.conclude(outcome.consequence, reinforcer.scene if reinforcer else ())
        except SubjectLost as error:
            lost = error  # its last response still counts
        mishaps = presenter.misreads, presenter.fumbles, presenter.unread
        record = Record(
            number, turn, seen, choice, response, outcome, dialogue.take_sent(), *mishaps
        )
        commentary.scored(record, reinforcer)
        if isinstance(subject, Respondent) and not record.unread:
            subject.learn(record)
        yield record
        if lost:
            raise lost


def _choose(
    dialogue: Dialogue, subject: Subject, turn: Turn, last: View, seen: View, forced: bool
) -> Choice:
    """The subject has heard of all that was `seen` but the `last` display."""
    choice = Choice()
    if turn.scored:
        choice = dialogue.ask(last.scene, turn.kind == "train", last.relations, forced)
    if isinstance(subject, Respondent):
        guessing = turn.kind == "train" or (turn.scored and forced)
        choice = Choice(subject.respond(turn, seen, guessing))
    return choice
