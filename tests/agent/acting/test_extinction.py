"""What it does when rewards stay away, or turn into punishments."""

from procedures import contest
from teaching import Problem, Teacher, classes, matching


def punish(teacher, problems):
    """Whatever it does is wrong."""
    for problem in problems:
        teacher.present(problem._replace(operator="^nothing"), feedback=True)


def test_a_habit_that_was_replaced_returns_when_its_successor_is_punished(seed):
    early, late = (contest(*cards) for cards in ("abc", "bac"))
    teacher = Teacher(seed).train(early).train(late, blocks=5)
    assert teacher.score(late) == 1
    punish(teacher, late)
    assert teacher.score(early) == 1


def test_punished_guesses_at_something_else_undo_no_reversal(seed):
    late = matching("A1", "B2", "B1") + matching("A2", "B1", "B2")
    teacher = Teacher(seed).train(classes("AB")).train(late, blocks=5)
    punish(teacher, classes("AC") * 2)
    assert teacher.score(late) == 1


def guesses_in_vain(seed, share_paid):
    """Presses at a card where none ever pays, beside one where they do so often."""
    go, no_go = (Problem((("sample", card),), "^press", ("key",)) for card in ("lit", "dark"))
    teacher = Teacher(seed).train([go], blocks=3)
    presses = []
    for trial in range(40):
        teacher.present(go, feedback=trial % 4 < 4 * share_paid)
        presses.append(teacher.present(no_go))
    return sum(presses[10:])


def test_guessing_wanes_sooner_where_rewards_have_been_reliable():
    reliable, rare = (sum(guesses_in_vain(seed, share) for seed in range(4)) for share in (1, 0.25))
    assert reliable <= 2
    assert rare > 3 * reliable + 5
