from scenarios.session.captions import Caption
from scenarios.showing.controls import Controls


def pressed(*keys):
    controls = Controls()
    controls.reach(Caption(phase="one"))
    for key in keys:
        controls.press(key)
    return controls


def test_speed_stops_at_either_end():
    assert pressed("up", "x").status == "Speed \u00d72"
    assert pressed(*["up"] * 9).speed == 8
    assert pressed(*["down"] * 9).speed == 0.25
    assert pressed(*["up"] * 9, *["down"] * 3).status == "Real time"


def test_a_step_runs_to_the_next_caption():
    controls = pressed(" ", "s")
    assert not controls.paused
    controls.reach(Caption("chosen", "one"))
    assert controls.paused


def test_a_skip_ends_with_its_phase_or_with_a_pause():
    controls = pressed(" ", "n")
    controls.reach(Caption("scored", "one"))
    assert controls.skipping
    controls.reach(Caption("read", "two"))
    assert controls.status == "Real time"
    assert pressed("n", " ").status == "Paused"


def test_fast_forward_stops_before_the_arms_make_a_derived_answer_in_a_test():
    controls = Controls(fast_forward=True)
    controls.reach(Caption("chosen", kind="train", basis="derived"))
    controls.reach(Caption("chosen", kind="test", basis="trained"))
    controls.reach(Caption("scored", kind="test", basis="derived"))
    assert controls.skipping
    controls.reach(Caption("chosen", kind="test", basis="derived"))
    assert not controls.skipping
