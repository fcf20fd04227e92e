from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios import protocols
from scenarios.episode import Episode
from scenarios.study import store
from scenarios.study.analysis.estimates import Distribution, Z, wilson
from scenarios.study.design import Study, groups
from scenarios.study.pools import AHEAD, Pool
from scenarios.study.result import Result
from scenarios.study.statistics import PhaseStatistics
from scenarios.study.worker import Job
from scenarios.support.errors import ScenarioError

OPPOSITION = Episode(protocols.load("opposition"), world="symbolic")
SAMPLE = Path(__file__).parent.parent / "samples" / "study-subject-1.json"


def swept(*sweeps):
    return [group.episode for group in groups([OPPOSITION], swept=sweeps)]


def test_comparisons_each_change_one_thing():
    made = groups([OPPOSITION], ["baselines", "pretraining", "ablations"])
    assert {group.name: group.episode for group in made} == {
        "standard": OPPOSITION,
        "no pretraining": replace(OPPOSITION, protocol=OPPOSITION.protocol.without_pretraining()),
        "without abstraction": replace(OPPOSITION, without=("abstraction",)),
        "without implications": replace(OPPOSITION, without=("implications",)),
        "without acquired-relations": replace(OPPOSITION, without=("acquired-relations",)),
        "random": replace(OPPOSITION, subject="random"),
        "associative": replace(OPPOSITION, subject="associative"),
    }


def test_protocols_sweeps_and_conditions_are_crossed():
    other = Episode(protocols.load("equivalence"))
    made = groups([OPPOSITION, other], ["pretraining"], ["Noise = 0, 0.10"])
    assert [group.number for group in made] == list(range(1, 9))
    assert made[-1].name == "equivalence, noise=0.1, no pretraining"


def test_a_sweep_alters_only_the_training_in_its_scope():
    (episode,) = swept("experiment_noise=0.2", "pretraining_blocks=3", "patience=5")
    found = {
        (p.pretraining, p.kind, p.noise, p.blocks, p.criterion) for p in episode.protocol.phases
    }
    assert found == {
        (True, "train", 0, 3, None),
        (False, "train", 0.2, 15, 1),
        (False, "test", 0, 1, None),
    }
    assert episode.settings == {"patience": 5}


def test_the_amount_of_pretraining_runs_from_none_to_all():
    none, two, whole = (episode.protocol for episode in swept("pretraining_phases=0,2,5"))
    assert none == swept("pretraining_blocks=0")[0].protocol == whole.without_pretraining()
    assert two.phases == whole.phases[:2] + none.phases
    assert whole == OPPOSITION.protocol


@pytest.mark.parametrize(
    ("sweeps", "complaint"),
    [
        (["noise"], "has no values"),
        (["nois=1"], "did you mean 'noise'"),
        (["noise=nan"], "from 0 to 1"),
        (["noise=0,"], "cannot be ''"),
        (["blocks=1.5"], "whole numbers"),
        (["noise=0.1,0.10"], "twice"),
        (["noise=0", "noise=1"], "twice"),
        (["pretraining_phases=6"], "has 5 phases"),
        (["consecutive=16"], "over max_blocks"),
        (["blocks=2", "criterion=0.5"], "applies to no phase"),
        (["blocks=" + ",".join(map(str, range(1, 202)))], "limit of 200"),
    ],
)
def test_a_bad_sweep_is_refused(sweeps, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        swept(*sweeps)


def test_a_setting_that_the_subject_ignores_is_refused():
    with pytest.raises(ScenarioError, match="no effect on the random"):
        groups([replace(OPPOSITION, subject="random")], swept=["patience=1,2"])


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"world": "sim"}, 'world "symbolic", not "sim"'),
        ({"without": ("abstraction",)}, "without"),
        ({"settings": {"patience": 3}}, "settings"),
        ({"subject": "random"}, "subject"),
        ({"protocol": swept("noise=0.1")[0].protocol}, "another protocol"),
        ({"protocol": protocols.load("identity")}, "other groups"),
    ],
)
def test_a_folder_refuses_other_settings(tmp_path, contents, change, complaint):
    study = Study(groups([OPPOSITION]), range(1, 3))
    with store.opened(tmp_path, study) as saved:
        saved.save(next(study.seats()), Result.model_validate_json(SAMPLE.read_bytes()))
    before = contents(tmp_path)
    other = Study(groups([replace(OPPOSITION, **change)]), range(1, 3))
    with pytest.raises(ScenarioError, match=complaint), store.opened(tmp_path, other):
        pass
    assert contents(tmp_path) == before


def test_a_folder_of_other_files_is_refused(tmp_path):
    (tmp_path / "trials.csv").write_text("mine")
    study = Study(groups([OPPOSITION]), range(1, 3))
    with pytest.raises(ScenarioError, match="holds no study"), store.opened(tmp_path, study):
        pass


def test_a_pool_is_given_only_what_it_has_room_for():
    submitted = []

    def submit(job):
        submitted.append(future := Future())
        future.set_result(job.function(job.argument))
        return future

    jobs = ((number, Job("", str, number)) for number in range(100))
    for count, (number, result) in enumerate(Pool(submit, lambda: 3).run(jobs)):
        assert str(number) == result and len(submitted) <= count + 3 * AHEAD
    assert len(submitted) == 100


@settings(derandomize=True, max_examples=50)
@given(st.integers(0, 500), st.integers(1, 500))
def test_the_ends_of_wilsons_interval_solve_the_score_test(successes, failures):
    count = successes + failures
    share, *ends = wilson(successes, count)
    assert ends[0] <= share < ends[1]
    for end in ends:
        assert (share - end) ** 2 == pytest.approx(Z**2 * end * (1 - end) / count, abs=1e-12)


@settings(derandomize=True, max_examples=50)
@given(st.lists(st.integers(0, 200), min_size=2))
def test_a_sample_agrees_with_its_list(scores):
    sample = Distribution(scores)
    assert (sample.mean, sample.deviation) == pytest.approx((fmean(scores), stdev(scores)))


def test_who_met_the_criterion_stays_in_the_curve():
    phase = Result.model_validate_json(SAMPLE.read_bytes()).phases[0]
    figures = PhaseStatistics()
    figures.add(phase.model_copy(update={"curve": [1.0], "mastered": True}))
    figures.add(phase.model_copy(update={"curve": [0.0, 0.5, 0.25], "mastered": False}))
    assert [point.value for point in figures.curve()] == [0.5, 0.75, 0.625]
