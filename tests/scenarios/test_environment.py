import re
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from perception import Sensors
from scenarios import ProtocolEnv, protocols
from scenarios.environment import ID
from scenarios.session.procedure import Procedure
from scenarios.session.scenes import sensed

MANUAL = (Path(__file__).parents[2] / "docs/how-to/rivals.md").read_text(encoding="utf-8")


def laid(env, observation, key="table"):
    codes = zip(env.places, observation[key], strict=True)
    return {place: env.stimuli[code] for place, code in codes if code}


def session(env, protocol, in_tests):
    """All that an agent perceives who is right in training, and acts as told in tests."""
    key = Procedure(protocol, 5)
    seen, test_rewards = [env.reset(seed=5)], set()
    while turn := key.turn:
        assert laid(env, seen[-1][0]) == {card.place: card.names[0] for card in turn.trial.scene}
        right = env.actions.index(turn.trial.answer)
        action = in_tests(right, len(env.actions)) if turn.kind == "test" else right
        seen.append(env.step(action))
        made = env.actions[action] if turn.step else turn.trial.answer  # a round follows it
        if reinforcer := key.score(made).reinforcer:
            assert laid(env, seen[-1][0]) == {"sample": reinforcer.name}
            seen.append(env.step(0))
        assert seen[-1][2] == (key.turn is None)
        if turn.kind == "test":
            test_rewards.add(seen[-1][1])
    return repr(seen), test_rewards, env.result()["passed"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "observations", ["symbolic", pytest.param("pixels", marks=pytest.mark.slow)]
)
def test_gymnasium_accepts_it(observations):
    with gymnasium.make(ID, scenario="conditional", observations=observations) as env:
        check_env(env.unwrapped, skip_render_check=observations == "pixels")


@pytest.mark.parametrize("scenario", protocols.builtin_names())
def test_a_test_looks_the_same_whatever_is_answered(scenario):
    env, protocol = ProtocolEnv(scenario), protocols.load(scenario)
    right = session(env, protocol, lambda right, _: right)
    wrong = session(env, protocol, lambda right, count: (right + 1) % count)
    silent = session(env, protocol, lambda *_: 0)
    # In these, the cards go as they are sent.
    if scenario not in ("sorting", "foraging", "sequence-classes"):
        assert right[0] == wrong[0] == silent[0]
    assert right[2]
    if "'test'" in right[0]:
        assert right[1] == {0} and not wrong[2] and not silent[2]


def test_training_rewards_punishes_and_ignores_silence():
    env, rewards = ProtocolEnv("discrimination"), []
    for action in range(3):
        env.reset(seed=1)
        rewards.append(env.step(action)[1])
    assert rewards[0] == 0 and sorted(rewards[1:]) == [-1, 1]


def test_pixels_show_the_trial_and_the_arms_answer_it():
    turn = Procedure(protocols.load("conditional"), 2).turn
    with ProtocolEnv("conditional", observations="pixels") as env, Sensors([]) as sensors:
        picture = env.reset(seed=2)[0]["table"]
        assert sensed(sensors.read(np.ascontiguousarray(picture[..., ::-1]))) == turn.trial.scene
        assert env.step(env.actions.index(turn.trial.answer))[1] == 1


def test_misuse_is_named():
    env = ProtocolEnv("discrimination")
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)
    env.reset()
    with pytest.raises(ValueError, match="give 0 to 2"):
        env.step(-1)
    with pytest.raises(RuntimeError, match="would leak"):
        env.result()
    with pytest.raises(ValueError, match="'symbolic' or 'pixels'"):
        ProtocolEnv(observations="sound")


def test_the_example_of_the_manual_runs(capsys):
    exec(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)[-1], {})
    assert capsys.readouterr().out == "False\n"


def test_no_picture_betrays_the_answer_to_a_test(one_phase, tmp_path):
    one_phase('{ relation = "A-B" }', kind="test")
    pictures = []
    for action in (1, 2):
        with ProtocolEnv(tmp_path / "mine.toml", observations="pixels") as env:
            env.reset(seed=1)
            pictures.append(env.step(action)[0]["table"])
    assert np.array_equal(*pictures)


def test_a_delayed_trial_is_two_steps_and_only_the_second_asks(one_phase, tmp_path):
    one_phase('{ sample = "A1", correct = "B1", foils = "B2", delay = 3 }', "shuffle = false")
    env = ProtocolEnv(tmp_path / "mine.toml")
    right = env.actions.index(protocols.Response("match", ("sample", "left")))
    observation, info = env.reset(seed=1)
    assert (laid(env, observation), info["kind"]) == ({"sample": "A1"}, "watch")
    observation, reward, *_, info = env.step(right)
    assert (laid(env, observation), reward) == ({"left": "B1", "right": "B2"}, 0)
    assert (info["kind"], env.step(right)[1]) == ("train", 1)


@pytest.mark.filterwarnings("error")
def test_compounds_colours_and_sizes_are_observed(one_phase, tmp_path):
    cards = """[cards]
        both = { shows = ["A1", "B1"], color = "red" }
        big = { size = 0.9 }
        small = { size = 0.4 }"""
    one_phase('{ sample = "both", correct = "big", foils = "small" }', "shuffle = false", cards)
    with gymnasium.make(ID, scenario=tmp_path / "mine.toml") as wrapped:
        check_env(env := wrapped.unwrapped)
        observation, _ = env.reset(seed=1)
    assert laid(env, observation) == {"sample": "A1", "left": "big", "right": "small"}
    assert laid(env, observation, "beside") == {"sample": "B1"}
    assert laid(env, observation, "ground") == {"sample": "red"}
    ((relation, place, other),) = np.argwhere(observation["relations"])
    assert (env.places[place], env.relations[relation], env.places[other]) == (
        "left",
        "larger",
        "right",
    )
