from types import SimpleNamespace

import pytest

# As in a worker. The optimiser's matrices are tiny, and more threads only spin.
with pytest.MonkeyPatch.context() as environment:
    environment.setenv("OPENBLAS_NUM_THREADS", "1")
    from scenarios.fitting import estimation, folder  # noqa: F401 (the first loads SciPy)


@pytest.fixture
def no_workers(monkeypatch):
    """A fit's jobs run in this process, which has imported SciPy already."""

    def run(jobs):
        return ((key, job.function(job.argument)) for key, job in jobs)

    workshop, here = folder.Workshop, SimpleNamespace(run=run)
    monkeypatch.setattr(folder, "Workshop", lambda _pool, *rest: workshop(here, *rest))
