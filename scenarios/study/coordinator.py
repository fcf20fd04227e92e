"""A study from its first subject to its report."""

import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager
from pathlib import Path

from agent.wiring import InUse
from scenarios.study import spreadsheets, store
from scenarios.study.design import Seat, Study
from scenarios.study.one_subject import conduct
from scenarios.study.pools import Pool
from scenarios.study.result import Result
from scenarios.study.statistics import GroupStatistics
from scenarios.study.worker import Job
from scenarios.support import ownership

Venue = AbstractContextManager[Pool]
Ended = Callable[[Seat, Result], None]


def run(study: Study, venue: Venue, ended: Ended) -> list[GroupStatistics]:
    """Run every subject, and store nothing. `ended` is told of each one."""
    statistics = [GroupStatistics(group) for group in study.groups]
    with venue as pool:
        for seat, result in pool.run(map(_job, study.seats())):
            statistics[seat.group.number - 1].add(result)
            ended(seat, result)
    return statistics


def run_into(
    folder: Path,
    study: Study,
    venue: Venue,
    ended: Ended,
    sources: Collection[Path] = (),
) -> list[GroupStatistics]:
    """Run the subjects that the folder lacks, then write the tables and the report."""
    from scenarios.study import report  # Matplotlib is slow to import

    names = [*spreadsheets.NAMES, *report.names(study)]
    with store.opened(folder, study) as saved:
        ownership.check_unread([folder / name for name in names], sources, "--out")
        ownership.check_results(folder, names)

        def missing() -> Iterator[Seat]:
            for seat in study.seats():
                if result := saved.load(seat):
                    ended(seat, result)
                else:
                    yield seat

        try:
            with venue as pool:
                for seat, result in pool.run(map(_job, missing())):
                    saved.save(seat, result)
                    ended(seat, result)
            ownership.check_results(folder, names)  # again, since hours may have passed
            with ownership.keeping_ledger(folder, names):
                return _publish(saved, study)
        except KeyboardInterrupt:
            print(f"Interrupted. The same command resumes from {folder}.", file=sys.stderr)
            raise
        except OSError as error:
            mend = "" if isinstance(error, InUse) else "; mend that"
            error.strerror = f"{error.strerror}{mend}, and the same command resumes the study"
            raise


def _job(seat: Seat) -> tuple[Seat, Job]:
    episode = seat.episode
    return seat, Job(f"seed {episode.seed} of {episode.protocol.name}", conduct, episode)


def _publish(saved: store.Store, study: Study) -> list[GroupStatistics]:
    """Write from the saved files in the study's order, whichever worker finished first."""
    from scenarios.study import report

    spreadsheets.drop_workbooks(saved.folder)
    statistics = spreadsheets.write(saved.folder, study, saved.results(study))
    caveats = list(saved.passed_over(study))
    for caveat in caveats:
        print(f"note: {caveat}", file=sys.stderr)
    report.write(saved.folder, study, statistics, caveats)
    spreadsheets.write_workbooks(saved.folder)
    return statistics
