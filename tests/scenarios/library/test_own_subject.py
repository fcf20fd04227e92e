"""Any callable takes a protocol, in plain text."""

import json
import random
import re
import runpy
import threading
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import aarr as library
from scenarios.study.processes import holds_generator

EXAMPLE = Path(__file__).parents[3] / "docs/examples/subject.py"
WinStay = runpy.run_path(str(EXAMPLE))["WinStay"]
run = partial(library.run, world="symbolic")
study = partial(library.study, world="symbolic", subjects=2, jobs=1)


def watched(scenario, answer=lambda trial: None, **arguments):
    trials = []
    result = run(scenario, subject=lambda trial: trials.append(trial) or answer(trial), **arguments)
    return result, trials


def one_trial(**entry):
    phase = {"name": "p", "kind": "test", "trials": [entry]}
    return library.Protocol.from_dict({"phase": [phase]})


def test_the_text_has_all_that_the_subject_needs_and_no_code(tiny):
    class Reader(WinStay):
        """It is given only the string."""

        def __call__(self, trial):
            text, copy = str(trial), library.Trial()
            copy.cards = dict(re.findall(r"(sample|left|right): (\w+)", text))
            copy.options = "".join(re.findall(r"Answer with one of: (.*)", text)).split(" | ")
            copy.shown = "".join(re.findall(r"The right answer is (.*)\.", text))
            copy.feedback, copy.rng = "right" if text.startswith("Right.") else None, trial.rng
            return super().__call__(copy)

    result, trials = watched(tiny, Reader())
    assert result.passed and result.reasoner is None
    assert len(trials) == len(result.trials)
    assert not re.search(r"\b[AB][12]\b|baseline", trials[-1].transcript)
    assert trials[1].transcript.count("Your answer: ") == 1


def test_the_text_is_the_same_whichever_answer_is_right():
    cards = {"sample": "cat", "left": "dog", "right": "cow"}
    texts = [
        watched(one_trial(cards=cards, response=f"match sample {side}"))[1]
        for side in ("left", "right")
    ]
    assert texts[0] == texts[1]


@pytest.mark.parametrize(
    "name", ["yes-no", "analogy", "oddity", "coins", "own-reinforcers", "pairing"]
)
def test_every_kind_of_trial_can_be_answered(name):
    result, trials = watched(name, lambda trial: (trial.options or [None])[0], no_pretraining=True)
    scored = result.trials[result.trials.kind.isin(["train", "test"])]
    assert len(scored) and scored.response.notna().all()
    assert all(len(set(trial.options)) == len(trial.options) != 1 for trial in trials)


@pytest.mark.parametrize(
    ("answer", "place"),
    [
        ("ice", "left"),
        (" **Ice cream.**\n", "right"),
        ("Right", "right"),
        ("I choose ice cream, I think", "right"),
        ("Not ice cream.\nAnswer: ice", "left"),
    ],
)
def test_an_answer_may_be_worded_freely(answer, place):
    protocol = one_trial(cards={"left": "ice", "right": "ice cream"}, response="select left")
    result, _ = watched(protocol, lambda trial: answer)
    assert result.trials.response.tolist() == [f"select {place}"]


@pytest.mark.parametrize("answer", ["green or blue", "", "purple"])
def test_an_unclear_answer_is_no_response_and_is_told_of_once(answer):
    with pytest.warns(UserWarning, match="counts as no response") as caught:
        result, _ = watched("discrimination", lambda trial: answer, phases="test")
    assert len(caught) == 1 and result.trials.response.isna().all()


def test_a_fault_in_the_subject_is_traced_and_the_trials_so_far_are_kept(inline):
    Path("mine.py").write_text(
        "def fickle(trial):\n    return 1 / 0 if trial.feedback else 'green'\n"
    )
    done = inline("run", "discrimination", "--world=symbolic", "--subject=mine.py", "--out=out")
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert "ZeroDivisionError at line 2 of mine.py" in done.stderr
    assert Path("out/trials.csv").read_text().count("\n") == 2
    with pytest.raises(ValueError, match="`subject`") as raised:
        run("discrimination", subject="mine.py")
    assert isinstance(raised.value.__cause__, ZeroDivisionError)
    with pytest.raises(ValueError, match="answered 0; return one of the trial's options"):
        run("discrimination", subject=lambda trial: 0)


def test_each_subject_of_a_study_is_the_run_with_its_seed(inline, tiny):
    alone = run(tiny, subject=WinStay, seed=2).trials.response.tolist()
    trials = study(tiny, subject=WinStay()).trials  # one object, of which each gets a copy
    assert trials[trials.seed == 2].response.tolist() == alone
    flags = "--world=symbolic", "--subjects=1", "--jobs=1", "--compare=baselines", "--json"
    printed = inline("study", tiny, f"--subject={EXAMPLE}:WinStay", *flags).stdout
    assert [group["passed"] for group in json.loads(printed)["groups"]] == [1, 0, 1]


def test_a_study_is_resumed_only_by_the_same_subject():
    def always(place):
        return lambda trial: place

    saved = partial(study, "discrimination", subjects=1, out="out")
    saved(subject=always("left"))
    saved(subject=always("left"))
    for other in (always("right"), lambda trial: "left"):
        with pytest.raises(ValueError, match="holds a study with subject"):
            saved(subject=other)


@pytest.mark.parametrize(
    "given", [".pyenv/mine.py", "a.py/MINE.PY:WinStay", "~/my files/mine.py:WinStay"]
)
def test_a_subjects_file_may_lie_anywhere(given, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    path = Path(given.removesuffix(":WinStay")).expanduser()
    path.parent.mkdir()
    path.write_bytes(EXAMPLE.read_bytes())
    assert run("discrimination", subject=given).passed


def test_saving_a_study_again_replaces_no_earlier_answers():
    def unseeded(trial):  # as a language model is
        return random.SystemRandom().choice(trial.options)

    first, second = (study("conditional", subject=unseeded) for _ in range(2))
    first.save("out")
    kept = Path("out/trials.csv").read_bytes()
    with pytest.raises(ValueError, match="holds other answers of seed"):
        second.save("out")
    first.save("out")
    assert Path("out/trials.csv").read_bytes() == kept


def test_the_files_of_a_run_that_was_killed_can_be_overwritten():
    run("discrimination", subject=WinStay, out="out")
    Path("out/.aarr-results.json").write_text('{"format": 1, "files": {}}')  # as a kill leaves it
    assert run("discrimination", subject=WinStay, out="out", overwrite=True).passed


def test_a_study_warns_that_copies_of_a_generator_make_the_same_draws():
    rng = random.Random(1)
    with pytest.warns(UserWarning, match="draw from trial.rng"):
        trials = study("discrimination", subject=lambda trial: rng.choice(["left", "right"])).trials
    assert trials[trials.trial <= 4].groupby("trial").response.nunique().eq(1).all()


def test_a_generator_is_found_wherever_a_subject_holds_it():
    numpys, choice = np.random.default_rng(1), random.choice
    assert holds_generator(lambda trial: numpys.choice(trial.options))
    assert holds_generator(lambda trial: choice(trial.options))
    assert holds_generator(partial(lambda trial, rng: None, rng=np.random.RandomState(1)))
    assert not holds_generator(lambda trial: random.choice(trial.options))  # each worker's own
    assert not holds_generator(WinStay)


def test_a_subject_that_cannot_be_sent_to_a_worker_is_told_how():
    lock = threading.Lock()
    with pytest.raises(ValueError, match="give a class that makes its clients"):
        study("discrimination", subject=lambda trial: lock and None)


def of_methods(*phases, **fields):
    stand_in = {"speech": "print", "typing": "choice", "effort_ms": 100}
    named = [{"name": f"p{at}", "kind": "train", **each} for at, each in enumerate(phases)]
    return library.Protocol.from_dict({"stand_in": stand_in, "phase": named, **fields})


def test_an_answer_is_typed_without_options_and_any_other_text_is_wrong():
    entry = {"sample": "S1", "correct": "B1", "foils": "B2", "task": "type"}
    cards = {"S1": {"says": "Hund"}, "B1": {"text": "a dog"}, "B2": {"text": "a cat"}}
    protocol = of_methods({"blocks": 1, "correction": True, "trials": [entry]}, cards=cards)
    answers = iter(["a fish", "a cat", "Answer: A Dog."])
    result, trials = watched(protocol, lambda trial: next(answers))
    assert (trials[0].cards, trials[0].options) == ({"sample": "Hund (heard)"}, [])
    assert "dog" not in trials[0] and [trial.shown for trial in trials] == [None, "a dog", "a dog"]
    assert list(result.trials.consequence) == ["punishment", "punishment", "reward"]


def test_the_text_has_the_rows_around_the_sample_the_tokens_and_each_attempt():
    foils = ["b", "c", "d", "e"]
    entry = {"sample": "s", "correct": "a", "foils": foils, "then": {"wrong": ["fine", "reward"]}}
    phase = {"max_blocks": 1, "attempts": 2, "trials": [entry]}
    protocol = of_methods(phase, tokens={"fine": -1})
    _, trials = watched(protocol, lambda trial: "b", no_pretraining=True)
    assert re.search(r"^flank_left: . \| sample: s \| flank_right: .\nleft:", trials[0], re.M)
    assert trials[1].startswith("You win.\nYou get fine.\nPoints: -1\n") and not trials[1].feedback
    assert [at for at, trial in enumerate(trials) if "In this part" in trial] == [0, 5]


def test_cards_are_put_in_order_one_at_a_time():
    entry = {"correct": ["ant", "bee", "cow"], "task": "order"}
    protocol = of_methods({"blocks": 1, "trials": [entry]})
    result, trials = watched(protocol, lambda trial: min(trial.options))
    assert result.trials.correct.all() and [len(trial.options) for trial in trials[:2]] == [3, 2]
