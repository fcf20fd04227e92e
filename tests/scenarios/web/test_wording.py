"""What the pages say is true, and is enough to take every built-in scenario."""

import re
from itertools import pairwise

import pytest

from scenarios import protocols
from scenarios.protocols.page import Page
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.session.procedure import Procedure
from scenarios.web.screens import Screens

WORDS = Page().words


def walk(protocol):
    """Each screen with the feedback on it, for someone who is wrong in the first of each phase."""
    screens = Screens(protocol, "secret", made_up_labels(protocol), 1)
    procedure, done = Procedure(protocol, 1), {}
    while turn := procedure.turn:
        before = done.get(turn.phase.name, 0)
        screen = screens.trial(turn, before, is_first=not done)
        screen["progress"] = screens.progress.at(turn.phase, before)
        done[turn.phase.name] = before + 1
        offered = screens.options.of(turn.trial, turn.phase)
        wrong = [option for option in offered if option not in turn.trial.answers]
        response = wrong[-1] if wrong and turn.scored and not before else turn.trial.answer
        yield turn, screen, screens.feedback(turn, procedure.score(response))


@pytest.mark.parametrize("name", protocols.builtin_names())
def test_a_builtin_says_what_is_asked_and_keeps_its_word(name):
    promised, progress = None, []
    for turn, screen, feedback in walk(protocols.load(name).without_pretraining()):
        for text in screen["texts"]:
            if "will be told" in text or "will not be told" in text or "sometimes" in text:
                promised = None if "sometimes" in text else "not be told" not in text
            elif any(any(trial.then) for trial in turn.phase.trials):  # it has its own sequels
                promised = None
        if turn.scored and promised is not None:
            assert bool(feedback) == promised
        assert screen["question"]
        cards = [word for card in screen["cards"] for word in card.get("words", ())]
        buttons = [option["label"] for option in screen["options"] if not option.get("place")]
        assert not any(re.search(r"\d|action", label) for label in (*cards, *buttons))
        assert len(screen["keys"]) == len(screen["options"])
        progress.append(screen["progress"])
    assert promised is not None
    assert all(0 <= one < next_one < 1 for one, next_one in pairwise(progress))


def test_a_change_of_task_changes_the_question():
    def questions(name):
        protocol = protocols.load(name).without_pretraining()
        return list(dict.fromkeys(screen["question"] for _, screen, _ in walk(protocol)))

    assert questions("syllogisms") == [WORDS.premise, WORDS.judge_by_cue]
    assert questions("analogy") == [WORDS.match, WORDS.analogy]
    assert questions("opposition") == [
        *(WORDS.match_by_cue, WORDS.shown, WORDS.respond, WORDS.respond_by_cue)
    ]


@pytest.mark.parametrize(
    ("line", "word"),
    [("", "feedback"), ("feedback = 0.5", "some_feedback"), ("punish = false", "some_feedback")],
)
def test_feedback_is_promised_as_it_is_given(one_phase, line, word):
    _, screen, _ = next(walk(one_phase('{ relation = "A-B" }', line)))
    assert screen["texts"][1:] == [getattr(WORDS, word)]


def test_nothing_is_added_to_a_labs_own_instructions(one_phase):
    page = '[page]\ninstructions = "Ours."\nmade_up = false\nwords.match = ""'
    _, screen, _ = next(walk(one_phase('{ relation = "A-B" }', page)))
    assert (screen["texts"], screen["question"], screen["keys"]) == (["Ours."], "", "SD")


def test_a_reinforcer_without_a_reward_is_shown_without_a_verdict(one_phase):
    protocol = one_phase('{ relation = "A-B", reinforcer = "R" }', "reward = false")
    feedback = [feedback for _, _, feedback in walk(protocol)][1]
    assert feedback["rewarded"] is None and feedback["card"]["words"]


@pytest.mark.parametrize(
    ("language", "direction"),
    {"he": "rtl", "fa-IR": "rtl", "az-Arab": "rtl", "ur-Latn": "ltr", "es-419": "ltr"}.items(),
)
def test_the_direction_follows_the_script(language, direction):
    assert Page(language=language).direction == direction
