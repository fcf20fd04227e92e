"""A fixture that spares the tests the work that the sensors would do again and again."""

from functools import cache
from hashlib import sha256
from types import SimpleNamespace

import pytest

from perception.faces.text.engines import open_engine
from perception.finding.detector import find_lines

_LINES = {}


@cache
def _lasting_engine(name):
    return SimpleNamespace(recognise=open_engine(name).recognise, close=lambda: None)


def _remembered_lines(frame):
    key = frame.shape, sha256(frame.tobytes()).digest()
    if key not in _LINES:
        _LINES[key] = find_lines(frame)
    return list(_LINES[key])


@pytest.fixture(autouse=True)
def shared_sensors(monkeypatch):
    """Tesseract is loaded once, and the detector runs once on any one picture."""
    monkeypatch.setattr("perception.sensors.open_engine", _lasting_engine)
    monkeypatch.setattr("perception.recognising.survey.find_lines", _remembered_lines)
