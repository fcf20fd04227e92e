import importlib.util
from pathlib import Path

import numpy as np
import pytest

from perception import Sensors

# The tests are imported by path, so a module beside them is too.
_spec = importlib.util.spec_from_file_location("pictures", Path(__file__).with_name("pictures.py"))
_pictures = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(_pictures)


@pytest.fixture(scope="session")
def pictures():
    return _pictures


@pytest.fixture
def photographer():
    """One who works in fair light."""
    return _pictures.Photographer(np.random.default_rng(1), hardship=0.4)


@pytest.fixture(scope="session")
def open_sensors():
    with Sensors() as sensors:
        yield sensors
