import gc
import os

import pytest


@pytest.fixture(params=range(1, 1 + int(os.environ.get("SEEDS", "1"))))
def seed(request):
    """One subject; `SEEDS=20 pytest` tries twenty."""
    return request.param


@pytest.fixture(scope="module", autouse=True)
def rare_collections():
    """As in `aarr shell`: beliefs are many and few become garbage, so a search for it is waste."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    yield
    gc.set_threshold(*usual)
