"""For tests of a study's files, to which it does not matter where the subjects run."""

from concurrent.futures import Future
from contextlib import nullcontext

from scenarios.study.pools import Pool


def local(jobs):
    """Stands in for `pools.local`, and spares the start of a worker."""

    def submit(job):
        future = Future()
        future.set_result(job.function(job.argument))
        return future

    return nullcontext(Pool(submit, lambda: jobs))
