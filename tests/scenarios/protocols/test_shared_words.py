"""The protocols, the sensors and the simulator each state these, and must state them alike."""

import sim
from perception.places import standard
from scenarios.protocols import places
from scenarios.protocols.imported.trial_table import answers
from sim.layout import PLACES


def test_the_sensors_know_the_standard_places():
    assert standard.STANDARD == places.STANDARD_PLACES
    assert standard.COLUMN == (places.CUE, places.SAMPLE)
    # More comparisons lie on places that the protocol declares.
    rows = {
        n: row for n, row in places.COMPARISONS.items() if places.SURROUND.keys().isdisjoint(row)
    }
    assert {0: (), **rows} == standard.ROWS


def test_the_simulator_has_the_standard_places():
    assert {place: sim.grid(*at) for place, at in places.STANDARD_PLACES.items()} == PLACES


def test_a_table_of_trials_knows_the_gestures_of_the_arms():
    assert (*answers.GESTURES, "put") == sim.GESTURES
