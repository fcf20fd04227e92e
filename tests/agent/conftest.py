import os

import pytest


@pytest.fixture(params=range(1, 1 + int(os.environ.get("SEEDS", "1"))))
def seed(request):
    """One subject; `SEEDS=20 pytest` tries twenty."""
    return request.param
