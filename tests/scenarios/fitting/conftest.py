from types import SimpleNamespace

import pytest

from scenarios.fitting import folder


@pytest.fixture
def no_workers(monkeypatch):
    """A fit's jobs run in this process, which has imported SciPy already."""

    def run(jobs):
        return ((key, job.function(job.argument)) for key, job in jobs)

    workshop, here = folder.Workshop, SimpleNamespace(run=run)
    monkeypatch.setattr(folder, "Workshop", lambda _pool, *rest: workshop(here, *rest))
