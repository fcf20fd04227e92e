"""The analysis of people whose answers are known, and of simulated subjects."""

import json
import re
import shutil
from itertools import product
from pathlib import Path
from random import Random

import in_process
import pandas
import pytest
from scipy import stats

import aarr
from scenarios.protocols import loading
from scenarios.protocols.places import SAMPLE
from scenarios.study import pools
from scenarios.study.analysis import power
from scenarios.study.analysis.answers import Answer
from scenarios.study.analysis.classes import own_classes, repeated_questions
from scenarios.study.analysis.contrasts import SCORE, YIELD, Sample, contrasts
from scenarios.study.analysis.estimates import Distribution
from scenarios.study.analysis.findings import TABLES
from scenarios.study.result import Result
from scenarios.web import journal, tables
from scenarios.web.collection import Collection
from scenarios.web.journal import Answered, Joined

SAMPLES = Path(__file__).parents[1] / "samples"
PROTOCOL = """
format = 1
classes = 3
counterbalance = true

[[phase]]
name = "before"
kind = "test"
trials = [{ relation = "C-A" }]

[[phase]]
name = "train"
kind = "train"
correction = true
max_blocks = 2
trials = [{ relation = ["A-B", "B-C"] }]

[[phase]]
name = "after"
kind = "test"
on_fail = "train"
trials = [{ relation = ["B-A", "A-C", "C-A"] }]
"""


def learner(turn, sample):
    """Each person gives the class that it chooses for a sample, or None to stay silent."""
    return sample[1] if turn.phase.name != "before" else "1"


def late_learner(turn, sample):
    is_ready = turn.phase.name == "train" or turn.attempt == 2
    return sample[1] if is_ready else "1"


def swapper(turn, sample):
    """Takes C1 for C2 and C2 for C1, wherever they meet an A."""
    is_swapped = turn.phase.name == "after" and sample[0] in "AC"
    return {"1": "2", "2": "1"}.get(sample[1], "3") if is_swapped else learner(turn, sample)


def mute(turn, sample):
    return sample[1] if turn.phase.name == "train" else None


def lines(collection, number, person, agent="person", turns=1000):
    """Symmetry takes this person 1 s, and a node 2 s, times its number. An error takes 99 s."""
    joined = Joined(participant=number, token="t", group=1, seed=number, code="", agent=agent)
    yield joined
    sitting = collection.seat(joined)
    while (turn := sitting.procedure.turn) and sitting.number <= turns:
        roles = {c.place: sitting.episode.protocol.in_role(c).name for c in turn.trial.scene}
        sample = roles.pop(SAMPLE)
        chosen = person(turn, sample)
        response = next((f"match sample {at}" for at in roles if roles[at][1] == chosen), None)
        ms = 99_000 if chosen != sample[1] else number * (1000 if sample[0] == "B" else 2000)
        entry = Answered(participant=number, turn=sitting.number, response=response, latency_ms=ms)
        sitting.answer(entry)
        yield entry


@pytest.fixture(scope="module")
def collected(tmp_path_factory):
    """Four people, one more who left within the last test, and a script."""
    source, folder = tmp_path_factory.mktemp("source") / "p.toml", tmp_path_factory.mktemp("out")
    source.write_text(PROTOCOL)
    draft = loading.read(source)
    collection = Collection.begin(folder, [loading.build(draft)], with_pretraining=False, seed=1)
    collection.save([draft])
    people = enumerate((learner, late_learner, swapper, mute), 1)
    entries = [entry for number, person in people for entry in lines(collection, number, person)]
    entries += [*lines(collection, 5, learner, turns=30), *lines(collection, 6, swapper, "script")]
    (folder / journal.NAME).write_text("".join(f"{each.model_dump_json()}\n" for each in entries))
    tables.publish(folder)
    return folder


@pytest.fixture(scope="module")
def found(collected):
    return aarr.analyse(collected)


def test_accuracy_and_latency_are_means_over_those_who_finished(found):
    types = found["types"].set_index("relation")
    assert types.subjects.tolist() == [4] * 3 and types.timed_subjects.tolist() == [3] * 3
    assert types.mean_accuracy.tolist() == pytest.approx([3 / 4, 7 / 12, 7 / 12], abs=1e-6)
    assert types.latency_ms.to_dict() == {"symmetry": 2e3, "transitivity": 4e3, "equivalence": 4e3}
    assert found["nodes"][["nodes", "trials", "latency_sd"]].values.tolist() == [
        *([0, 36, 1000], [1, 72, 2000])
    ]


def test_the_matrix_is_in_roles_and_has_only_the_last_attempt(found):
    row = found["choices"].query("sample == 'C1'")
    assert dict(zip(row.choice, row.times, strict=True)) == {
        "A1": 6,
        "A2": 3,
        "A3": 0,
        "no response": 3,
    }
    assert row.correct.tolist() == [1, 0, 0, 0] and set(row.offered) == {12}


def test_only_the_swapper_has_classes_of_its_own(found):
    (own,) = found["classes"].itertuples()
    assert (own.seed, own.classes) == (3, "{A1, B1, C2} {A2, B2, C1}")


def test_emergence_and_gain(found):
    (emergence,), (gain,) = found["emergence"].itertuples(), found["gains"].itertuples()
    assert (emergence.immediate, emergence.delayed, emergence.never) == (1, 1, 2)
    interval = stats.ttest_1samp([2 / 3, 2 / 3, 0, 0], 0).confidence_interval()
    assert (gain.before, gain.after, gain.gain_low) == pytest.approx(
        (1 / 4, 7 / 12, interval.low), abs=1e-6
    )


def test_the_files_the_report_and_the_library_agree(collected, found, table):
    from_table = aarr.analyse(collected / "trials.csv")
    for name in set(TABLES) - {"comparisons"}:
        pandas.testing.assert_frame_equal(found[name], from_table[name])
        assert len(table(collected / f"{name}.csv")) == len(found[name]) > 0
    page = (collected / "report.html").read_text("utf-8")
    for words in ("{A1, B1, C2}", "4,000", "by 4 participants", "made-up word"):
        assert words in page
    assert "How many participants" not in page


def test_trials_alone_cannot_tell_who_left(collected):
    with pytest.warns(UserWarning, match="did not finish are in the analysis"):
        found = aarr.analyse(pandas.read_csv(collected / "trials.csv")[::-1])
    assert found["types"].subjects.max() == 5 and found["classes"].seed.tolist() == [3]


def test_the_tables_allow_for_attempts_pretests_and_roles(collected, table):
    first, second = table(collected / "subjects.csv")[:2]
    scores = "passed", "trials_to_criterion", "test_trials", "test_correct"
    assert [[row[name] for name in scores] for row in (first, second)] == [
        *(["1", "18", "27", "27"], ["1", "36", "27", "27"])
    ]
    trial = table(collected / "trials.csv")[0]
    cards = dict(pair.split(": ") for pair in first["assignment"].split("; "))
    assert trial["cards"].startswith(f"sample: {cards[trial['sample']]}")
    assert first["assignment"] != second["assignment"]
    assert list(trial).index("latency_ms") == 33  # where it was released
    phases = [row for row in table(collected / "phases.csv") if row["seed"] == "2"]
    assert [(row["passed"], row["attempts"]) for row in phases] == [
        ("", "1"),
        ("1", "2"),
        ("1", "2"),
    ]


def test_the_report_fits_a_phone(collected, browser):
    browser.open(collected / "report.html", 360)
    assert browser.value("document.documentElement.scrollWidth") <= 360
    tables = "#gains, #relations, #emergence, #classes, .matrix"
    assert set(browser.each(tables, "e.offsetWidth <= e.parentNode.offsetWidth")) == {True}


def test_a_study_scores_no_correction_and_no_pretest(tmp_path, monkeypatch, inline):
    monkeypatch.setattr(pools, "local", in_process.local)
    (path := tmp_path / "p.toml").write_text(PROTOCOL)
    shared = {"world": "symbolic", "subjects": 2, "pretraining": "equivalence"}
    study = aarr.study(path, sweep={"feedback": [1, 0]}, **shared)
    trials = study.trials
    assert study.groups.passed.tolist() == [2, 0] and "correction" in set(trials.kind)
    counted = trials.query("phase == 'train' and kind == 'train' and group == 'feedback=1'")
    assert (
        study.subjects.trials_to_criterion[:2].tolist() == counted.groupby("seed").size().tolist()
    )
    assert study.gains.gain[0] == study.groups.test_score[0] == 1
    assert study.comparisons.p[0] == stats.fisher_exact([[2, 0], [0, 2]]).pvalue
    again = aarr.analyse(trials)
    for name in ("relations", "choices", "emergence", "gains"):
        pandas.testing.assert_frame_equal(again[name], getattr(study, name))
    assert again["comparisons"].measure.tolist() == [SCORE]  # trials alone have no verdicts
    assert study.method.count("went back to “train”") == 2

    run = aarr.run(path, world="symbolic", subject="associative", out=tmp_path / "run")
    page = (tmp_path / "run/report.html").read_text("utf-8")
    assert not run.passed and "of 27 test trials right, at the last attempt" in page
    assert "after (attempt 2)" in page and "Cards, by role" in page and "<td>pretest" in page


def test_a_plan_says_what_power_its_subjects_have(inline, tiny, monkeypatch):
    monkeypatch.setattr(pools, "local", in_process.local)
    command = "study", tiny, "--world=symbolic", "--subjects=3"
    assert "of 3 gives it a 95% interval 56.1 points wide" in inline(*command).stdout
    result = json.loads(inline(*command, "--compare=baselines", "--json").stdout)
    assert [group["power"] for group in result["groups"]] == [None, 0, None]
    assert "NaN" not in json.dumps(result) and len(result["comparisons"]) == 6


def test_an_earlier_release_is_analysed_as_far_as_its_columns_allow(tmp_path):
    with pytest.warns(UserWarning, match="no pretest and pass_mark"):
        found = aarr.analyse(SAMPLES / "release-0.1.0/study")
    tests = pandas.read_csv(SAMPLES / "release-0.1.0/study/trials.csv").query("kind == 'test'")
    assert found["choices"].query("correct == 1").times.sum() == tests.correct.sum() > 0
    assert all(re.fullmatch(r"[AB]\d", card) for card in found["choices"].choice)
    assert found["relations"].empty and found["emergence"].empty
    shutil.copytree(SAMPLES / "collection-2", tmp_path / "people")
    assert set(aarr.analyse(tmp_path / "people")) == set(TABLES)


def test_a_stored_subject_is_no_longer_failed_for_its_pretest():
    stored = Result.model_validate_json((SAMPLES / "study-subject-1.json").read_bytes())
    good = stored.phases[0].model_copy(update={"passed": True})
    bad = good.model_copy(update={"name": "before", "passed": False, "test_trials": 5})
    failed = stored.model_copy(update={"phases": [bad, good], "passed": False})
    assert not failed.with_pretests(()).passed and failed.with_pretests({"before"}).passed
    assert failed.with_pretests({"before"}).test_score == (good.test_correct, good.test_trials)


@pytest.mark.parametrize(
    ("source", "complaint"),
    [("absent", "there is no"), (3, "give a path"), (SAMPLES / "table-1.csv", "no column")],
)
def test_what_is_no_table_of_trials_is_refused(source, complaint):
    with pytest.raises(ValueError, match=f"trials.*{complaint}"):
        aarr.analyse(source)


def answers(choose, classes, repeats, cue=""):
    cards = tuple(f"C{number}" for number in range(classes))
    for number, _ in product(range(classes), range(repeats)):
        target, choice = cards[number], choose(number, cards)
        asked = cue, f"A{number}", cards, target, choice, choice == target
        yield Answer("test", 1, 1, False, 1, None, *asked, None, None)


def classes_of(*arguments):
    return own_classes(repeated_questions(list(answers(*arguments))))


@pytest.mark.parametrize(("classes", "repeats"), [(2, 2), (2, 4), (3, 3), (4, 2), (6, 6)])
def test_a_blind_chooser_seldom_has_classes(classes, repeats):
    rng = Random(1)
    met = [classes_of(lambda _, cards: rng.choice(cards), classes, repeats) for _ in range(400)]
    assert sum(map(bool, met)) < 20


def test_a_liking_for_one_card_is_no_class_and_a_cued_habit_forms_none():
    assert classes_of(lambda _, cards: cards[0], 4, 8) is None
    shifted = lambda number, cards: cards[number - 1]  # noqa: E731
    assert classes_of(shifted, 3, 3)["classes"] == "{A0, C2} {A1, C0} {A2, C1}"
    cued = classes_of(shifted, 3, 3, "SAME")
    assert cued["classes"] is None and cued["wrong_choices"].startswith("SAME, A0 → C2")


def compared(measure, *groups):
    samples = [Sample(str(number), Distribution(each)) for number, each in enumerate(groups)]
    return list(contrasts(measure, samples))


def test_every_pair_of_yields_is_compared_and_adjusted():
    rows = compared(YIELD, {1: 9, 0: 1}, {1: 3, 0: 7}, {0: 10})
    plain = [
        stats.fisher_exact([[a, 10 - a], [b, 10 - b]]).pvalue for a, b in ((9, 3), (9, 0), (3, 0))
    ]
    assert [row["p_holm"] for row in rows] == [2 * plain[0], 3 * plain[1], plain[2]]
    assert (rows[0]["effect_low"], rows[0]["effect_high"]) == pytest.approx((0.17, 0.81), abs=0.005)
    assert len(compared(YIELD, *[{1: 2}] * 30)) == 29


@pytest.mark.filterwarnings("error")
def test_scores_without_variance_give_a_statement_or_a_finite_interval():
    (same,), (apart,) = compared(SCORE, [1, 1], [1]), compared(SCORE, [1] * 5, [0] * 5)
    assert same["p"] is same["effect"] is None and "same score" in same["note"]
    assert apart["p"] < 0.05 and 0.5 < apart["effect_low"] < apart["effect_high"] == 1


def test_the_interval_of_superiority_covers_the_truth():
    rng, truth = Random(1), stats.norm.cdf(1 / 2**0.5)
    drawn = ([[rng.gauss(mean, 1) for _ in range(12)] for mean in (1, 0)] for _ in range(200))
    rows = [compared(SCORE, *groups)[0] for groups in drawn]
    assert 180 <= sum(row["effect_low"] <= truth <= row["effect_high"] for row in rows) < 200


@pytest.mark.parametrize(("one", "other", "size"), [(0.3, 0.8, 12), (1, 0.5, 9), (0, 1, 3)])
def test_power_is_that_of_scipys_test(one, other, size):
    expected = sum(
        stats.binom.pmf(a, size, one) * stats.binom.pmf(b, size, other)
        for a, b in product(range(size + 1), repeat=2)
        if stats.fisher_exact([[a, size - a], [b, size - b]]).pvalue < 0.05
    )
    assert power.power(one, other, size) == pytest.approx(expected)


def test_power_runs_on_smoothly_where_it_is_no_longer_exact():
    exact, near = (power.power(0.5, 0.55, power.MOST_EXACT + more) for more in (0, 1))
    assert near == pytest.approx(exact, abs=0.01)
