"""The faults of a cheap webcam."""

import numpy as np
import pytest

from sim.table.webcam import Webcam

SIZE = (322, 201)
GREY = np.full((201, 322, 3), 160, np.uint8)


def webcam(level, seed=1):
    return Webcam(level, SIZE, np.random.default_rng(seed))


def average(camera, picture, looks=40):
    return np.mean([camera.capture(picture) for _ in range(looks)], axis=0)


def test_level_zero_touches_neither_the_picture_nor_the_runs_chance():
    rng = np.random.default_rng(1)
    assert np.array_equal(Webcam(0, SIZE, rng).capture(GREY), GREY)
    assert rng.random() == np.random.default_rng(1).random()


@pytest.mark.parametrize("level", [0.5, 1, 2])
def test_each_look_has_fresh_noise_in_proportion_to_the_level(level):
    camera = webcam(level)
    first, second = camera.capture(GREY), camera.capture(GREY)
    assert (first.shape, first.dtype) == (GREY.shape, np.uint8)
    deviation = np.std(first.astype(float) - second) / np.sqrt(2)
    assert deviation == pytest.approx(12 * level, rel=0.1)


def test_the_light_is_uneven_and_stays_for_a_run_but_differs_between_seeds():
    camera = webcam(1)
    light = average(camera, GREY)
    assert np.percentile(light, 5) < 0.75 * np.percentile(light, 95)
    assert np.abs(average(camera, GREY) - light).mean() < 3
    assert np.abs(average(webcam(1, seed=2), GREY) - light).mean() > 6


def test_an_edge_softens_as_the_level_rises():
    edge = GREY.copy()
    edge[:, :161] = 60

    def steepness(level):
        across = average(webcam(level), edge)[:, 150:172].mean(axis=(0, 2))
        return np.diff(across).max() / np.ptp(across)

    assert steepness(0) == 1
    assert 0.8 > steepness(0.5) > steepness(1) > steepness(2)


def test_a_seed_gives_the_same_pictures():
    assert np.array_equal(webcam(1).capture(GREY), webcam(1).capture(GREY))
